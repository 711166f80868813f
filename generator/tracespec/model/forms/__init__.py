"""One file for each form of the language: its nodes, its items and its declarations."""
