import numpy as np

from finished_run import assert_below


def check(run):
    run.assert_symmetric(run.nodes["density"], lambda x, y: (x, -y), 1e-11)
    # At first the density changes at the rate -du/dx of the initial velocity. The next term in
    # time is the distance travelled, over the half width 0.2 of the layer.
    x, radius = run.nodes["x"], np.hypot(run.nodes["x"], run.nodes["y"])
    gap = (radius - 0.5) / 0.4
    slope = (1 - np.tanh(gap**2)**2) * 2 * gap / 0.4 * x / radius
    assert_below(run.relative_error(run.nodes["density"] - 1, -run.time * slope), run.time / 0.2)
