"""The JSON of a command, as an object."""

from __future__ import annotations

import copy
from typing import Any, Iterator, Mapping, Optional

import numpy as np
from numpy.typing import NDArray


def _wrapped(value: Any) -> Any:
    if isinstance(value, dict):
        return Record(value)
    return [_wrapped(entry) for entry in value] if isinstance(value, list) else value


def _numbers_in(point: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, float]]:
    for key, value in point.items():
        if isinstance(value, dict):
            yield from _numbers_in(value, f"{prefix}{key}_")
        else:
            yield prefix + key, np.nan if value is None else float(value)


class Record:
    """An object of the JSON. Its keys are attributes, and items too."""

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._fields:
            raise AttributeError(f"This {type(self).__name__} has no {key!r}.")
        return _wrapped(self._fields[key])

    def __getitem__(self, key: str) -> Any:
        return _wrapped(self._fields[key])

    def __contains__(self, key: str) -> bool:
        return key in self._fields

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __repr__(self) -> str:
        return repr(self._fields)

    def to_dict(self) -> dict[str, Any]:
        """A copy of the JSON."""
        return copy.deepcopy(self._fields)


class Report(Record):
    """The answer of a command. It prints as the command does, and has the keys of its JSON as attributes."""

    def __init__(self, fields: dict[str, Any], text: str) -> None:
        super().__init__(fields)
        self._text = text

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _point(self) -> tuple[float, Optional[float]]:
        fields = self._fields
        if "present" in fields:
            return fields["present"]["alpha"], fields["present"]["measured"]
        point = fields.get("tuned", fields["in_use"])
        if point["measured_total"] is None and "tuned" not in fields and "measured_optimum" in fields:
            return fields["measured_optimum"]["alpha"], fields["measured_optimum"]["total"]
        known = (point[key] for key in ("measured_total", "snapshot_total", "total"))
        return point["alpha"], next(error for error in known if error is not None)

    @property
    def alpha(self) -> float:
        """The α in use: the one given, the run's, the tuned one, or else the best."""
        return self._point()[0]

    @property
    def error(self) -> Optional[float]:
        """The rms force error at that α, in error_unit: measured if it was, and else estimated."""
        return self._point()[1]

    @property
    def relative_error(self) -> Optional[float]:
        """The error over force_scale.force."""
        if self.error is None or self._fields["relative"]:
            return self.error
        return self.error / float(self._fields["force_scale"]["force"])

    @property
    def grade(self) -> Optional[str]:
        """Of a check: "fine", "marginal" or "coarse", for the run's worst stage."""
        grade: Optional[str] = self._fields["verdict"].get("grade")
        return grade

    @property
    def lines(self) -> str:
        """What to paste into the engine's input. It is empty without an engine, or if nothing should change."""
        return str((self._fields.get("export") or {}).get("lines", ""))

    @property
    def curve(self) -> dict[str, NDArray[np.float64]]:
        """The errors along α as columns, such as "alpha", "total" and "measured_total". A gap is NaN."""
        points = [dict(_numbers_in(point)) for point in self._fields["curve"]]
        keys = dict.fromkeys(key for point in points for key in point)
        return {key: np.array([point.get(key, np.nan) for point in points]) for key in keys}

    def plot(self, ax: Any = None) -> Any:
        """Draws the force error against α with matplotlib, and returns the axes."""
        if ax is None:
            from matplotlib import pyplot
            ax = pyplot.subplots()[1]
        curve = self.curve
        for key, label, style in (
            ("real", "cutoff", {"color": "#d55e00", "linestyle": "--"}),
            ("full", "mesh", {"color": "#0072b2", "linestyle": "-."}),
            ("total", "total, for random charges", {"color": "black"}),
            ("snapshot_total", "total, for this snapshot", {"color": "#7b3fbf"}),
            ("measured_total", "measured", {"color": "black", "marker": "o", "linestyle": ""}),
        ):
            if key in curve:
                ax.semilogy(curve["alpha"], curve[key], label=label, **style)
        if self.error is not None:
            ax.semilogy([self.alpha], [self.error], "D", color="#e69f00", label="in use")
        totals = np.concatenate([curve[key] for key in ("total", "snapshot_total", "measured_total") if key in curve])
        ax.set_ylim(bottom=0.1 * np.nanmin(np.append(totals[totals > 0], self.error or np.nan)))
        ax.set_xlabel(f"α (1/{self._fields['system']['length_unit']})")
        ax.set_ylabel(f"ΔF ({self._fields['error_unit']})")
        ax.legend()
        return ax
