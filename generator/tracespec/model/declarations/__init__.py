"""The declarations that belong to no one form. `Model` inherits them all."""
