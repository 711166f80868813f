"""The search for the candidate with the least objective, under constraints.

`space.py` has what a model says of where to look, and `stages.py` runs the search. It uses
`scores.py` to compare points, and `evolution.py` to improve them.
"""
