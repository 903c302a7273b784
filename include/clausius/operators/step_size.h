#pragma once

#include <clausius/operators/cell_geometry.h>
#include <clausius/operators/face_data.h>

// The spectral radius of the semidiscretization near a node is estimated as a sum over the axes of
// those of model problems on a periodic line of cells.

namespace clausius {

/// The spectral radius for unit speed and cell width. Scalar dissipation reaches p (p + 1), the
/// inverse weight of an end node. Upwind and central fluxes stay below a share of it on a line, but
/// further axes damp the pressure at a corner in full. The shares, by degree, bound the
/// eigenvalues of those fluxes on a periodic line, over p (p + 1).
inline double convection_radius(const FaceScheme &scheme, int dim, int degree) {
  constexpr std::array<double, max_degree> shares{1.15, 0.95, 0.85, 0.78, 0.74, 0.71, 0.69};
  // At degree 1, half the finite volumes of shock capturing raise the share to this.
  constexpr double blended_share = 1.4;
  const double on_line =
      degree == 1 && scheme.guards_positivity ? blended_share : shares[degree - 1];
  const bool is_scalar = scheme.has_scalar_dissipation() || scheme.guards_positivity;
  return degree * (degree + 1) * std::max(on_line, is_scalar ? 1. : (on_line + dim - 1) / dim);
}

/// The spectral radius for unit kinematic viscosity and cell width, from a fit to the eigenvalues
/// of degrees 1 to 7 on a periodic line. The gradient and the divergence each bring p (p + 1). Of
/// that square they reach 0.42 + 0.65 / p, and the penalty adds half its factor.
inline double diffusion_radius(const FaceScheme &scheme, int degree) {
  // Momentum diffuses with at most 4/3 mu / rho, and heat with gamma / Pr mu / rho.
  const double fastest =
      std::max(4. / 3, scheme.viscous_gas.conduction() * scheme.gas.gamma_minus_one);
  return fastest * power(degree * (degree + 1), 2) * (0.42 + 0.65 / degree + 0.5 * scheme.penalty);
}

/// The sum over the axes of signal speed over cell width.
template <typename Cells, int dim = Cells::dim>
CLAUSIUS_INLINE Pack convective_rate(const Cells &cells, int node, const Packs<dim> &velocity,
                                     const Pack &sound) {
  Pack rate(0.);
  for_each_axis<dim>([&](auto axis) {
    const auto &area = cells.template contravariant<axis.value>(node);
    rate += fma(sound, magnitude(area), abs(along(velocity, area)));
  });
  return rate * cells.inverse_jacobian(node);
}

template <typename Cells, int dim = Cells::dim>
CLAUSIUS_INLINE Pack convective_rate(const IdealGas &gas, const Cells &cells, int node,
                                     const NodeState<dim> &state) {
  return convective_rate(cells, node, state.velocity, sound_speed(gas, state));
}

/// What a standing shock adds to each cell's largest convective_rate(). The Lax-Friedrichs flux
/// damps at max |v| + max c, and such a shock has the one before it and the other behind it. So the
/// rate is taken again with the cell's largest c at every node. Its excess vanishes where the
/// fastest gas is the hottest, as behind a shock that runs into gas at rest.
template <typename Cells, int dim = Cells::dim>
Pack standing_shock_rate(const IdealGas &gas, const Cells &cells, const NodeState<dim> *nodes) {
  // The matrix flux stiffens too, as it takes the jump at the mean state. Bow shocks of Mach 3.5 to
  // 20 are stable once the excess counts 1.7 to 2.5 times.
  constexpr double fitted_weight = 2.5;
  Pack largest_sound(0.), own(0.), mixed(0.);
  for (int i = 0; i < cells.reference.n_nodes; ++i) {
    const Pack sound = sound_speed(gas, nodes[i]);
    largest_sound = max(largest_sound, sound);
    own = max(own, convective_rate(cells, i, nodes[i].velocity, sound));
  }
  for (int i = 0; i < cells.reference.n_nodes; ++i)
    mixed = max(mixed, convective_rate(cells, i, nodes[i].velocity, largest_sound));
  return fitted_weight * (mixed - own);
}

/// The sum over the axes of kinematic viscosity over squared cell width.
template <typename Cells, int dim = Cells::dim>
CLAUSIUS_INLINE Pack diffusive_rate(const ViscousGas &gas, const Cells &cells, int node,
                                    const NodeState<dim> &state) {
  Pack squares(0.);
  for_each_axis<dim>([&](auto axis) {
    squares += squared_magnitude(cells.template contravariant<axis.value>(node));
  });
  const Pack inverse_jacobian = cells.inverse_jacobian(node);
  return squares * inverse_jacobian * inverse_jacobian * gas.viscosity(1. / state.beta) /
         state.density;
}

} // namespace clausius
