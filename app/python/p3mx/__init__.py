"""How accurate a particle-mesh Ewald calculation is, and which settings would be better.

The functions are the commands of the program p3mx, and give its numbers. Each takes a System, a tuple of
positions, charges and cell, a file, an MDAnalysis AtomGroup, an OpenMM Simulation or Context, or ASE Atoms.
"""

from ._commands import check, estimate, read, set_threads, tune, validate
from ._core import version as __version__
from ._options import InputError, P3MWarning
from ._report import Record, Report
from ._system import System

__all__ = [
    "InputError", "P3MWarning", "Record", "Report", "System", "__version__",
    "check", "estimate", "read", "set_threads", "tune", "validate",
]
