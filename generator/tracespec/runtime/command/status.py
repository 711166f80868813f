"""The exit statuses of the command."""

ANSWERED = 0
BAD_INPUT = 2
"""Also for output that could not be written."""
NO_ANSWER = 3
"""The model has no answer, or cannot decide the verdict."""

# As a shell reports a process that a signal ended: 128 plus the signal's number.
INTERRUPTED = 130
BROKEN_PIPE = 141
