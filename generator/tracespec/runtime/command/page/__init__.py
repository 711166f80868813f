"""`--serve`: a page on the user's own machine, with a form of the inputs and their result.

The server keeps no case. Each request brings the form's texts, which go through the same readers
and the same `solve` as a file. `app.py` has the routes, and `static/page.js` calls them.
"""
