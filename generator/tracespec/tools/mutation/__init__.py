"""`tracespec mutate`: make a spec wrong in small ways, and list what its evidence does not notice.

Start reading at `running`.
"""

from .running import run

__all__ = ["run"]
