#include <clausius/base/communicator.h>
#include <clausius/base/random.h>
#include <clausius/steady/invariants.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace clausius::steady {
namespace {

/// How far the trial states lie from the given one, relative to its size.
constexpr double disturbance = 0.05;

/// A total's rate of change, in the scaled units, that counts as round-off. That is 1e-16 or less,
/// while even a weak heat flux through a few faces of a large mesh gives 1e-10.
constexpr double negligible_rate = 1e-14;

double dot(const State &a, const State &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.);
}

/// Gram and Schmidt's step: adds the part of `vector` that is normal to an orthonormal basis, if it
/// is longer than `least`.
bool extend(std::vector<State> &basis, State vector, double least) {
  for (const State &unit : basis) {
    const double along = dot(unit, vector);
    for (std::size_t v = 0; v < vector.size(); ++v)
      vector[v] -= along * unit[v];
  }
  const double length = std::sqrt(dot(vector, vector));
  if (!(length > least))
    return false;
  for (double &entry : vector)
    entry /= length;
  basis.push_back(vector);
  return true;
}

/// For each variable, the integral of rate times size times value(node, variable).
template <typename Value>
std::vector<double> integrate(const ScaledEquations &equations, const Value &value) {
  const Unknowns &unknowns = equations.unknowns();
  std::vector<double> sums(unknowns.n_variables(), 0.);
  for (std::size_t cell = 0; cell < unknowns.space().n_cells(); ++cell)
    for (int v = 0; v < unknowns.n_variables(); ++v) {
      double sum = 0;
      for (std::size_t i = unknowns.first_node(cell), end = i + unknowns.n_nodes(cell); i < end;
           ++i)
        sum += unknowns.mass(i) * value(i, v);
      sums[v] += equations.rate(cell) * equations.size(cell, v) * sum;
    }
  return all_reduce(sums, MPI_SUM, unknowns.communicator());
}

/// du/dw c, with w the entropy variables. At equilibrium, a uniform change of w leads from one
/// steady state to the next. The matrix is symmetric and positive definite:
///   [rho, m, E;  m, m v + p I, m H;  E, m H, rho H^2 - c^2 p / (gamma - 1)],  H = (E + p) / rho.
State along_equilibria(const Gas &gas, int dim, const State &u, const State &c) {
  const Primitive node = to_primitive(gas, u);
  const double energy = u[4], p = node.pressure, enthalpy = (energy + p) / node.density;
  const double sound = sound_speed(gas, node);
  double velocity_part = 0;
  for (int d = 0; d < dim; ++d)
    velocity_part += node.velocity[d] * c[1 + d];
  State change{};
  change[0] = node.density * (c[0] + velocity_part) + energy * c[dim + 1];
  for (int d = 0; d < dim; ++d)
    change[1 + d] = u[1 + d] * (c[0] + velocity_part + enthalpy * c[dim + 1]) + p * c[1 + d];
  change[dim + 1] = energy * c[0] +
                    node.density * enthalpy * (velocity_part + enthalpy * c[dim + 1]) -
                    sound * sound * p / (gas.heat_capacity_ratio - 1) * c[dim + 1];
  return change;
}

} // namespace

Values disturbed(const ScaledEquations &equations, Values u, double amount, int seed) {
  const Unknowns &unknowns = equations.unknowns();
  const int n = unknowns.n_variables();
  for (std::size_t cell = 0; cell < unknowns.space().n_cells(); ++cell) {
    const CellKey &key = unknowns.space().cell(cell).key;
    const double of_cell =
        random_number({double(seed), double(key.tree), double(key.level), double(key.index[0]),
                       double(key.index[1]), double(key.index[2])});
    for (int i = 0; i < unknowns.n_nodes(cell); ++i) {
      const std::size_t node = unknowns.first_node(cell) + i;
      const auto draw = [&](int k) {
        return amount * (2 * random_number({of_cell, double(i), double(k)}) - 1);
      };
      Primitive state = to_primitive(equations.gas(), unknowns.state(u, node));
      const double sound = sound_speed(equations.gas(), state);
      state.density *= 1 + draw(0);
      state.pressure *= 1 + draw(n - 1);
      for (int d = 0; d < n - 2; ++d)
        state.velocity[d] += sound * draw(1 + d);
      const State moved = to_state(equations.gas(), state);
      for (int v = 0; v < n; ++v)
        u[node * n + v] = moved[state_component(n - 2, v)];
    }
  }
  return u;
}

/// The rates of the totals at a few trial states span a space. The invariants are normal to it.
Invariants::Invariants(ScaledEquations &equations, const Values &u) : equations_(equations) {
  const int n = equations.unknowns().n_variables();
  const std::vector<double> units = integrate(equations, [](std::size_t, int) { return 1.; });
  std::vector<State> basis;
  Values r;
  for (int trial = 0; trial < n + 2; ++trial) {
    equations.residual(disturbed(equations, u, disturbance, trial), r);
    const std::vector<double> rates =
        integrate(equations, [&](std::size_t node, int v) { return r[node * n + v]; });
    State scaled{};
    for (int v = 0; v < n; ++v) {
      if (!std::isfinite(rates[v]))
        return;
      // Exact zeros give exact invariants.
      scaled[v] = std::abs(rates[v]) > negligible_rate * units[v] ? rates[v] / units[v] : 0;
    }
    extend(basis, scaled, negligible_rate);
  }
  for (int v = 0; v < n; ++v) {
    State axis{};
    axis[v] = 1;
    // Of n unit vectors, one has at least 1 / sqrt(n) of its length along any direction.
    if (!extend(basis, axis, 0.4))
      continue;
    State &combination = combinations_.emplace_back();
    for (int w = 0; w < n; ++w)
      combination[w] = basis.back()[w] / units[w];
  }
}

std::vector<double> Invariants::totals(const double *x) const {
  const Unknowns &unknowns = equations_.unknowns();
  const int n = unknowns.n_variables();
  State sums{};
  for (std::size_t cell = 0; cell < unknowns.space().n_cells(); ++cell)
    for (int v = 0; v < n; ++v) {
      double sum = 0;
      for (std::size_t i = unknowns.first_node(cell), end = i + unknowns.n_nodes(cell); i < end;
           ++i)
        sum += unknowns.mass(i) * x[i * n + v];
      sums[v] += equations_.size(cell, v) * sum;
    }
  std::vector<double> totals;
  totals.reserve(combinations_.size());
  for (const State &combination : combinations_)
    totals.push_back(dot(combination, sums));
  return all_reduce(totals, MPI_SUM, unknowns.communicator());
}

void Invariants::linearize_at(const Values &u) {
  const Unknowns &unknowns = equations_.unknowns();
  const int n = unknowns.n_variables();
  directions_.assign(combinations_.size(), Values(empty() ? 0 : u.size()));
  for (std::size_t k = 0; k < combinations_.size(); ++k)
    for (std::size_t cell = 0; cell < unknowns.space().n_cells(); ++cell)
      for (std::size_t i = unknowns.first_node(cell), end = i + unknowns.n_nodes(cell); i < end;
           ++i) {
        const State change =
            along_equilibria(equations_.gas(), n - 2, unknowns.state(u, i), combinations_[k]);
        for (int v = 0; v < n; ++v)
          directions_[k][i * n + v] = change[v] / equations_.size(cell, v);
      }

  // Gauss and Jordan's elimination. The matrix of the totals is positive definite, as du/dw is.
  for (std::size_t k = 0; k < directions_.size(); ++k) {
    const double pivot = totals(directions_[k].data())[k];
    for (double &value : directions_[k])
      value /= pivot;
    for (std::size_t other = 0; other < directions_.size(); ++other)
      if (other != k) {
        const double share = totals(directions_[other].data())[k];
        for (std::size_t i = 0; i < u.size(); ++i)
          directions_[other][i] -= share * directions_[k][i];
      }
  }
}

std::vector<double> Invariants::split_off(double *x) const {
  if (empty())
    return {};
  std::vector<double> lambdas = totals(x);
  add(-1, lambdas, x);
  return lambdas;
}

void Invariants::add(double factor, const std::vector<double> &lambdas, double *x) const {
  for (std::size_t k = 0; k < lambdas.size(); ++k)
    for (std::size_t i = 0; i < directions_[k].size(); ++i)
      x[i] += factor * lambdas[k] * directions_[k][i];
}

} // namespace clausius::steady
