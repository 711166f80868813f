"""How mathematics is written: the order of its terms, and its form as text, LaTeX and MathML."""
