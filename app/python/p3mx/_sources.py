"""Whatever a caller holds, as the file, the particles and the options of a command."""

from __future__ import annotations

import contextlib
import dataclasses
import os
import pathlib
import sys
import tempfile
from typing import Any, Iterator, Optional

from . import _core
from ._options import InputError
from ._system import System, is_a


@dataclasses.dataclass
class Source:
    """Its keywords are those that the caller did not give."""

    keywords: dict[str, Any]
    file: bytes = b""
    particles: Optional[_core.Particles] = None


def is_file(thing: object) -> bool:
    return isinstance(thing, (str, os.PathLike))


def is_openmm(thing: object) -> bool:
    return is_a(thing, "openmm", "Simulation", "Context")


def system_of(thing: Any, keywords: dict[str, Any]) -> System:
    """Takes charges and cell out of the keywords."""
    charges, cell = keywords.pop("charges", None), keywords.pop("cell", None)
    if not isinstance(thing, (System, tuple)):
        return System.from_object(thing, charges=charges, cell=cell)
    if charges is not None or cell is not None:
        raise InputError("charges= and cell= are for a file or an object that lacks them. Arrays have their own.")
    if isinstance(thing, tuple) and len(thing) != 3:
        raise InputError("system, as a tuple, must hold positions, charges and cell.")
    return thing if isinstance(thing, System) else System(*thing)


@contextlib.contextmanager
def source_of(thing: Any, keywords: dict[str, Any]) -> Iterator[Source]:
    if is_file(thing):
        if os.fsencode(thing) == b"" or b"\0" in os.fsencode(thing):
            raise InputError(f"The file's name must not be empty or hold a null character: {thing!r}.")
        yield Source({}, os.fsencode(thing))
    elif is_openmm(thing):
        with tempfile.TemporaryDirectory(prefix="p3mx-") as folder:
            yield _serialised(getattr(thing, "context", thing), pathlib.Path(folder))
    else:
        system = system_of(thing, keywords)
        yield Source({"units": system.units, "prefactor": system.prefactor}, particles=system._particles())


def _serialised(context: Any, folder: pathlib.Path) -> Source:
    """The Context as a run, with the α and the mesh that its platform really uses."""
    serialiser = sys.modules[type(context).__module__].XmlSerializer
    system = serialiser.clone(context.getSystem())
    for own, copy in zip(context.getSystem().getForces(), system.getForces()):
        if is_a(own, "openmm", "NonbondedForce") and own.getNonbondedMethod() in (own.PME, own.LJPME):
            copy.setPMEParameters(*own.getPMEParametersInContext(context))
    (folder / "system.xml").write_text(serialiser.serialize(system), encoding="utf-8")
    (folder / "state.xml").write_text(serialiser.serialize(context.getState(getPositions=True)), encoding="utf-8")

    is_on_cpu = context.getPlatform().getName() in ("Reference", "CPU")
    keywords = {"snapshot": folder / "state.xml", "platform": "cpu" if is_on_cpu else "gpu"}
    if hasattr(context.getIntegrator(), "getTemperature"):
        temperature = context.getIntegrator().getTemperature()
        kelvin = temperature / temperature.unit if hasattr(temperature, "unit") else temperature
        keywords["temperature"] = kelvin if kelvin >= 200 else None  # a colder run is graded as at 300 K
    return Source(keywords, os.fsencode(folder / "system.xml"))
