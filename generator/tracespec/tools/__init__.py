"""The maintainer's tools: the reach of a change, its effect, and a model to start from."""
