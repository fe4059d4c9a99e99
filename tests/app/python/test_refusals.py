"""Bad input, and calls that take long."""

import os
import signal
import threading

import ase
import numpy as np
import pytest

import p3mx
from conftest import ROOT, ions

POSITIONS, CHARGES, EDGE = ions(20, 5)


@pytest.mark.parametrize("keyword, value", [
    ("positions", POSITIONS[:, :2]), ("positions", POSITIONS * np.nan), ("positions", "text"), ("positions", POSITIONS * 1j),
    ("charges", CHARGES[1:]), ("charges", CHARGES * 0), ("charges", CHARGES * np.inf),
    ("cell", [1, 2]), ("cell", -1), ("cell", np.zeros((3, 3))), ("cell", [5, 5, 5, 10, 10, 170]), ("cell", None),
    ("origin", [0, 0]), ("units", "furlongs"),
    ("exclusions", [[0, 20]]), ("exclusions", [[1, 1]]), ("exclusions", [[-1, 2]]), ("bonds", [0, 1, 2]),
])
def test_a_bad_system_names_its_keyword(keyword, value):
    with pytest.raises(p3mx.InputError, match=keyword):
        p3mx.System(**{"positions": POSITIONS, "charges": CHARGES, "cell": EDGE, keyword: value})


@pytest.mark.parametrize("keyword, value", [
    ("mesh", 0), ("mesh", [8, 8]), ("mesh", 8.5), ("order", 13), ("order", "five"), ("cutoff", -1), ("cutoff", np.nan),
    ("alpha", 0), ("alpha", []), ("alpha", object()), ("scheme", "x"), ("engine", "x"), ("prefactor", 0), ("slab", 0.5),
    ("target", -1), ("frame", 3), ("messh", 8), ("progress", 3),
])
def test_a_bad_setting_names_its_keyword(salt, keyword, value):
    with pytest.raises(ValueError, match=f"(?i){keyword}") as refusal:
        p3mx.estimate(salt, **{keyword: value})
    assert isinstance(refusal.value, p3mx.InputError) and "--" not in str(refusal.value)


def test_what_is_missing_is_asked_for_by_keyword(salt):
    with pytest.raises(p3mx.InputError, match="topology="):
        p3mx.read(ROOT / "tests/data/snapshots/brine.xtc")
    with pytest.raises(p3mx.InputError, match="charges="):
        p3mx.estimate(ase.Atoms(positions=POSITIONS, cell=[5, 5, 5], pbc=True))
    with pytest.raises(p3mx.InputError, match="cell="):
        p3mx.estimate(ase.Atoms(positions=POSITIONS, charges=CHARGES))
    with pytest.raises(p3mx.InputError, match="run must be"):
        p3mx.check(salt)
    salt.positions[0, 0] = np.nan
    with pytest.raises(p3mx.InputError, match="positions"):
        p3mx.estimate(salt)


def test_warnings_are_pythons_and_arrays_stay(capfd):
    positions, charges = np.asfortranarray(3 * POSITIONS), np.abs(CHARGES)
    with pytest.warns(p3mx.P3MWarning, match="net charge"):
        p3mx.validate((positions, charges, EDGE), shuffle=True)
    assert np.array_equal(positions, 3 * POSITIONS) and np.array_equal(charges, np.abs(CHARGES))
    assert capfd.readouterr() == ("", "")


def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_call():
    fractions, started = [], threading.Event()

    def progress(fraction, _text):
        fractions.append(fraction)
        started.set()

    def press_ctrl_c():
        started.wait()
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press_ctrl_c, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        p3mx.validate(ions(100_000, 100), progress=progress)
    assert 0 <= max(fractions) < 0.9


def test_an_exception_from_progress_comes_back_as_it_is():
    def progress(_fraction, _text):
        raise ValueError("--mine")

    with pytest.raises(ValueError, match="^--mine$"):
        p3mx.validate(ions(20_000, 60), progress=progress)
