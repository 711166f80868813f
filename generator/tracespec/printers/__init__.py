"""Turn expressions into code, text and mathematics."""
