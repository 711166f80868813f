"""Write a scientific model once; generate its code, its documents and its tests.

The public modules are `tracespec.model`, for specs, and `tracespec.runtime.v1`, for generated
packages and their methods. Every other module is private. This one imports nothing, because
each generated package passes through it.
"""

__version__ = "0.1.0"
