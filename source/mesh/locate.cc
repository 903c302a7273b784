#include <clausius/mesh/locate.h>

#include <clausius/base/lobatto.h>
#include <clausius/base/points.h>
#include <clausius/mesh/geometry.h>

#define BOOST_ALLOW_DEPRECATED_HEADERS // Boost.Geometry 1.74 includes some itself
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace clausius {
namespace {

namespace geometry = boost::geometry;
using Corner = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Box = geometry::model::box<Corner>;

Box box_around(const Point &lower, const Point &upper, double margin) {
  return {{lower[0] - margin, lower[1] - margin, lower[2] - margin},
          {upper[0] + margin, upper[1] + margin, upper[2] + margin}};
}

/// The nodes of a coarse cell, and the distances that count as small beside it.
struct Extent {
  Extent(const CoarseMesh &mesh, std::uint32_t tree)
      : n_nodes(power(mesh.order + 1, mesh.dim)), nodes(&mesh.nodes[tree * n_nodes]),
        bounds(nodes, nodes + n_nodes), size(bounds.diagonal()),
        round_off(1e-14 * (size + points::length(nodes[0]))),
        reach(round_off + (mesh.cartesian ? 1e-10 : 1e-3) * size) {}

  /// Whether the point is within reach of the box around the nodes.
  bool surrounds(const Point &point) const {
    for (int d = 0; d < 3; ++d)
      if (point[d] < bounds.lower[d] - reach || point[d] > bounds.upper[d] + reach)
        return false;
    return true;
  }

  std::size_t n_nodes;
  const Point *nodes;
  points::Bounds bounds;
  double size;
  double round_off;
  double reach; ///< how far outside a point may lie; a wall's true shape differs from its cells'
};

struct Candidate {
  MeshLocation location;
  double distance = INFINITY; ///< from the point that is sought
};

/// The reference coordinates of the cell's node nearest to the point.
Point nearest_node(const CoarseMesh &mesh, const Extent &cell, const Point &point) {
  const int n = mesh.order + 1;
  const auto is_nearer = [&](const Point &a, const Point &b) {
    return points::distance(a, point) < points::distance(b, point);
  };
  const int i = std::min_element(cell.nodes, cell.nodes + cell.n_nodes, is_nearer) - cell.nodes;
  const std::vector<double> &xi = lobatto(mesh.order).points;
  return {xi[i % n], xi[i / n % n], xi[i / (n * n)]};
}

/// Newton's method, kept within the cell but for `overhang`. It ends once a step gains nothing.
Candidate approach(const CoarseMesh &mesh, MeshLocation location, const Point &point,
                   double overhang = 0) {
  constexpr int most_iterations = 30, most_idle_iterations = 3;
  Candidate best;
  Point &xi = location.xi;
  for (int iteration = 0, idle = 0; iteration < most_iterations && idle < most_idle_iterations;
       ++iteration) {
    const MapPoint map =
        evaluate_map(mesh, {location.tree, 0, {}}, {{{xi[0]}, {xi[1]}, {xi[2]}}})[0];
    const Point residual = points::difference(point, map.position);
    if (points::length(residual) < best.distance)
      best = {location, points::length(residual)};
    else
      ++idle;
    const Point previous = xi;
    for (int d = 0; d < mesh.dim; ++d)
      xi[d] = std::clamp(xi[d] + points::dot(map.contravariant(d), residual) / map.jacobian(),
                         -overhang, 1 + overhang);
    if (points::distance(xi, previous) < 1e-15)
      break;
  }
  return best;
}

} // namespace

struct Locator::Index {
  using Entry = std::pair<Box, std::uint32_t>;
  geometry::index::rtree<Entry, geometry::index::linear<16>> boxes;
};

Locator::Locator(const CoarseMesh &mesh) : mesh_(mesh) {
  std::vector<Index::Entry> entries;
  entries.reserve(mesh.cells.size());
  for (std::uint32_t tree = 0; tree < mesh.cells.size(); ++tree) {
    const Extent cell(mesh, tree);
    // A curved cell bulges beyond its nodes.
    const double margin = cell.reach + (mesh.order > 1 ? 0.2 * cell.size : 0);
    entries.emplace_back(box_around(cell.bounds.lower, cell.bounds.upper, margin), tree);
  }
  index_ = std::make_unique<const Index>(Index{{entries.begin(), entries.end()}});
}

Locator::~Locator() = default;

std::optional<MeshLocation> Locator::find(Point point,
                                          const std::optional<MeshLocation> &guess) const {
  std::fill(point.begin() + mesh_.dim, point.end(), 0);
  if (!std::isfinite(points::length(point)))
    return std::nullopt;
  if (guess) {
    const Candidate candidate = approach(mesh_, *guess, point);
    if (candidate.distance <= Extent(mesh_, guess->tree).round_off)
      return candidate.location;
  }

  std::vector<Index::Entry> near;
  index_->boxes.query(geometry::index::intersects(box_around(point, point, 0)),
                      std::back_inserter(near));
  std::sort(near.begin(), near.end(),
            [](const auto &a, const auto &b) { return a.second < b.second; });
  Candidate best;
  for (const bool is_likely : {true, false})
    for (const auto &[box, tree] : near) {
      const Extent cell(mesh_, tree);
      if (cell.surrounds(point) != is_likely)
        continue;
      const Candidate candidate = approach(mesh_, {tree, nearest_node(mesh_, cell, point)}, point);
      if (candidate.distance <= cell.round_off)
        return candidate.location;
      if (candidate.distance <= cell.reach && candidate.distance < best.distance)
        best = candidate;
    }
  return std::isfinite(best.distance) ? std::optional(best.location) : std::nullopt;
}

Point Locator::follow(const MeshLocation &location, Point point, double overhang) const {
  std::fill(point.begin() + mesh_.dim, point.end(), 0);
  return approach(mesh_, location, point, overhang).location.xi;
}

std::vector<std::optional<MeshLocation>> locate_all(const CoarseMesh &mesh,
                                                    const std::vector<Point> &targets) {
  const Locator locator(mesh);
  std::vector<std::optional<MeshLocation>> locations;
  locations.reserve(targets.size());
  for (const Point &target : targets)
    locations.push_back(locator.find(target));
  return locations;
}

std::optional<MeshLocation> locate(const CoarseMesh &mesh, const Point &point) {
  return Locator(mesh).find(point);
}

} // namespace clausius
