"""What the tests of the Python module share."""

import json
import pathlib
import subprocess

import numpy as np
import openmm
import openmm.app
import pytest

import p3mx

ROOT = pathlib.Path(__file__).resolve().parents[3]
WATER = ROOT / "resources/examples/water"


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::p3mx.P3MWarning")
    config.addinivalue_line("filterwarnings", "ignore::DeprecationWarning")


def command_line(*arguments):
    program = pathlib.Path(p3mx.__file__).parents[2] / "bin/p3mx"
    return json.loads(subprocess.run([program, *map(str, arguments), "--json"], check=True, capture_output=True).stdout)


def ions(count, edge):
    return np.random.default_rng(1).uniform(0, edge, (count, 3)), np.resize([1.0, -1.0], count), edge


def water_simulation(tolerance):
    """The example's rigid water with its Coulomb forces alone, and its NonbondedForce."""
    water = p3mx.read(WATER / "in.water")
    system, nonbonded = openmm.System(), openmm.NonbondedForce()
    system.setDefaultPeriodicBoxVectors(*(water.cell / 10))
    for charge in water.charges:
        system.addParticle(16 if charge < 0 else 1)
        nonbonded.addParticle(charge, 0.1, 0)
    oxygens = np.flatnonzero(water.charges < 0).tolist()
    nonbonded.createExceptionsFromBonds([(oxygen, oxygen + step) for oxygen in oxygens for step in (1, 2)], 0, 0)
    nonbonded.setNonbondedMethod(nonbonded.PME)
    nonbonded.setCutoffDistance(0.9)
    nonbonded.setEwaldErrorTolerance(tolerance)
    system.addForce(nonbonded)
    simulation = openmm.app.Simulation(openmm.app.Topology(), system, openmm.LangevinIntegrator(320, 1, 0.002),
                                       openmm.Platform.getPlatformByName("Reference"))
    simulation.context.setPositions(water.positions / 10)
    return simulation, nonbonded


@pytest.fixture
def salt():
    return p3mx.System(*ions(200, 12))
