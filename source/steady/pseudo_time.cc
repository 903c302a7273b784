#include <clausius/base/communicator.h>
#include <clausius/steady/pseudo_time.h>

#include <algorithm>
#include <cmath>

// The constants of this file steer the path to the steady state, not the state itself. They were
// chosen by trial on the examples.

namespace clausius::steady {
namespace {

/// GMRES reduces the linear residual by the first. An update that misses the second is not tried.
constexpr double usual_reduction = 0.01, useless_reduction = 0.5;

/// A step that needs no more than this to reach the target aims a usual reduction beyond it. Slow
/// modes hide behind a small residual, and would drift if the state were marched.
constexpr double last_reduction = 3e-3;

/// No node loses more than this share of its density or pressure in a step.
constexpr double largest_loss = 0.5;

/// An update is halved while the residual of the implicit step exceeds the old residual by this
/// factor. Some growth must pass, since it rises and falls as a shock moves from node to node.
constexpr double allowed_growth = 1.5;

/// Shares of an update: below the first the step has failed, and below the second it was too long.
constexpr double least_length = 0.02, short_length = 0.3;

/// The preconditioner is built for no larger CFL number, which keeps it regular in a closed domain.
/// The second is for a careful solver, and the most that single precision holds. Beyond the third,
/// 1 / CFL is below the error of the differences.
constexpr double usual_built_cfl = 1e5, careful_built_cfl = 1e7, largest_cfl = 1e10;

/// A careful GMRES keeps this many vectors, as far as they fit in these bytes on each rank.
constexpr double careful_vectors = 400, careful_bytes = 256e6;

/// The preconditioner is built anew when the CFL number has moved by this factor, or when its age
/// has cost as many iterations of GMRES as building it does.
constexpr double tolerated_cfl_ratio = 30;
constexpr int iterations_per_build = 25;

/// The factor on the CFL number after a step that changed the residual by `reduction`.
double cfl_factor(double length, double reduction) {
  if (length == 0)
    return 0.1;
  if (length < 1)
    return length < short_length ? 0.5 : 1;
  return reduction < 1 ? std::clamp(1 / reduction, 3., 10.) : 1.5;
}

/// The share of the way from a to b on which the loss of density and pressure is allowed. The
/// pressure is concave in the state, so it lies above its chord.
double allowed_share(const Gas &gas, const State &a, State b) {
  const auto share = [](double from, double to) {
    return from - to > largest_loss * from ? largest_loss * from / (from - to) : 1;
  };
  const double for_density = share(a[0], b[0]);
  for (std::size_t v = 0; v < b.size(); ++v)
    b[v] = a[v] + for_density * (b[v] - a[v]);
  return for_density * share(to_primitive(gas, a).pressure, to_primitive(gas, b).pressure);
}

ScaledEquations &with_scales_of(const Values &u, ScaledEquations &equations) {
  equations.set_scales(u);
  return equations;
}

} // namespace

bool Iteration::is_settled() const {
  constexpr double large_cfl = 1e3, small_change = 3e-3;
  return length == 1 && cfl >= large_cfl && change < small_change;
}

PseudoTime::PseudoTime(ScaledEquations &equations, const Problem &problem, Values u, double cfl)
    : equations_(with_scales_of(u, equations)), u_(std::move(u)), invariants_(equations, u_),
      preconditioner_(equations, problem), cfl_(cfl) {}

/// With invariants, the unknown z is x plus the sum of lambda_k b_k, and the equations are
/// A x + sum of lambda_k b_k / CFL = r. That is close to A z, for which the preconditioner is made.
KrylovReport PseudoTime::solve(const Values &r, double reduction, Values &x) {
  Values kept(r.size());
  const auto matrix = [&](const double *z, double *product) {
    std::copy_n(z, kept.size(), kept.data());
    const std::vector<double> lambdas = invariants_.split_off(kept.data());
    equations_.multiply(kept.data(), product);
    const double shift = 1 / cfl_;
    for (std::size_t i = 0; i < kept.size(); ++i)
      product[i] += shift * kept[i];
    invariants_.add(1 / built_cfl_, lambdas, product);
  };
  const KrylovReport report = solve_by_gmres(
      matrix, [&](const double *b, double *z) { preconditioner_.solve(b, z); }, r, x, reduction,
      n_vectors_, equations_.unknowns().communicator());
  invariants_.split_off(x.data());
  return report;
}

/// At Mach numbers near 1e-4, as in natural convection, the slowest modes take 1e8 explicit steps.
/// They are lost in the round-off of one-sided differences, and in the restarts of GMRES.
void PseudoTime::become_careful() {
  const Unknowns &unknowns = equations_.unknowns();
  const double bytes =
      all_reduce(double(unknowns.size() * sizeof(double)), MPI_MAX, unknowns.communicator());
  n_vectors_ = std::max(n_vectors_, int(std::min(careful_vectors, careful_bytes / bytes)));
  equations_.use_central_differences();
  is_careful_ = is_outdated_ = true;
}

Values PseudoTime::moved(const Values &x, double length) const {
  const Unknowns &unknowns = equations_.unknowns();
  const int n = unknowns.n_variables();
  Values u = u_;
  for (std::size_t cell = 0; cell < unknowns.space().n_cells(); ++cell)
    for (std::size_t i = unknowns.first(cell), end = i + unknowns.size(cell); i < end; i += n)
      for (int v = 0; v < n; ++v)
        u[i + v] += length * equations_.size(cell, v) * x[i + v];
  return u;
}

double PseudoTime::positive_length(const Values &x) const {
  const Unknowns &unknowns = equations_.unknowns();
  const Values end = moved(x, 1);
  double length = 1;
  for (std::size_t node = 0; node < unknowns.space().n_nodes(); ++node)
    length = std::min(length, allowed_share(equations_.gas(), unknowns.state(u_, node),
                                            unknowns.state(end, node)));
  return all_reduce(length, MPI_MIN, unknowns.communicator());
}

/// Moves the state by as much of x as is safe. Returns the new residual over the old.
double PseudoTime::take_update(const Values &r, const Values &x, Iteration &iteration) {
  const double before = equations_.norm(r.data());
  Values trial;
  // NOLINTNEXTLINE(bugprone-float-loop-counter): halving is exact
  for (double length = positive_length(x); length > least_length; length /= 2) {
    Values u = moved(x, length);
    equations_.residual(u, trial);
    const double after = equations_.norm(trial.data());
    for (std::size_t i = 0; i < x.size(); ++i)
      trial[i] -= length * x[i] / cfl_;
    if (equations_.norm(trial.data()) <= allowed_growth * before) {
      u_ = std::move(u);
      iteration.length = length;
      iteration.change = length * equations_.norm(x.data());
      return before > 0 ? after / before : 0;
    }
  }
  return 1;
}

Iteration PseudoTime::step(double wanted_reduction) {
  const double wanted_cfl = std::min(cfl_, is_careful_ ? careful_built_cfl : usual_built_cfl);
  const bool builds = is_outdated_ || extra_iterations_ > iterations_per_build ||
                      wanted_cfl > tolerated_cfl_ratio * built_cfl_;
  if (builds)
    equations_.set_scales(u_);
  const Values r = equations_.linearize_at(u_);
  invariants_.linearize_at(u_);
  if (builds) {
    built_cfl_ = wanted_cfl;
    preconditioner_.build(1 / built_cfl_);
  }

  Values x;
  const double reduction =
      usual_reduction * (wanted_reduction > last_reduction ? std::min(wanted_reduction, 1.) : 1);
  const KrylovReport linear = solve(r, reduction, x);
  if (builds) {
    fresh_iterations_ = linear.iterations;
    extra_iterations_ = 0;
  }
  extra_iterations_ += std::max(0, linear.iterations - fresh_iterations_);

  Iteration iteration{cfl_, linear.iterations};
  const double progress = linear.reduction < useless_reduction ? take_update(r, x, iteration) : 1;
  is_outdated_ = iteration.length < short_length;
  if (!is_careful_ && linear.iterations > krylov_vectors && cfl_ >= usual_built_cfl)
    become_careful();
  // A shorter step makes the linear system easier, but a new preconditioner may be all it needs.
  double factor = cfl_factor(iteration.length, progress);
  if (!(linear.reduction <= reduction))
    factor = builds ? std::min(factor, 0.5) : 1;
  // After a setback, come down at once to where the CFL number matters.
  cfl_ = std::min(factor * (factor < 1 ? wanted_cfl : cfl_), largest_cfl);
  return iteration;
}

} // namespace clausius::steady
