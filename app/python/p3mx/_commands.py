"""The commands of p3mx as functions."""

from __future__ import annotations

import json
import os
import warnings
from typing import Any, Callable, Mapping, Optional, Sequence, Union

from numpy.typing import ArrayLike

from . import _core
from ._options import InputError, P3MWarning, in_keywords, options_of, refusals
from ._report import Report
from ._sources import is_file, is_openmm, source_of, system_of
from ._system import System

Path = Union[str, "os.PathLike[str]"]
Progress = Optional[Callable[[float, str], object]]


def _given(keywords: Mapping[str, Any]) -> dict[str, Any]:
    return {keyword: value for keyword, value in keywords.items() if value is not None}


def _warn(sentences: list[str], depth: int) -> None:
    for sentence in sentences:
        warnings.warn(in_keywords(sentence), P3MWarning, stacklevel=depth + 1)


def _run(command: str, thing: Any, progress: Progress, **keywords: Any) -> Report:
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function of a fraction and a text.")
    with source_of(thing, keywords) as source:
        options = options_of({**source.keywords, **_given(keywords)})
        with refusals():
            fields, text, sentences = _core.run(command, source.file, options, source.particles, progress)
    _warn(sentences, 3)
    return Report(json.loads(fields), in_keywords(text))


def read(
    source: Any,
    *,
    topology: Optional[Path] = None,
    frame: Optional[int] = None,
    cell: Optional[ArrayLike] = None,
    units: Optional[str] = None,
    **options: Any,
) -> System:
    """One frame of a snapshot or a run, or an object of another package, as a System.

    topology gives the charges and bonds of a file that has none. A negative frame counts from the end.
    """
    keywords = _given(dict(options, topology=topology, frame=frame, cell=cell, units=units))
    if not is_file(source) and not is_openmm(source):
        system = system_of(source, keywords)
        if keywords:
            raise InputError(f"{next(iter(keywords))} is for a file. To set units, make a System of the arrays.")
        return system
    with source_of(source, keywords) as opened:
        flags = options_of({**opened.keywords, **keywords})
        with refusals():
            fields = _core.read(opened.file, flags)
    _warn(fields.pop("warnings"), 2)
    molecules = fields.pop("molecules")
    system = System(**fields)
    system._molecules = molecules
    return system


def estimate(
    system: Any,
    *,
    mesh: Union[int, Sequence[int], None] = None,
    order: Optional[int] = None,
    cutoff: Optional[float] = None,
    alpha: Union[float, ArrayLike, None] = None,
    scheme: Optional[str] = None,
    engine: Optional[str] = None,
    relative: bool = False,
    progress: Progress = None,
    **options: Any,
) -> Report:
    """The estimated rms force error along α, and the best α.

    What is not given suits the cell, or is the run's own. alpha is one value or several. engine brings that
    engine's influence function and limits. With relative, errors are over the rms force. progress is called
    with the fraction done and a text. Any other option of the command is a keyword too, such as slab="auto".
    """
    return _run("estimate", system, progress, mesh=mesh, order=order, cutoff=cutoff, alpha=alpha, scheme=scheme,
                engine=engine, relative=relative, **options)


def validate(
    system: Any,
    *,
    mesh: Union[int, Sequence[int], None] = None,
    order: Optional[int] = None,
    cutoff: Optional[float] = None,
    alpha: Union[float, ArrayLike, None] = None,
    scheme: Optional[str] = None,
    engine: Optional[str] = None,
    relative: bool = False,
    progress: Progress = None,
    **options: Any,
) -> Report:
    """The same as estimate(), and the errors measured against an Ewald sum."""
    return _run("validate", system, progress, mesh=mesh, order=order, cutoff=cutoff, alpha=alpha, scheme=scheme,
                engine=engine, relative=relative, **options)


def tune(
    system: Any,
    target: float,
    *,
    mesh: Union[int, Sequence[int], None] = None,
    order: Optional[int] = None,
    cutoff: Optional[float] = None,
    alpha: Union[float, ArrayLike, None] = None,
    scheme: Optional[str] = None,
    engine: Optional[str] = None,
    relative: bool = False,
    measured: bool = False,
    progress: Progress = None,
    **options: Any,
) -> Report:
    """The cheapest settings whose error meets the target. Those that are given are kept.

    With measured, the error is measured and not estimated. With an engine, the report has its lines.
    """
    return _run("tune", system, progress, mesh=mesh, order=order, cutoff=cutoff, alpha=alpha, scheme=scheme,
                engine=engine, relative=relative, target=target, measured=measured, **options)


def check(
    run: Any,
    *,
    snapshot: Optional[Path] = None,
    topology: Optional[Path] = None,
    target: Optional[float] = None,
    relative: bool = False,
    platform: Optional[str] = None,
    stage: Optional[int] = None,
    variables: Optional[Mapping[str, Any]] = None,
    temperature: Optional[float] = None,
    progress: Progress = None,
    **options: Any,
) -> Report:
    """Whether a run is accurate enough, and better settings if there are any.

    run is an engine's input or log, or an OpenMM Simulation or Context, which is not changed. The report has
    a grade, and `proposed` is None if the advice is to change nothing.
    """
    if not is_file(run) and not is_openmm(run):
        raise InputError("run must be an engine's input or log, or an OpenMM Simulation or Context. "
                         "For a system alone, validate() measures the settings that you give.")
    return _run("check", run, progress, snapshot=snapshot, topology=topology, target=target, relative=relative,
                platform=platform, stage=stage, variables=variables, temperature=temperature, **options)


def set_threads(count: int) -> None:
    """How many threads every later call may use. By default it is all cores."""
    if not isinstance(count, int) or count < 1:
        raise InputError(f"count must be a whole number from 1 on, not {count!r}.")
    _core.set_threads(min(count, 1_000_000))
