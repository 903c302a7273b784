#include <clausius/base/points.h>
#include <clausius/sources/source.h>

#include <cmath>

// With M the total mass and P the total momentum, the force f keeps P - U M as it is:
//   f volume = U dM/dt - dP/dt, with the rates that boundaries and other sources bring.
// That combination is linear in the state, so every Runge-Kutta step keeps it to round-off, relaxed
// or not. A run starts with it at zero.

namespace clausius {
namespace {

constexpr const char *entry = "Bulk velocity";

using points::difference, points::dot, points::length, points::moved;

class BulkVelocity final : public Source {
public:
  explicit BulkVelocity(const PartInput &input) {
    is_force = true;
    const std::vector<Expression> components = input.expressions(entry, input.dim);
    velocity_ = evaluate(components, {});
    for (const Expression &component : components)
      if (!component.is_constant() || !std::isfinite(length(velocity_)))
        throw input.error(entry, "This cannot vary in space or time. Give finite numbers.");
    // Gram and Schmidt. The periods of a mesh file have about this relative error.
    constexpr double tolerance = 1e-6;
    for (const Point &period : input.periods)
      if (const Point rest = difference(period, periodic_part(period));
          length(rest) > tolerance * length(period))
        axes_.push_back(moved({}, rest, 1 / length(rest)));
    if (axes_.empty())
      throw input.error(entry, "The mesh has no periodic direction. Make it periodic, or drive "
                               "the flow with an inlet.");
    if (length(difference(velocity_, periodic_part(velocity_))) > tolerance * length(velocity_))
      throw input.error(entry,
                        "This has a part along which the mesh is not periodic. Set it to 0.");
  }

  void begin_stage(const SourceStage &stage) override {
    force_ = moved({}, surplus(stage.total_rates()), -1 / stage.volume());
  }

  CLAUSIUS_KERNEL void add(SourceNodes given) const override {
    const Packs<3> force{Pack(force_[0]), Pack(force_[1]), Pack(force_[2])};
    unrolled(given, [&](const SourceNodes nodes) {
      for (int i = 0; i < nodes.count; ++i)
        nodes.add_force(i, force);
    });
  }

  Pack stiffness(SourceNodes /*nodes*/) const override { return 0.; }

  /// Shifts all velocities alike, as the force would in an instant. A restart finds no more than
  /// round-off to shift, and must leave that to repeat the run exactly.
  void prepare(const State &totals, Primitive &state) const override {
    constexpr double round_off = 1e-12;
    const Point excess = surplus(totals);
    if (length(excess) > round_off * std::sqrt(totals[0]) * std::sqrt(totals[4]))
      state.velocity = moved(state.velocity, excess, -1 / totals[0]);
  }

private:
  Point periodic_part(const Point &vector) const {
    Point part{};
    for (const Point &axis : axes_)
      part = moved(part, axis, dot(vector, axis));
    return part;
  }

  /// P - U M along the periodic directions.
  Point surplus(const State &totals) const {
    return periodic_part(moved({totals[1], totals[2], totals[3]}, velocity_, -totals[0]));
  }

  Point velocity_{};
  std::vector<Point> axes_; ///< orthonormal; they span the periods
  Point force_{};           ///< per volume
};

} // namespace

SourceType bulk_velocity() {
  return {"bulk velocity",
          {{entry, "A uniform force, with its work, holds total momentum over total mass at this "
                   "value in the periodic directions: a number for each direction, separated by "
                   "';'. The initial velocity is shifted to meet it. Empty: no such force."}},
          create_part<BulkVelocity>};
}

} // namespace clausius
