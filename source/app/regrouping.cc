#include <clausius/app/regrouping.h>
#include <clausius/base/communicator.h>
#include <clausius/base/simd.h>
#include <clausius/space/migration.h>
#include <clausius/space/stage_balance.h>

#include <algorithm>
#include <utility>

namespace clausius {
namespace {

constexpr std::uint64_t steps_between_checks = 100;
constexpr double rebuilding_cost = 60; ///< of a space and its operator, in evaluations

/// A step that takes this many times as long as it could is worth mending.
constexpr double notable = 1.08;

/// Leaving the forest's partition lengthens the borders between the ranks, so it must gain more.
constexpr double notable_imbalance = 1.15;

/// A cell's group is its count times this, plus the highest count among it and its neighbours. So
/// the cells whose viscous fluxes an early stage needs share batches too.
constexpr int count_factor = 256;

std::vector<int> groups_of(const PlacedSolution &solution, const Semidiscretization &equations) {
  const std::vector<int> counts = multirate_outlook(equations, solution.values).counts;
  std::vector<double> halo(counts.begin(), counts.end());
  equations.spread(halo);
  std::vector<int> groups(counts.size());
  for (std::size_t i = 0; i < counts.size(); ++i)
    groups[solution.space.cells_by_lane()[i]] = counts[i] * count_factor + int(halo[i]);
  return groups;
}

std::vector<int> counts_of(std::vector<int> groups) {
  for (int &group : groups)
    group /= count_factor;
  return groups;
}

std::vector<CellSolution> read_cells(const PlacedSolution &solution) {
  const Space &space = solution.space;
  std::vector<CellSolution> cells;
  cells.reserve(space.n_cells());
  for (std::size_t c = 0; c < space.n_cells(); ++c)
    cells.push_back(
        {space.cell(c), space.read_cell(solution.values, c), solution.extras.of_cell(c)});
  return cells;
}

/// While cells move, the last of their extras is their group.
std::vector<int> carried_groups(const std::vector<CellSolution> &cells) {
  std::vector<int> groups;
  groups.reserve(cells.size());
  for (const CellSolution &cell : cells)
    groups.push_back(static_cast<int>(cell.extras.back()));
  return groups;
}

} // namespace

Regrouping::Regrouping(std::uint64_t adaptation_interval)
    : horizon_(adaptation_interval > 0 ? std::min(adaptation_interval, steps_between_checks)
                                       : steps_between_checks) {}

bool Regrouping::is_due(std::uint64_t steps, int stages) const {
  // With fewer, the cells' stages differ too little to matter.
  constexpr int least_stages = 8;
  return stages >= least_stages && steps >= next_check_;
}

std::optional<Remeshed> Regrouping::regroup(const Forest &forest, const PlacedSolution &solution,
                                            const Semidiscretization &equations,
                                            std::uint64_t steps) {
  next_check_ = steps + steps_between_checks;
  const std::vector<int> groups = groups_of(solution, equations);
  const StepTime time = step_time(solution.space, counts_of(groups));
  const double attainable = attained_ * time.ideal;
  if (time.batches < notable * attainable ||
      (time.batches - attainable) * double(horizon_) < rebuilding_cost * time.stage)
    return std::nullopt;

  const int dim = forest.mesh().dim;
  std::vector<CellSolution> cells = read_cells(solution);
  for (std::size_t c = 0; c < cells.size(); ++c)
    cells[c].extras.push_back(groups[c]);
  if (is_away_)
    cells = migrate(dim, std::move(cells), forest.partition(), forest.communicator());
  const Space home(forest.mesh(), is_away_ ? forest.topology() : solution.space.topology(),
                   forest.communicator());
  const std::vector<int> counts = counts_of(carried_groups(cells));
  is_away_ = step_time(home, counts).owners > notable_imbalance * time.ideal;

  Remeshed result{home.topology(), {}};
  if (is_away_) {
    const std::vector<int> owners = share_stages(home, forest.partition(), counts);
    for (std::size_t c = 0; c < cells.size(); ++c)
      cells[c].cell.owner = owners[c];
    cells = migrate_to_owners(dim, std::move(cells), forest.communicator());
    result.topology = with_owners(home, owners);
  }
  groups_ = carried_groups(cells);
  for (CellSolution &cell : cells) {
    cell.extras.pop_back();
    result.states.push_back(std::move(cell.states));
    result.extras.push_back(std::move(cell.extras));
  }
  return result;
}

std::unique_ptr<Space> Regrouping::make_space(const CoarseMesh &mesh, Topology topology,
                                              MPI_Comm communicator) {
  if (groups_) {
    auto space = std::make_unique<Space>(mesh, std::move(topology), communicator, *groups_);
    const StepTime time = step_time(*space, counts_of(std::move(*groups_)));
    attained_ = time.batches / time.ideal;
    groups_.reset();
    return space;
  }
  is_away_ = false;
  next_check_ = 0;
  // Until the stages are known, the levels are the best guess.
  std::vector<int> levels;
  levels.reserve(topology.n_owned);
  for (std::size_t c = 0; c < topology.n_owned; ++c)
    levels.push_back(static_cast<int>(topology.cells[c].key.level));
  return std::make_unique<Space>(mesh, std::move(topology), communicator, levels);
}

void Regrouping::at_home(const Forest &forest, const PlacedSolution &solution,
                         const std::function<void(const PlacedSolution &)> &use) const {
  if (!is_away_)
    return use(solution);
  std::vector<CellSolution> cells =
      migrate(forest.mesh().dim, read_cells(solution), forest.partition(), forest.communicator());
  const Space home(forest.mesh(), forest.topology(), forest.communicator());
  std::vector<Pack> values(home.size() / n_lanes);
  for (std::size_t c = 0; c < cells.size(); ++c)
    home.write_cell(as_doubles(values.data()), c, std::exchange(cells[c].states, {}));
  const auto read_extras = [&](std::size_t c) { return cells[c].extras; };
  use({home, as_doubles(values.data()), {solution.extras.names, read_extras}});
}

} // namespace clausius
