"""Functions of position, held exactly as polynomials between knots."""
