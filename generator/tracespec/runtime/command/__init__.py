"""A program's command: its arguments, and its two modes, one case and a schedule."""
