#pragma once

#include <clausius/operators/step_size.h>

namespace clausius {

/// The upwind spectra of degrees 1 and 2 are rounder than those of the others. With these factors
/// on the rate they fit the same region; contrib/multirate-coefficients assumes them.
///
/// Where a hanging face meets a wall, a real eigenvalue exceeds the rate by a few percent, with
/// scalar dissipation and at high degrees. The classical method reaches 2.785 / 2.61 of its radius
/// on the real axis, and these members do not, so such cells get that factor.
inline double upwind_margin(const FaceScheme &scheme, int degree) {
  if (degree <= 2)
    return degree == 1 ? 1.14 : 1.08;
  return degree > 3 || scheme.has_scalar_dissipation() ? 1.07 : 1;
}

/// The first stages of a multirate step lie at u + dt f, and their stability rests on f being
/// nearly linear that far. So a step may change density and pressure by this share at most, and the
/// velocity by this share of sqrt(p / rho).
constexpr double largest_linear_change = 0.1;

/// The fastest of those relative changes at any node of each cell, for the rates `f`.
template <int dim>
CLAUSIUS_KERNEL Pack relative_change_rate(const IdealGas gas, int n_nodes,
                                          const NodeState<dim> *nodes, const Conserved<dim> *f) {
  Pack square(0.);
  for (int i = 0; i < n_nodes; ++i) {
    const NodeState<dim> &state = nodes[i];
    // All three are rho times the relative rate, since beta = rho / p.
    const Pack of_pressure =
        gas.gamma_minus_one * state.beta * internal_energy_change<dim>(state.velocity, f[i]);
    Packs<dim> of_velocity = slice<1, dim>(f[i]);
    add_scaled(of_velocity, -f[i][0], state.velocity);
    const Pack largest = max(max(f[i][0] * f[i][0], of_pressure * of_pressure),
                             state.beta * dot(of_velocity, of_velocity));
    const Pack inverse_density = 1. / state.density;
    square = max(square, largest * inverse_density * inverse_density);
  }
  return sqrt(square);
}

/// The inverse of MultirateOde::linear_step() for each cell. Where the subcell scheme has a share,
/// f switches with the state, and only a step of the classical method is safe.
template <typename Cells, int dim = Cells::dim>
Pack nonlinear_rate(const FaceScheme &scheme, const Cells cells, const NodeState<dim> *nodes,
                    const Conserved<dim> *f, const Pack &blending_factor) {
  const int n_nodes = cells.reference.n_nodes;
  Pack rate = relative_change_rate<dim>(scheme.gas, n_nodes, nodes, f) / largest_linear_change;
  if (!any(blending_factor > 0.))
    return rate;
  constexpr double classical_radius = 2.61;
  const Pack factor = select(
      blending_factor > 0.,
      Pack(convection_radius(scheme, dim, cells.reference.degree) / classical_radius), Pack(0.));
  Pack fastest(0.);
  for (int i = 0; i < n_nodes; ++i)
    fastest = max(fastest, convective_rate(scheme.gas, cells, i, nodes[i]));
  return max(rate, factor * (fastest + standing_shock_rate(scheme.gas, cells, nodes)));
}

} // namespace clausius
