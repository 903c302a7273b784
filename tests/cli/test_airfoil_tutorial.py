"""Follows doc/airfoil.md, with a sweep of one angle at degree 1."""

import re

import pytest

from conftest import ROOT
from test_tutorial import shell

from clausius_tools.results import read_table

SHORTER = {"in 0 2 6; do clausius": "in 0; do clausius --set Discretization/Degree=1"}


def test_the_commands_give_the_pressure_and_the_polar(clausius, tmp_path, monkeypatch):
    page = (ROOT / "doc" / "airfoil.md").read_text(encoding="utf-8")
    for full, short in SHORTER.items():
        assert full in page
        page = page.replace(full, short)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "clausius").symlink_to(clausius)
    (tmp_path / "bin" / "clausius-plot").symlink_to(ROOT / "contrib" / "plot")
    name, case = re.search(r"ave this as `(.+?)`:\n\n```\n(.*?)```", page, re.S).groups()
    (tmp_path / name).write_text(case, encoding="utf-8")
    monkeypatch.setenv("CHECKOUT", str(ROOT))
    printed = shell("set -e\n" + "".join(re.findall(r"```sh\n(.*?)```", page, re.S)), tmp_path)
    assert "no effect" not in printed
    assert "polar/4/plots/surfaces.png" in printed and "polar/plots/polar.png" in printed

    level, inclined = (read_table(tmp_path / "polar" / angle / "forces.csv") for angle in "04")
    assert level["lift_coefficient"][-1] == pytest.approx(0, abs=1e-7)
    for column, stated in ("lift_coefficient", 0.201), ("drag_coefficient", 0.126):
        assert str(stated) in page and inclined[column][-1] == pytest.approx(stated, abs=1e-3)
    wall = read_table(tmp_path / "polar" / "4" / "surfaces.csv")
    assert wall["pressure_coefficient"].min() == pytest.approx(-0.64, abs=0.01)
