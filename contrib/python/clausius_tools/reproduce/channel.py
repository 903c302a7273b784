"""The turbulent channel at Re_tau = 180."""

import numpy as np

from ..plot.walls import draw_wall_units, in_wall_units
from .report import Report
from .runner import RunError
from .study import Context

# Moser, Kim, Mansour, Phys. Fluids 11 (1999) 943: some rows of chan180.means and chan180.reystress,
# with y+, U+, and u'u', v'v', w'w' and u'v' in wall units.
MOSER = np.array([(1.3396, 1.3339, 0.2342, 0.0002, 0.0517, -0.0019),
                  (2.6224, 2.5939, 0.8769, 0.0019, 0.1514, -0.0141),
                  (5.3381, 5.1133, 3.1074, 0.0170, 0.3800, -0.0997),
                  (10.412, 8.7741, 6.4495, 0.0943, 0.7165, -0.3730),
                  (15.281, 10.967, 7.0655, 0.2084, 0.9352, -0.5674),
                  (21.033, 12.520, 6.3698, 0.3540, 1.0853, -0.6778),
                  (30.019, 13.870, 4.9093, 0.5388, 1.1719, -0.7231),
                  (49.118, 15.264, 3.0738, 0.6961, 1.1212, -0.6705),
                  (72.016, 16.260, 2.1376, 0.6543, 0.9571, -0.5562),
                  (101.97, 17.200, 1.5209, 0.5409, 0.7097, -0.3993),
                  (139.10, 17.981, 0.9463, 0.4144, 0.4494, -0.2007),
                  (178.12, 18.301, 0.6626, 0.3744, 0.3473, 0.0)])

TRANSITION = 60  # the time in which the flow forgets its start, in half heights over bulk speed
SETTLING = 10  # that in which the finer mesh fills its smallest scales


def statistics(context: Context, report: Report) -> None:
    """Turbulent channel at Re_tau = 180"""
    degree, duration, mesh = (5, 20, {"Mesh/Cells": "4, 6, 6"}) if context.quick else (7, 90, {})
    coarse = context.runner.run("channel/transition", "turbulent_channel", {
        "Discretization/Degree": 5, "Time/End time": TRANSITION, "Output/Averaging start": "",
        **mesh})
    run = context.runner.run(f"channel/p{degree}", "turbulent_channel", {
        "Discretization/Degree": degree, "Flow/Start from": coarse.directory.absolute(),
        "Output/Averaging start": SETTLING, "Time/End time": SETTLING + duration, **mesh})
    units = in_wall_units(run.table("profiles"), run.table("surfaces"))
    if units is None:
        raise RunError(f"the run in {run.directory} has no shear on its walls")
    y_plus, u_plus, uu = MOSER.T[:3]

    figure = draw_wall_units({"Clausius": units})
    velocity, stresses = figure.axes
    velocity.plot(y_plus, u_plus, "ko", fillstyle="none")
    stresses.plot(y_plus, MOSER[:, 2:], "ko", fillstyle="none")
    velocity.set_title("circles: Moser, Kim and Mansour", fontsize="medium")
    report.cost(coarse)
    report.cost(run)
    ours = units["y_plus"][-1], units["u_plus"][-1], units["uu"].max()
    report.table(["", "Re_tau", "U+ on the centre line", "peak of u'u'+"],
                 [[name, *(f"{value:.4g}" for value in row)] for name, row in
                  [("Clausius", ours), ("Moser et al.", (y_plus[-1], u_plus[-1], uu.max()))]])
    report.picture("channel", figure)

    slack = 3 if context.quick else 1  # under a quarter of the time, on a sixth of the nodes
    gaps = np.interp(y_plus, units["y_plus"], units["u_plus"]) / u_plus - 1
    report.check("relative error of Re_tau", ours[0] / y_plus[-1] - 1, 0.03 * slack)
    report.check("largest relative error of U+", max(gaps, key=abs), 0.05 * slack)
    report.check("relative error of the peak of u'u'", ours[2] / uu.max() - 1, 0.15 * slack)
    report.check_entropy(coarse, run)
