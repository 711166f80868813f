"""Charts: families of curves y(x; p), read forwards or inversely, with bounds beyond their edges.

Start at `reading.py`, which has `Chart`. Its curves come from a packaged fit (`fit.py`) or from a
user's file (`points.py`). `forward.py` and `inverse.py` interpolate between them.
"""
