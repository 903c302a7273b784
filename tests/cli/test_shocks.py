"""Shock tubes against their exact solutions, and blast waves against known features."""

import numpy as np
import pytest

from clausius_tools.riemann import RiemannProblem, State
from examples import PRM, columns, finish

TUBES = {
    "sod": (RiemannProblem(State(1, 0, 1), State(0.125, 0, 0.1), 1.4, 0.5), 0.2),
    "double_rarefaction": (RiemannProblem(State(1, -2, 0.4), State(1, 2, 0.4), 1.4, 0.5), 0.15),
    "leblanc": (RiemannProblem(State(1, 0, 0.2 / 3), State(1e-3, 0, 2e-10 / 3), 5 / 3, 3), 6),
}


def tube_errors(run_case, name, overrides):
    """The L1 errors of density, momentum and energy, relative to the exact solution's norms."""
    problem, end_time = TUBES[name]
    run = finish(run_case, PRM / f"{name}.prm", overrides)
    assert run.summary["time"] == end_time
    # A start from a jump may take a dozen attempts.
    assert run.summary["rejected_steps"] <= 12 + 0.03 * run.summary["steps"]
    nodes = columns(run, "nodes-final.csv")
    density, velocity, pressure = problem.sample(nodes["x"], end_time)
    exact = np.array([density, density * velocity,
                      pressure / (problem.left.gamma - 1) + density * velocity**2 / 2])
    found = np.array([nodes["density"], nodes["momentum_x"], nodes["energy"]])
    errors = (abs(found - exact) @ nodes["weight"]) / (abs(exact) @ nodes["weight"])
    return errors


@pytest.mark.parametrize("method", ["rk4", "bs3", "bs5", "verner6", "ssprk3", "ck4"])
def test_sod_finishes_with_every_method(run_case, method):
    errors = tube_errors(run_case, "sod", {"Time/Method": method, "Time/Step control": "cfl"})
    assert errors.max() < 0.02


@pytest.mark.parametrize("name, cells", [("sod", 32), ("double_rarefaction", 64), ("leblanc", 90)])
def test_tubes_converge(run_case, name, cells):
    coarse, medium, fine = (tube_errors(run_case, name, {"Mesh/Cells": cells * factor})
                            for factor in (1, 2, 4))
    assert all(fine < medium) and all(medium < coarse)
    assert all(fine < coarse / 2), "a smeared contact still allows the order 1/2"
    assert fine.max() < 0.02


def test_colliding_blast_waves_leave_their_density_peak(run_case):
    # Woodward and Colella 1984: above 6 near x = 0.78 on fine meshes, and lower on coarse ones.
    run = finish(run_case, PRM / "blast_waves.prm", {"Mesh/Cells": 200})
    nodes = columns(run, "nodes-final.csv")
    peak = nodes["density"].argmax()
    assert run.summary["time"] == 0.038
    assert nodes["x"][peak] == pytest.approx(0.78, abs=0.01) and 5 < nodes["density"][peak] < 7


def test_sedovs_shock_is_a_circle_of_the_exact_radius(run_case):
    run = finish(run_case, PRM / "sedov.prm",
                 {"Adaptation/Maximum level": 1, "Time/End time": 0.25})
    nodes = columns(run, "nodes-final.csv")
    radius, angle = np.hypot(nodes["x"], nodes["y"]), np.arctan2(nodes["y"], nodes["x"])
    sectors = np.minimum(angle // (np.pi / 10), 4)
    fronts = [radius[(sectors == sector) & (nodes["density"] > 2)].max() for sector in range(5)]
    assert fronts == pytest.approx([0.25**0.5] * 5, abs=0.025), "half of the finest cell"


@pytest.mark.parametrize("mach", [3.5, 8])
def test_a_bow_shock_comes_to_rest_at_the_default_step(run_case, mach):
    run = finish(run_case, PRM / "bow_shock.prm",
                 {"Mesh/Cells": "6, 10", "Time/End time": 20, "Output/Interval": "none",
                  "Flow/Pressure": 1 / (1.4 * mach**2)})
    assert columns(run, "history.csv")["residual"][-200:].max() < 2e-4
    assert run.summary["rejected_steps"] <= 2


def test_contraction_spares_the_steps_that_gamma_costs_at_a_standing_shock(run_case):
    plain, contracting, local = (
        finish(run_case, PRM / "bow_shock.prm",
               {"Mesh/Cells": "6, 10", "Time/End time": 8, "Time/Relaxation": relaxation})
        for relaxation in ("none", "contracting", "local"))
    work = plain.summary["rhs_evaluations"]
    assert contracting.summary["rhs_evaluations"] <= 1.1 * work < local.summary["rhs_evaluations"]
    assert contracting.summary["contracted_cells"] > 0 < contracting.summary["contracted_entropy"]
    assert local.summary["contracted_cells"] == 0
    advice = "Time/Relaxation = contracting"
    assert advice in " ".join(local.stdout.split()) and advice not in contracting.stdout
    # Gas enters and leaves, and the audit of the total allows for what it brings.
    assert np.diff(columns(contracting, "history.csv")["entropy"]).max() > 1e-6
    assert contracting.summary["max_total_entropy_rise"] <= 1e-13
