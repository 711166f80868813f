"""Small tools that every layer of the runtime may use."""
