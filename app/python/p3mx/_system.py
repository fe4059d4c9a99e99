"""Point charges in a periodic cell, from arrays or from the objects of other packages."""

from __future__ import annotations

import warnings
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._options import InputError, P3MWarning, refusals


def is_a(thing: object, package: str, *names: str) -> bool:
    """Whether it is of one of these classes, without importing their package."""
    return any(kind.__name__ in names and package in kind.__module__.split(".") for kind in type(thing).__mro__)


def _reals(keyword: str, values: ArrayLike) -> NDArray[np.float64]:
    try:
        if np.iscomplexobj(values):
            raise TypeError
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{keyword} must be an array of real numbers.") from None
    if not np.isfinite(array).all():
        raise InputError(f"{keyword} holds a value that is not finite.")
    return array


def _cell_vectors(cell: ArrayLike) -> NDArray[np.float64]:
    numbers = _reals("cell", cell)
    if numbers.shape == (3, 3):
        return numbers
    if numbers.shape not in ((), (1,), (3,), (6,)):
        raise InputError(f"cell must be one edge, three edges, edges and angles, or three vectors, not {numbers.shape}.")
    shape = list(numbers) if numbers.size == 6 else [*np.broadcast_to(numbers, 3), 90, 90, 90]
    with refusals("cell"):
        return _core.cell_vectors(shape)


def _molecules(keyword: str, pairs: ArrayLike, count: int) -> _core.Molecules:
    indices = _reals(keyword, pairs)
    if indices.size > 0 and (indices.ndim != 2 or indices.shape[1] != 2):
        raise InputError(f"{keyword} must have the shape (pairs, 2), not {indices.shape}.")
    if ((indices < 0) | (indices >= count) | (indices % 1 != 0)).any():
        raise InputError(f"{keyword} must hold indices from 0 to {count - 1}.")
    whole = indices.astype(np.uint32)
    with refusals(keyword):
        return _core.Molecules(whole, count, keyword == "bonds")


class System:
    """Point charges in a periodic cell. The arrays are copied.

    positions has the shape (N, 3), and charges (N,). cell is one edge, three edges, edges and angles in degrees,
    or three row vectors; origin is its lower corner. units names those of the lengths and the results, such as
    "real", "metal" or "gromacs", and prefactor overrides their Coulomb constant.

    Relative errors leave out the pairs that an engine excludes. Give those as exclusions, or give bonds, of
    which pairs up to three bonds apart are excluded. Both are pairs of indices.
    """

    def __init__(
        self,
        positions: ArrayLike,
        charges: ArrayLike,
        cell: ArrayLike,
        *,
        units: str = "reduced",
        prefactor: Optional[float] = None,
        exclusions: Optional[ArrayLike] = None,
        bonds: Optional[ArrayLike] = None,
        origin: Optional[ArrayLike] = None,
    ) -> None:
        self.positions = _reals("positions", positions)
        self.charges = _reals("charges", charges)
        self.cell = _cell_vectors(cell)
        self.origin = _reals("origin", (0, 0, 0) if origin is None else origin)
        self.prefactor = prefactor
        with refusals("units"):
            self.units = _core.units_name(str(units))
        self._molecules: Optional[_core.Molecules] = None
        self._particles()
        self._count = len(self)
        if exclusions is not None and bonds is not None:
            raise InputError("Give either exclusions or bonds, not both.")
        for keyword, pairs in (("exclusions", exclusions), ("bonds", bonds)):
            if pairs is not None:
                self._molecules = _molecules(keyword, pairs, len(self))

    @classmethod
    def from_object(cls, thing: Any, *, charges: Optional[ArrayLike] = None, cell: Optional[ArrayLike] = None) -> System:
        """From an MDAnalysis AtomGroup or Universe, ASE Atoms, or an OpenMM Simulation or Context, in its own units.

        charges and cell stand in for those of the object.
        """
        if is_a(thing, "MDAnalysis", "AtomGroup", "Universe"):
            return _of_atom_group(thing.atoms, charges, cell)
        if is_a(thing, "ase", "Atoms"):
            return _of_ase_atoms(thing, charges, cell)
        if is_a(thing, "openmm", "Simulation", "Context"):
            from ._commands import read  # which needs this class
            own = read(thing)
            system = cls(own.positions, own.charges if charges is None else charges, own.cell if cell is None else cell,
                         units=own.units)
            system._molecules = own._molecules
            return system
        raise InputError("system must be a System, a tuple of positions, charges and cell, a file, an AtomGroup, "
                         f"a Simulation, a Context or Atoms, not {type(thing).__name__}.")

    def __len__(self) -> int:
        return len(self.charges)

    def __repr__(self) -> str:
        return f"<p3mx.System of {len(self)} particles, in the units {self.units}>"

    def _particles(self) -> _core.Particles:
        """Checks the arrays each time, since the caller may have changed them."""
        positions, charges = _reals("positions", self.positions), _reals("charges", self.charges)
        if positions.ndim != 2 or positions.shape[1] != 3:
            raise InputError(f"positions must have the shape (N, 3), not {positions.shape}.")
        if charges.shape != positions.shape[:1]:
            raise InputError(f"charges must have the shape ({len(positions)},), not {charges.shape}.")
        if not charges.any():
            raise InputError("charges are all zero, so there is no force and no error.")
        if self._molecules is not None and len(charges) != self._count:
            raise InputError(f"positions must stay those of {self._count} particles, for which there are exclusions.")
        origin = _reals("origin", self.origin)
        if origin.shape != (3,):
            raise InputError(f"origin must have the shape (3,), not {origin.shape}.")
        cell, corner = _cell_vectors(self.cell), list(origin)
        with refusals("cell"):
            return _core.Particles(positions, charges, cell, corner, self._molecules)


def _of_atom_group(atoms: Any, charges: Optional[ArrayLike], cell: Optional[ArrayLike]) -> System:
    if charges is None and not hasattr(atoms, "charges"):
        raise InputError("The AtomGroup has no charges. Load a topology that has them, or give charges=.")
    if cell is None and (atoms.dimensions is None or not np.all(atoms.dimensions)):
        raise InputError("The AtomGroup has no cell. Give cell=.")
    bonds = None
    if hasattr(atoms, "bonds") and len(atoms.bonds) > 0:
        place = np.full(len(atoms.universe.atoms), -1)
        place[atoms.indices] = np.arange(len(atoms))
        bonds = place[atoms.bonds.indices]
        bonds = bonds[(bonds >= 0).all(axis=1)]
    return System(atoms.positions, atoms.charges if charges is None else charges,
                  atoms.dimensions if cell is None else cell, units="mdanalysis", bonds=bonds)


def _of_ase_atoms(atoms: Any, charges: Optional[ArrayLike], cell: Optional[ArrayLike]) -> System:
    if charges is None and not atoms.get_initial_charges().any():
        raise InputError("The Atoms have no charges. Call set_initial_charges(), or give charges=.")
    if cell is None and atoms.cell.rank < 3:
        raise InputError("The Atoms have no cell. Give cell=.")
    if cell is None and not all(atoms.pbc):
        warnings.warn('The Atoms are not periodic along every axis, but are taken to be. For a slab, give slab="auto".',
                      P3MWarning, stacklevel=2)
    return System(atoms.positions, atoms.get_initial_charges() if charges is None else charges,
                  np.array(atoms.cell) if cell is None else cell, units="metal")
