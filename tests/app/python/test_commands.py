"""The functions against the command line and against the packages whose objects they take."""

import re

import ase
import MDAnalysis
import numpy as np
import pytest

import p3mx
from conftest import ROOT, WATER, command_line, ions, water_simulation

METHOD = dict(mesh=16, order=5, cutoff=9, alpha=0.3)
FLAGS = "--mesh 16 --order 5 --cutoff 9 --alpha 0.3".split()


@pytest.mark.parametrize("command, keywords, flags", [
    ("estimate", {"alpha": [0.25, 0.3]}, ["--alpha", "0.25,0.3"]),
    ("validate", {"mesh": (16, 18, 20), "relative": True}, ["--mesh", "16,18,20", "--relative"]),
    ("tune", {"target": 0.01, "measured": True}, ["--target", 0.01, "--measured"]),
    ("check", {"temperature": 350}, ["--temperature", 350]),
])
def test_a_file_gives_the_json_of_the_command(command, keywords, flags):
    report = getattr(p3mx, command)(WATER / "in.water", **keywords)
    assert report.to_dict() == command_line(command, WATER / "in.water", *flags)


def test_arrays_give_the_numbers_of_their_file():
    expected = command_line("validate", WATER / "data.water", "--units", "real", "--relative", *FLAGS)
    read = p3mx.read(WATER / "data.water", units="real")
    bonds = [(oxygen, oxygen + step) for oxygen in np.flatnonzero(read.charges < 0) for step in (1, 2)]
    rebuilt = p3mx.System(read.positions, read.charges, read.cell, units="real", bonds=bonds, origin=read.origin)
    for system in (read, rebuilt):
        report = p3mx.validate(system, relative=True, **METHOD)
        assert report.error == report.relative_error == pytest.approx(expected["curve"][0]["measured"]["total"], rel=1e-9)


def test_each_object_keeps_its_units():
    expected = p3mx.validate(WATER / "data.water", units="real", **METHOD)
    read = p3mx.read(WATER / "data.water", units="real")

    universe = MDAnalysis.Universe(str(WATER / "data.water"), topology_format="DATA", format="DATA")
    universe.atoms.positions -= read.origin
    report = p3mx.validate(universe.atoms, **METHOD)
    assert report.error_unit == "kJ/mol/Å"
    assert report.error == pytest.approx(4.184 * expected.error, rel=1e-3)
    assert report.relative_error == pytest.approx(expected.relative_error, rel=1e-3)
    assert len(p3mx.read(universe.atoms[3:9])) == 6
    assert "dielectric" not in p3mx.tune(universe, 0.1, cutoff=9, engine="lammps").lines

    atoms = ase.Atoms(positions=read.positions - read.origin, charges=read.charges, cell=read.cell, pbc=True)
    report = p3mx.validate(atoms, **METHOD)
    assert report.error_unit == "eV/Å"
    assert report.error == pytest.approx(0.0433641 * expected.error, rel=1e-5)


def forces_in(simulation):
    return np.array(simulation.context.getState(getForces=True).getForces(asNumpy=True))


def test_a_proposal_holds_in_the_live_context():
    exact = forces_in(water_simulation(1e-7)[0])
    simulation, nonbonded = water_simulation(1e-2)

    def true_error():
        return np.sqrt(((forces_in(simulation) - exact) ** 2).sum(axis=1).mean())

    report = p3mx.check(simulation)
    assert report.grade == "coarse" and report.present.effects.temperature == 320
    assert report.error == pytest.approx(true_error(), rel=0.01)
    assert p3mx.validate(simulation.context).error == pytest.approx(report.error, rel=1e-6)
    assert p3mx.read(simulation).units == "gromacs"

    nonbonded.setPMEParameters(report.proposed.alpha, *report.proposed.method.mesh)
    simulation.context.reinitialize(preserveState=True)
    assert true_error() == pytest.approx(report.proposed.measured, rel=0.01)
    assert p3mx.check(simulation).grade == "fine"


def test_a_report_prints_and_plots(salt):
    report = p3mx.validate(salt)
    assert "Measured" in str(report)
    assert report.curve["measured_total"].tolist() == [point.measured.total for point in report["curve"]]
    lines = {line.get_label(): line for line in report.plot().get_lines()}
    assert np.array_equal(lines["measured"].get_ydata(), report.curve["measured_total"])
    assert report.grade is None and report.lines == ""
    assert p3mx.estimate(ions(200, 12)).error == p3mx.estimate(salt).error


def test_the_manual_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    simulation, nonbonded = water_simulation(1e-2)
    names = {"simulation": simulation, "nonbonded": nonbonded}
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    for example in examples:
        exec(example, names)
    assert len(examples) == 2 and p3mx.check(simulation).grade == "fine"
