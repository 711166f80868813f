"""Read what a user gives into SI, and hold it to the constraints."""
