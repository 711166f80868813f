"""Plots and reports. They need matplotlib and jinja2, so import them only when one is asked for."""
