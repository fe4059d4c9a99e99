"""Keywords as the options of the command line, and its messages back in keywords."""

from __future__ import annotations

import contextlib
import math
import numbers
import os
import re
from typing import Any, Iterator, Mapping

import numpy as np

from . import _core

Options = list[tuple[str, bytes]]

_FLAG_OF_KEYWORD = {"cell": "--box", "variables": "--var"}
_KEYWORD_OF_FLAG = {flag: keyword for keyword, flag in _FLAG_OF_KEYWORD.items()}
_SWITCHES = {"relative", "measured", "interlaced", "free_cutoff", "shuffle", "time", "no_lmp", "verbose"}
_RANGES = {"alpha_range", "frames"}


class InputError(ValueError):
    """A fault in what was given. The message names the cause."""


class P3MWarning(UserWarning):
    """A case that is allowed, but special."""


def in_keywords(message: str) -> str:
    """The message with a keyword in place of each flag. Text in quotes may be from a file, and stays."""
    def keyword(match: re.Match[str]) -> str:
        flag, value = match[1], match[2]
        if flag is None:
            return match[0]
        name = _KEYWORD_OF_FLAG.get(flag, flag[2:].replace("-", "_"))
        if value is None:
            return name + ("=True" if name in _SWITCHES else "=")
        return f'{name}="{value}"' if value.isalpha() else f"{name}={value}"

    return re.sub(r'"[^"\n]*"|(?<![^ (\n])(--[a-z][a-z0-9-]*)(?: (auto|lammps|-?1)\b)?', keyword, message)


@contextlib.contextmanager
def refusals(keyword: str = "") -> Iterator[None]:
    """Turns a refusal of the compiled part into an InputError, about this keyword if one is given."""
    try:
        yield
    except _core.Refusal as error:
        raise InputError((keyword + ": " if keyword else "") + in_keywords(str(error))) from None


def _text_of(keyword: str, value: Any) -> bytes:
    if isinstance(value, (str, os.PathLike)):
        text = os.fsencode(value)
        if b"\0" in text:
            raise InputError(f"{keyword} must not hold a null character.")
        return text
    if isinstance(value, Mapping):
        return b",".join(_text_of(keyword, name) + b":" + _text_of(keyword, entry) for name, entry in value.items())
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        if not math.isfinite(value):
            raise InputError(f"{keyword} must be finite, not {value}.")
        number = float(value)
        return (str(int(number)) if number.is_integer() and abs(number) < 1e15 else repr(number)).encode()
    if isinstance(value, np.ndarray):
        return _text_of(keyword, value.tolist())
    if isinstance(value, (list, tuple, range)) and value and not isinstance(value[0], (list, tuple)):
        return (b":" if keyword in _RANGES else b",").join(_text_of(keyword, entry) for entry in value)
    raise InputError(f"{keyword} must be a number, a text or a list of them, not {value!r}.")


def options_of(keywords: Mapping[str, Any]) -> Options:
    """None, and a switch that is off, give no option."""
    options: Options = []
    for keyword, value in keywords.items():
        flag = _FLAG_OF_KEYWORD.get(keyword, "--" + keyword.replace("_", "-"))
        if value is None:
            continue
        if keyword in _SWITCHES:
            options += [(flag, b"")] if value else []
        elif keyword == "variables":
            if not isinstance(value, Mapping):
                raise InputError("variables must map names to values.")
            options += [(flag, _text_of(keyword, name) + b"=" + _text_of(keyword, value[name])) for name in value]
        else:
            options.append((flag, _text_of(keyword, value)))
    return options
