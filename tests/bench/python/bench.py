"""A call of the Python module beside the command line, and how soon it stops for Ctrl-C."""

import os
import pathlib
import signal
import subprocess
import tempfile
import threading
import time

import numpy as np

import p3mx

COUNT, EDGE = 100_000, 100
PROGRAM = pathlib.Path(p3mx.__file__).parents[2] / "bin/p3mx"


def seconds_of(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def seconds_to_stop(system, delay):
    timer = threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT))
    start = time.perf_counter()
    timer.start()
    try:
        p3mx.validate(system)
    except KeyboardInterrupt:
        return time.perf_counter() - start - delay
    timer.cancel()
    return 0


def main():
    positions, charges = np.random.default_rng(1).uniform(0, EDGE, (COUNT, 3)), np.resize([1.0, -1.0], COUNT)
    system = p3mx.System(positions, charges, EDGE)
    with tempfile.TemporaryDirectory() as folder:
        table = pathlib.Path(folder) / "ions.txt"
        np.savetxt(table, np.column_stack([positions, charges]), fmt="%.8f")
        command = [PROGRAM, "validate", table, "--columns", "x,y,z,q", "--box", str(EDGE), "--json"]
        turns = [(seconds_of(lambda: p3mx.validate(system)),
                  seconds_of(lambda: subprocess.run(command, check=True, capture_output=True))) for _ in range(4)]
    ours, peer = np.min(turns, axis=0)
    print(f"validate {COUNT} charges from Python: {ours:.2f} s, {ours / peer:.2f} of p3mx's time (goal 1.1)")
    slowest = max(seconds_to_stop(system, share * ours) for share in np.linspace(0.02, 0.8, 8))
    print(f"Ctrl-C at eight moments of that call: at most {1000 * slowest:.0f} ms (goal 200)")


if __name__ == "__main__":
    main()
