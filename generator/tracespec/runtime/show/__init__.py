"""Plots, reports and the summary of a schedule.

`plots` and `report` load matplotlib and jinja2, so import them only when one is asked for.
"""
