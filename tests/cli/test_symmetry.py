"""A flow that is its own mirror image stays so, though the numbering of the cells is not."""

import pytest

from examples import finish

# Air in a closed box of 2 mm, with a pressure peak that the graded cells do not resolve.
CASE = """
subsection Gas
  set Gas constant = 287
  set Viscosity    = 1e-3
end
subsection Flow
  set Constants   = half = 1e-3, edge = half / tanh(1.5)
  set Temperature = 300
end
subsection Time
  set Maximum steps = 40
end
"""
SCHEMES = {
    "plain": {},
    "hp": {"Mesh/Refinement": "abs(x) > 0.95 * half",
           "Discretization/Degree": "if(abs(x) > 0.8 * half, 1, 2)"},
    "multirate": {"Time/Method": "multirate"},
    "capturing": {"Discretization/Shock capturing": "subcell"},
}
SIDES = ["left, right", "bottom, top", "back, front"]


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("dim", [1, 2, 3])
def test_a_viscous_pulse_on_graded_cells_gains_no_momentum(run_case, dim, scheme):
    axes = "xyz"[:dim]
    radius_squared = " + ".join(f"{x}^2" for x in axes)
    run = finish(run_case, CASE, {
        "Dimension": dim, "Mesh/Cells": ", ".join(["8", "5", "3"][:dim]),
        "Mesh/Lower corner": ", ".join(["-half"] * dim),
        "Mesh/Upper corner": ", ".join(["half"] * dim),
        "Mesh/Transformation": "; ".join(f"edge * tanh(1.5 * {x} / half)" for x in axes),
        "Flow/Pressure": f"1e5 * (1 + 0.3 * exp(-10 * ({radius_squared}) / half^2))",
        "Boundaries/Adiabatic wall": ", ".join(SIDES[:dim]),
        "Discretization/Degree": 2, "Time/End time": 1, **SCHEMES[scheme]})
    history = run.table("history.csv")
    scale = (2 * history["mass"][-1] * history["kinetic_energy"][-1])**0.5
    for x in axes:
        assert abs(history[f"momentum_{x}"][-1]) < 1e-12 * scale
