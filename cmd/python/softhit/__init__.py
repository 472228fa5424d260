"""Placement policies and learning agents in Python, beside softhit's own on the same paths and requests.

The package starts the softhit program, which it finds through $SOFTHIT or the PATH.
"""

from ._child import Error
from ._env import Env
from ._problem import Placement, Pool, Problem
from ._run import Results, coverage, run
from ._version import VERSION

__all__ = ["Env", "Error", "Placement", "Pool", "Problem", "Results", "coverage", "run"]
__version__ = VERSION
