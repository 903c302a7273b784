#include "lane_positions.h"

#include <clausius/operators/sources.h>
#include <clausius/sources/source.h>
#include <clausius/space/reference_cell.h>

#include <algorithm>

namespace clausius {
namespace {

constexpr std::size_t n_totals = std::tuple_size_v<State>;

/// Padding lanes repeat the last cell.
std::vector<Packs<3>> node_positions(const Space &space, const CellBatch &batch) {
  return positions_by_lane([&](int lane) {
    const Cell &cell =
        space.cell(space.cells_by_lane()[batch.first_cell + std::min(lane, batch.n_cells - 1)]);
    return map_at_nodes(space.mesh(), cell.key, cell.degree);
  });
}

bool is_always_zero(const Field &field, const FieldStore::Positions &positions) {
  if (!field.is_steady)
    return false;
  FieldStore::Room room;
  const std::vector<Field> alone{field};
  const FieldStore store(alone, positions);
  const PackView values = *store.at(0, room);
  return values.stride == 0 && std::all_of(values.first, values.first + field.n_components,
                                           [](const Pack &value) { return all(value == 0.); });
}

State as_state(const std::vector<double> &totals) {
  State state{};
  std::copy(totals.begin(), totals.end(), state.begin());
  return state;
}

} // namespace

class Sources::Stage final : public SourceStage {
public:
  Stage(const Sources &owner, std::size_t index, const double *u, const BoundaryRates &boundaries)
      : owner_(owner), index_(index), u_(u), boundaries_(boundaries) {}

  double time() const override { return owner_.time_; }
  double volume() const override { return owner_.volume_; }

  std::vector<double>
  integrate(int count, const std::function<void(SourceNodes, Pack *)> &add) const override {
    ExactSums sums(count);
    owner_.sum_over_cells(u_, count, sums, [&](std::size_t batch, SourceNodes nodes, Pack *cells) {
      for (const Part &part : owner_.parts_[batch])
        if (part.index == index_) {
          nodes.fields = part.fields.at(time(), owner_.room_);
          add(nodes, cells);
        }
    });
    return sums.totals(owner_.space_.communicator());
  }

  State total_rates() const override {
    ExactSums sums(n_totals);
    boundaries_(sums);
    if (index_ > 0)
      owner_.sum_over_cells(u_, n_totals, sums,
                            [&](std::size_t batch, SourceNodes nodes, Pack *to) {
                              add_earlier_sources(batch, nodes, to);
                            });
    return as_state(sums.totals(owner_.space_.communicator()));
  }

private:
  void add_earlier_sources(std::size_t batch, SourceNodes nodes, Pack *totals) const {
    for (const Part &part : owner_.parts_[batch])
      if (part.index < index_) {
        nodes.fields = part.fields.at(time(), owner_.room_);
        part.source->add(nodes);
      }
    for (int i = 0; i < nodes.count; ++i)
      for (int v = 0; v < nodes.dim + 2; ++v)
        totals[state_component(nodes.dim, v)] += nodes.residuals[i * (nodes.dim + 2) + v];
  }

  const Sources &owner_;
  std::size_t index_;
  const double *u_;
  const BoundaryRates &boundaries_;
};

Sources::Sources(const Space &space, const Metrics &metrics, const Problem &problem)
    : space_(space), metrics_(metrics), problem_(problem), gas_(problem.gas) {
  if (problem.sources.empty())
    return;
  parts_.resize(space.batches().size());
  ExactSums volume(1);
  for (std::size_t batch = 0; batch < parts_.size(); ++batch) {
    set_parts(batch);
    const SourceNodes nodes = nodes_of(batch, 0, nullptr, nullptr);
    Pack cells(0.);
    for (int i = 0; i < nodes.count; ++i)
      cells += nodes.volume(i);
    for (int lane = 0; lane < space.batches()[batch].n_cells; ++lane)
      volume.add(0, lane_of(cells, lane));
  }
  volume_ = volume.totals(space.communicator())[0];
}

void Sources::set_parts(std::size_t batch) {
  std::vector<Packs<3>> known;
  const FieldStore::Positions positions = [&]() -> const std::vector<Packs<3>> & {
    if (known.empty())
      known = node_positions(space_, space_.batches()[batch]);
    return known;
  };
  for (std::size_t index = 0; index < problem_.sources.size(); ++index) {
    const Source &source = *problem_.sources[index];
    if (!source.vanishes_with_first_field || !is_always_zero(source.fields.at(0), positions))
      parts_[batch].push_back({&source, index, {source.fields, positions}});
  }
}

SourceNodes Sources::nodes_of(std::size_t batch, double time, const Pack *states,
                              Pack *residuals) const {
  const int dim = space_.dim();
  const ReferenceCell &reference = reference_cell(dim, space_.batches()[batch].degree);
  const PackView jacobians{metrics_.of_cells(batch), space_.mesh().cartesian ? 0 : 1 + dim * dim};
  return {dim,
          reference.n_nodes,
          time,
          gas_,
          problem_.gas.gas_constant,
          nullptr,
          states,
          jacobians,
          reference.weights.data(),
          residuals};
}

void Sources::sum_over_cells(
    const double *u, std::size_t count, ExactSums &sums,
    const std::function<void(std::size_t, SourceNodes, Pack *)> &add) const {
  std::vector<Pack> states, residuals, cells;
  for (std::size_t b = 0; b < space_.batches().size(); ++b) {
    const CellBatch &batch = space_.batches()[b];
    states.resize(batch.n_nodes * (space_.dim() + 3));
    for_each_axis<3>([&](auto axis) {
      constexpr int dim = axis.value + 1;
      for (int i = 0; i < batch.n_nodes && dim == space_.dim(); ++i)
        assign(as_packs<NodeState<dim>>(as_doubles(states.data()))[i],
               node_state<dim>(gas_, as_packs<Conserved<dim>>(u)[batch.first_node + i]));
    });
    residuals.assign(batch.n_nodes * space_.n_variables(), Pack(0.));
    cells.assign(count, Pack(0.));
    add(b, nodes_of(b, time_, states.data(), residuals.data()), cells.data());
    for (std::size_t k = 0; k < count; ++k)
      for (int lane = 0; lane < batch.n_cells; ++lane)
        sums.add(k, lane_of(cells[k], lane));
  }
}

void Sources::begin_stage(double time, const double *u, const BoundaryRates &boundary_rates) {
  time_ = time;
  for (std::size_t index = 0; index < problem_.sources.size() && !is_held_; ++index)
    problem_.sources[index]->begin_stage(Stage(*this, index, u, boundary_rates));
}

bool Sources::bring_entropy(std::size_t batch) const {
  return act_on(batch) && std::any_of(parts_[batch].begin(), parts_[batch].end(),
                                      [](const Part &part) { return !part.source->is_force; });
}

void Sources::add(std::size_t batch, const Pack *states, Pack *residuals) const {
  SourceNodes nodes = nodes_of(batch, time_, states, residuals);
  for (const Part &part : parts_[batch]) {
    nodes.fields = part.fields.at(time_, room_);
    part.source->add(nodes);
  }
}

Pack Sources::stiffness(std::size_t batch, double time, const Pack *states) const {
  SourceNodes nodes = nodes_of(batch, time, states, nullptr);
  Pack sum(0.);
  for (const Part &part : parts_[batch]) {
    nodes.fields = part.fields.at(time, room_);
    const Pack rate = part.source->stiffness(nodes);
    // Data without a value stop the run in the next stage.
    sum += select(rate < HUGE_VAL, rate, Pack(0.));
  }
  return sum;
}

void Sources::prepare(double *u) const {
  if (problem_.sources.empty())
    return;
  ExactSums sums(n_totals);
  sum_over_cells(u, n_totals, sums, [&](std::size_t batch, SourceNodes nodes, Pack *cells) {
    const Pack *values =
        as_packs<Pack>(u) + space_.batches()[batch].first_node * space_.n_variables();
    for (int i = 0; i < nodes.count; ++i)
      for (int v = 0; v < nodes.dim + 2; ++v)
        cells[state_component(nodes.dim, v)] += nodes.volume(i) * *values++;
  });
  const State totals = as_state(sums.totals(space_.communicator()));
  for (std::size_t cell = 0; cell < space_.n_cells(); ++cell) {
    std::vector<State> states = space_.read_cell(u, cell);
    for (State &state : states) {
      const Primitive before = to_primitive(problem_.gas, state);
      Primitive after = before;
      for (const auto &source : problem_.sources)
        source->prepare(totals, after);
      // The way there and back is not exact.
      if (after.density != before.density || after.velocity != before.velocity ||
          after.pressure != before.pressure)
        state = to_state(problem_.gas, after);
    }
    space_.write_cell(u, cell, states);
  }
}

} // namespace clausius
