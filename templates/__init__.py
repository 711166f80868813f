"""The jinja2 templates: one folder for each kind of output."""
