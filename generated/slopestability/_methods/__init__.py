# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""What is no equation of the SRS: geometry, its checks, the legacy reader and the drawing."""
