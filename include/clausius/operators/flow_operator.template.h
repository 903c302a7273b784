#pragma once

#include <clausius/operators/flow_operator.h>
#include <clausius/space/mortar_geometry.h>

// The set-up of a FlowOperator, and its right-hand side.

namespace clausius {

/// Sets the nodes' states, and their residuals to zero.
template <int dim>
CLAUSIUS_KERNEL StateRange load_cells(const IdealGas gas, int n_nodes, const Conserved<dim> *u,
                                      NodeState<dim> *__restrict nodes,
                                      Conserved<dim> *__restrict residual) {
  StateRange range;
  for (int i = 0; i < n_nodes; ++i) {
    const NodeState<dim> state = node_state<dim>(gas, u[i]);
    range.include(state);
    assign(nodes[i], state);
    assign(residual[i], zeros<dim + 2>());
  }
  return range;
}

template <typename Cells>
FlowOperator<Cells>::FlowOperator(const Space &space, Problem problem)
    : space_(space), problem_(std::move(problem)), scheme_(problem_), ghosts_(space),
      plan_(space, ghosts_), metrics_(space), mortars_(space, plan_, scheme_),
      boundaries_(space, plan_, problem_), sources_(space, metrics_, problem_),
      indicator_(space, ghosts_, problem_.scheme.maximum_blending),
      penalties_(plan_.batch_faces.size(), Pack(0.)), ghost_solution_(ghosts_.n_ghost_nodes()) {
  constexpr std::size_t node_size = (dim + 2) * n_lanes;
  for (const CellBatch &batch : space.batches())
    blocks_.push_back({batch.first_node * node_size, (batch.first_node + batch.n_nodes) * node_size,
                       batch.first_cell, static_cast<std::size_t>(batch.n_cells)});
  data_.shared_fluxes.assign(plan_.n_shared_nodes, zeros<dim + 2>());
  data_.external_residuals.assign(plan_.n_external_nodes, zeros<dim + 2>());
  if (scheme_.is_viscous) {
    data_.external_lifts.assign(plan_.n_external_nodes, zero_gradient<dim>());
    schedule_ = ViscousSchedule(space, plan_);
    viscous_flux_.reset(new ViscousFlux<dim>[space.n_batched_nodes()]);
    ghost_viscous_flux_.resize(ghosts_.n_ghost_nodes());
    data_.viscous_flux = {viscous_flux_.get(), ghost_viscous_flux_.data()};
    set_penalties();
  }
}

template <typename Cells>
void FlowOperator<Cells>::set_penalties() {
  for (const InteriorFace &face : space_.topology().interior_faces) {
    // The mean of both sides, since which is first may depend on the numbering of the cells alone.
    const int degree = mortar_degree(space_, face);
    const double strength = 0.5 * (penalty_strength(scheme_, space_, face.first, degree) +
                                   penalty_strength(scheme_, space_, face.second, degree));
    for (const Side &side : {face.first, face.second})
      if (side.cell < space_.n_cells()) {
        const CellSlot &slot = space_.slot(side.cell);
        lane_of(penalties_[slot.batch * 2 * dim + side.face], slot.lane) = strength;
      }
  }
}

template <typename Cells>
void FlowOperator<Cells>::count_batch() {
  constexpr unsigned batches_between_polls = 16;
  if (n_batches_done_++ % batches_between_polls == 0)
    ghosts_.progress();
}

/// Leaves the last ghost exchange under way.
template <typename Cells>
void FlowOperator<Cells>::begin_evaluation(double t, const double *u, int least_count) {
  selection_.select(least_count);
  data_.solution = {as_packs<Conserved<dim>>(u), ghost_solution_.data()};
  ghosts_.start(data_.solution.owned, selection_.least_changed_count());
  boundaries_.apply_conditions(t, data_, selection_.halo_boundaries());
  if (captures_shocks() && !held_blending_)
    indicator_.update(data_.solution.owned, selection_.halo_batches());
  if (scheme_.is_viscous) {
    boundaries_.set_lifts(data_);
    set_early_viscous_fluxes(false);
    ghosts_.finish(ghost_solution_);
    set_early_viscous_fluxes(true);
    ghosts_.start(viscous_flux_.get(), least_count);
  }
}

template <typename Cells>
void FlowOperator<Cells>::finish_exchange() {
  if (scheme_.is_viscous)
    ghosts_.finish(ghost_viscous_flux_);
  else
    ghosts_.finish(ghost_solution_);
}

template <typename Cells>
void FlowOperator<Cells>::set_early_viscous_fluxes(bool coupled) {
  mortars_.set_lifts(coupled, selection_.halo_mortars(), data_);
  set_viscous_fluxes(schedule_.early(coupled));
}

template <typename Cells>
void FlowOperator<Cells>::set_viscous_fluxes(const std::vector<std::uint32_t> &batches) {
  for (const std::size_t batch : batches)
    if (selection_.halo_batches()(batch)) {
      count_batch();
      viscous_kernel_(scheme_, cells_of(batch), &plan_.batch_faces[batch * 2 * dim], data_,
                      data_.solution.owned + space_.batches()[batch].first_node,
                      &viscous_flux_[schedule_.first_node(batch)]);
    }
}

template <typename Cells>
void FlowOperator<Cells>::evaluate(double t, const double *u, bool with_rates, const Sink &sink) {
  begin_evaluation(t, u);
  entropy_supply_ = boundaries_.set_residuals(data_, with_rates);
  sources_.begin_stage(t, u, [&](ExactSums &sums) { boundaries_.add_total_rates(data_, sums); });
  sweep(with_rates, sink);
}

/// Sources keep the sums over the domain of the last whole evaluation. An error of order dt in a
/// partial stage reaches the new state at order dt^6.
template <typename Cells>
void FlowOperator<Cells>::evaluate_partly(double t, const double *u, int least_count,
                                          const Sink &sink) {
  begin_evaluation(t, u, least_count);
  boundaries_.set_residuals(data_, false);
  sources_.set_time(t);
  sweep(false, sink);
}

template <typename Cells>
void FlowOperator<Cells>::sweep(bool with_rates, const Sink &sink) {
  for (const bool coupled : {false, true}) {
    if (coupled)
      finish_exchange();
    mortars_.set_residuals(coupled, selection_.mortars(), data_);
    const std::size_t end = coupled ? blocks_.size() : space_.first_coupled_batch();
    for (std::size_t batch = coupled ? space_.first_coupled_batch() : 0; batch < end; ++batch) {
      if (scheme_.is_viscous)
        set_viscous_fluxes(schedule_.due(batch));
      if (selection_.batches()(batch)) {
        count_batch();
        evaluate_batch(batch, with_rates, sink);
      }
    }
  }
}

/// What a batch reads after its volume terms, and the next batch at its start.
template <typename Cells>
Prefetcher FlowOperator<Cells>::needed_soon(std::size_t index) const {
  constexpr bool is_curved = std::is_same_v<Cells, CurvedCells<dim>>;
  // A smaller solution stays in the last cache with its stage vectors. In a larger one, the faces
  // of later batches come from the main memory, unless the viscous fluxes have just read them.
  constexpr std::size_t cached_bytes = 4 << 20;
  Prefetcher ahead;
  const std::vector<CellBatch> &batches = space_.batches();
  const auto add_cells = [&](std::size_t batch) {
    ahead.add(data_.solution.owned + batches[batch].first_node, batches[batch].n_nodes);
    if constexpr (is_curved)
      ahead.add(metrics_.of_cells(batch), (1 + dim * dim) * batches[batch].n_nodes);
  };
  const int n_points = power(batches[index].degree + 1, dim - 1);
  const auto add_later_neighbors = [&](const Traces &neighbors) {
    std::size_t last = batches[index].first_node;
    for (const Trace &trace : neighbors)
      if (!trace.is_ghost && trace.first_node > last) {
        last = trace.first_node;
        ahead.add(data_.solution.owned + last, n_points, face_node_table()[trace.row].data());
      }
  };
  if constexpr (is_curved)
    ahead.add(metrics_.of_faces(index), 2 * dim * dim * n_points);
  if (scheme_.is_viscous)
    ahead.add(&viscous_flux_[schedule_.first_node(index)], batches[index].n_nodes);
  else if (space_.size() * sizeof(double) > cached_bytes)
    for (int face = 0; face < 2 * dim; ++face)
      add_later_neighbors(plan_.batch_faces[index * 2 * dim + face].neighbors);
  if (index + 1 < batches.size()) {
    if (scheme_.is_viscous)
      for (const std::size_t batch : schedule_.due(index + 1))
        add_cells(batch);
    add_cells(index + 1);
  }
  return ahead;
}

template <typename Cells>
void FlowOperator<Cells>::evaluate_batch(std::size_t index, bool with_rates, const Sink &sink) {
  const CellBatch batch = space_.batches()[index];
  const Cells cells = cells_of(index);
  const IdealGas gas = scheme_.gas;
  const Conserved<dim> *u = data_.solution.owned + batch.first_node;
  const ViscousFlux<dim> *viscous_flux =
      scheme_.is_viscous ? &viscous_flux_[schedule_.first_node(index)] : nullptr;

  const StateRange range = load_cells<dim>(gas, batch.n_nodes, u, nodes_.data(), residual_.data());
  add_volume_terms(problem_.scheme.volume_flux, range.is_narrow(), gas, cells, nodes_.data(),
                   residual_.data(), needed_soon(index));
  if (captures_shocks())
    blending_.remember_high_order(residual_.data(), batch.n_nodes);
  for_each_axis<dim>([&](auto axis) {
    for (const int turn : {0, 1}) {
      const int side = face_in_turn(turn);
      const std::size_t face = (index * dim + axis.value) * 2 + side;
      add_face_terms<axis.value>(
          scheme_, cells,
          FaceView<dim>{plan_.batch_faces[face], side, nodes_.data(), viscous_flux,
                        scheme_.is_viscous ? &schedule_.neighbors(face) : nullptr,
                        &penalties_[face], selection_.shared_faces()(face)},
          data_, residual_.data());
    }
  });
  if (scheme_.is_viscous)
    add_viscous_volume_terms(cells, viscous_flux, residual_.data());
  std::optional<Pack> rates =
      sources_.act_on(index) ? add_sources(index, with_rates) : std::nullopt;
  if (captures_shocks()) {
    blend(index);
    rates.reset();
  }

  const Pack is_cell = select(range.is_admissible(), first_lanes(batch.n_cells), Pack(NAN));
  if (with_rates && !rates)
    rates = divide_by_mass<true>(gas, cells, is_cell, nodes_.data(), residual_.data());
  else
    divide_by_mass<false>(gas, cells, is_cell, nodes_.data(), residual_.data());
  sink(index, as_doubles(residual_.data()), with_rates ? as_doubles(&*rates) : nullptr);
}

/// Returns the cells' entropy rates, if it had to find them to tell what the sources bring.
template <typename Cells>
std::optional<Pack> FlowOperator<Cells>::add_sources(std::size_t index, bool with_rates) {
  const CellBatch &batch = space_.batches()[index];
  const auto add = [&] { sources_.add(index, &nodes_[0].density, residual_[0].data()); };
  if (!with_rates || !sources_.bring_entropy(index)) {
    add();
    return std::nullopt;
  }
  const EntropyRate<dim> rate(scheme_.gas, batch.n_nodes, nodes_.data());
  const Pack before = rate(residual_.data());
  add();
  const Pack after = rate(residual_.data());
  entropy_supply_ += lane_sum(select(first_lanes(batch.n_cells) > 0., after - before, Pack(0.)));
  return after;
}

template <typename Cells>
void FlowOperator<Cells>::blend(std::size_t index) {
  const CellBatch &batch = space_.batches()[index];
  Scheme scheme = problem_.scheme;
  scheme.positivity = scheme.positivity && !held_blending_;
  Pack least = held_blending_ ? Pack(0.) : indicator_.of_batch(batch);
  for (int lane = 0; lane < batch.n_cells && held_blending_; ++lane)
    lane_of(least, lane) = (*held_blending_)[space_.cells_by_lane()[batch.first_cell + lane]];
  blending_factor_ =
      blending_.blend(scheme, scheme_.gas, cells_of(index), least, nodes_.data(), residual_.data());
}

} // namespace clausius
