"""The arithmetic of each form, on one case or many. It knows no `Program`."""
