# Copied by tracespec from the spec of strut. Do not edit: change the spec.
