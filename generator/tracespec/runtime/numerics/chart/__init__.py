"""Charts: their files, the curves that are fitted to them, and readings."""
