"""Answer cases, and hold the answers."""
