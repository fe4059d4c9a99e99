from typing import Any, Callable, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

version: str

class Refusal(ValueError): ...

class Molecules:
    def __init__(self, pairs: NDArray[np.uint32], particles: int, are_bonds: bool, /) -> None: ...

class Particles:
    def __init__(
        self,
        positions: NDArray[np.float64],
        charges: NDArray[np.float64],
        cell: NDArray[np.float64],
        origin: Sequence[float],
        molecules: Optional[Molecules],
        /,
    ) -> None: ...

def cell_vectors(shape: Sequence[float], /) -> NDArray[np.float64]: ...
def units_name(name: str, /) -> str: ...
def run(
    command: str,
    file: bytes,
    options: list[tuple[str, bytes]],
    particles: Optional[Particles],
    progress: Optional[Callable[[float, str], object]],
    /,
) -> tuple[str, str, list[str]]: ...
def read(file: bytes, options: list[tuple[str, bytes]], /) -> dict[str, Any]: ...
def set_threads(count: int, /) -> None: ...
