#include <clausius/operators/cell_geometry.h>
#include <clausius/operators/shock_indicator.h>

#include <cmath>

namespace clausius {
namespace {

/// The larger of the shares of the highest mode and of the next in the energy up to each.
template <int dim, int n>
Pack high_mode_energy(const ReferenceCell &reference, const Conserved<dim> *u, Pack *modes) {
  // Proportional to rho p.
  for (int i = 0; i < power(n, dim); ++i) {
    const Packs<dim> momentum = slice<1, dim>(u[i]);
    modes[i] = fms(u[i][0], u[i][dim + 1], 0.5 * dot(momentum, momentum));
  }
  for_each_axis<dim>([&](auto axis) {
    constexpr int stride = power(n, axis.value);
    for (int line = 0; line < power(n, dim - 1); ++line) {
      Pack *values = modes + reference.face_nodes[2 * axis.value][line];
      const Packs<n> transformed = multiply<false>(
          reference.to_modes, line_of<n>([&](int i) { return values[i * stride]; }));
      CLAUSIUS_UNROLL
      for (int i = 0; i < n; ++i)
        values[i * stride] = transformed[i];
    }
  });
  Packs<n> shells = zeros<n>();
  for (int line = 0; line < power(n, dim - 1); ++line)
    for (int i = 0; i < n; ++i) {
      const Pack &mode = modes[line * n + i];
      shells[std::max({i, line % n, line / n})] += mode * mode;
    }
  Pack lower(0.);
  for (int i = 0; i < n - 1; ++i)
    lower += shells[i];
  const Pack highest = shells[n - 1] / (lower + shells[n - 1]);
  // At degree 1 the next mode is the mean.
  return n > 2 ? max(highest, shells[n - 2] / lower) : highest;
}

/// A sigmoid from 1e-4 at no energy to 1/2 at the threshold, cut to 0 and 1 near its ends. The
/// threshold 0.5 10^(-1.8 n^(1/4)) and the other numbers are those fitted by Hennemann et al. 2021.
template <int n>
Pack blending_factor(const Pack &energy) {
  static const double threshold = 0.5 * std::pow(10., -1.8 * std::pow(n, 0.25));
  static const double sharpness = std::log(9999.);
  constexpr double negligible = 1e-3;
  const Pack share = select(isnan(energy), Pack(1.), energy); // an inadmissible stage has none
  const Pack factor = 1. / (1. + exp(sharpness * (1. - share / threshold)));
  return select(factor < negligible, Pack(0.), select(factor > 1 - negligible, Pack(1.), factor));
}

} // namespace

template <int dim>
ShockIndicator<dim>::ShockIndicator(const Space &space, const GhostExchange &ghosts, double maximum)
    : space_(space), ghosts_(ghosts), maximum_(maximum), raw_(space.topology().cells.size()),
      modes_(power(max_degree + 1, dim)) {}

template <int dim>
void ShockIndicator<dim>::update(const Conserved<dim> *u, WorkFilter wanted_batches) {
  for (const CellBatch &batch : space_.batches()) {
    if (!wanted_batches(&batch - space_.batches().data()))
      continue;
    const Pack factor = with_line_length(batch.degree + 1, [&](auto n) {
      return blending_factor<n.value>(high_mode_energy<dim, n.value>(
          reference_cell(dim, batch.degree), u + batch.first_node, modes_.data()));
    });
    for (int lane = 0; lane < batch.n_cells; ++lane)
      raw_[space_.cells_by_lane()[batch.first_cell + lane]] =
          std::min(maximum_, lane_of(factor, lane));
  }
  ghosts_.exchange_cell_values(raw_);
  smoothed_ = raw_;
  for (const InteriorFace &face : space_.topology().interior_faces) {
    const std::uint32_t first = face.first.cell, second = face.second.cell;
    smoothed_[first] = std::max(smoothed_[first], 0.5 * raw_[second]);
    smoothed_[second] = std::max(smoothed_[second], 0.5 * raw_[first]);
  }
}

template <int dim>
Pack ShockIndicator<dim>::of_batch(const CellBatch &batch) const {
  Pack factor(0.);
  for (int lane = 0; lane < batch.n_cells; ++lane)
    lane_of(factor, lane) = smoothed_[space_.cells_by_lane()[batch.first_cell + lane]];
  return factor;
}

template class ShockIndicator<1>;
template class ShockIndicator<2>;
template class ShockIndicator<3>;

} // namespace clausius
