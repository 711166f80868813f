"""Data that the bundled specs name: one folder for each model."""
