# Copied by tracespec from the spec of beambending. Do not edit: change the spec.
"""What is no equation of the SRS: the drawing."""
