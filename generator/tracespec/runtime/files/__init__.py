"""Users' files: one case or a table of cases in, and results out."""
