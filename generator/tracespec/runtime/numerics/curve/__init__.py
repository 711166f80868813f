"""Functions of position, held exactly as polynomials between knots. Start at `curve.py`."""
