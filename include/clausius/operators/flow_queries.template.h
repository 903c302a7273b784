#pragma once

#include <clausius/operators/flow_operator.h>
#include <clausius/operators/multirate_limits.h>

// What a FlowOperator tells about a state, besides its right-hand side.

namespace clausius {

template <typename Cells>
void FlowOperator<Cells>::entropies(std::size_t block, const double *values, double *eta) const {
  const Pack entropy = cell_entropy(scheme_.gas, cells_of(block), as_packs<Conserved<dim>>(values));
  for (std::size_t lane = 0; lane < blocks_[block].n_entropies; ++lane)
    eta[lane] = lane_of(entropy, lane);
}

template <typename Cells>
double FlowOperator<Cells>::inspect(std::size_t block, const double *values, double *eta,
                                    double *scale, double *totals) const {
  std::array<double, n_lanes> rates;
  return inspect_each(block, values, eta, scale, totals, rates.data());
}

template <typename Cells>
double FlowOperator<Cells>::inspect_each(std::size_t block, const double *values, double *eta,
                                         double *scale, double *totals, double *rates) const {
  std::array<NodeState<dim>, power(max_degree + 1, dim)> states;
  const bool has_sources = sources_.act_on(block);
  const Cells cells = cells_of(block);
  const int degree = cells.reference.degree;
  CellReport report = inspect_cells(scheme_, cells, as_packs<Conserved<dim>>(values),
                                    has_sources || captures_shocks() ? states.data() : nullptr);
  if (captures_shocks())
    report.rate += convection_radius(scheme_, dim, degree) *
                   standing_shock_rate(scheme_.gas, cells, states.data());
  if (has_sources)
    report.rate += sources_.stiffness(block, inspection_time_, &states[0].density);
  const double margin = spectrum() == Spectrum::upwind ? upwind_margin(scheme_, degree) : 1;
  double rate = 0;
  for (std::size_t lane = 0; lane < blocks_[block].n_entropies; ++lane) {
    eta[lane] = lane_of(report.entropy, lane);
    scale[lane] = lane_of(report.entropy_scale, lane);
    rate = std::max(rate, lane_of(report.rate, lane));
    rates[lane] = margin * lane_of(report.rate, lane);
    for (std::size_t k = 0; k < total::count; ++k)
      totals[k] += lane_of(report.totals[k], lane);
  }
  return rate;
}

/// The sink is under way, so the room for one batch still holds this one.
template <typename Cells>
double FlowOperator<Cells>::linear_step(std::size_t block, const double * /*values*/,
                                        const double *f) const {
  const Pack rates = nonlinear_rate(scheme_, cells_of(block), nodes_.data(),
                                    as_packs<Conserved<dim>>(f), blending_factor_);
  double rate = 0;
  for (std::size_t lane = 0; lane < blocks_[block].n_entropies; ++lane)
    rate = std::max(rate, lane_of(rates, lane));
  return rate > 0 ? 1 / rate : HUGE_VAL;
}

template <typename Cells>
std::vector<BoundaryLoad> FlowOperator<Cells>::boundary_loads(double t, const double *u) {
  begin_evaluation(t, u);
  finish_exchange();
  std::vector<BoundaryLoad> loads = boundaries_.loads(data_);
  MPI_Allreduce(MPI_IN_PLACE, loads.data(), loads.size() * sizeof(BoundaryLoad) / sizeof(double),
                MPI_DOUBLE, MPI_SUM, space_.communicator());
  return loads;
}

template <typename Cells>
std::vector<BoundaryNode> FlowOperator<Cells>::boundary_nodes(double t, const double *u) {
  begin_evaluation(t, u);
  finish_exchange();
  return boundaries_.nodes(data_);
}

template <typename Cells>
std::vector<double> FlowOperator<Cells>::blending_factors(double t, const double *u) {
  std::vector<double> factors(space_.n_cells(), 0.);
  if (captures_shocks())
    evaluate(t, u, false, [&](std::size_t block, const double * /*f*/, const double * /*rates*/) {
      for (std::size_t lane = 0; lane < blocks_[block].n_entropies; ++lane)
        factors[space_.cells_by_lane()[blocks_[block].first_entropy + lane]] =
            lane_of(blending_factor_, lane);
    });
  return factors;
}

} // namespace clausius
