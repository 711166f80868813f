"""Write a `Document` as HTML, Markdown or PDF.

In each format, Python escapes the running text, and a template in `templates/documents` lays out
the blocks.
"""
