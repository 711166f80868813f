"""Decide what a sound spec computes, and in what order. `lower` makes the `Plan` that says so."""
