#include "arrangement.h"

#include "faces.h"

#include <clausius/base/errors.h>
#include <clausius/base/points.h>
#include <clausius/mesh/geometry.h>

namespace clausius {
namespace {

/// Reverses axes of an n^dim grid and then, if asked, exchanges the first two.
template <typename Value>
void turn_grid(Value *grid, int dim, int n, const std::array<bool, 3> &reverse, bool exchange) {
  const std::vector<Value> old(grid, grid + power(n, dim));
  for (std::size_t i = 0; i < old.size(); ++i) {
    std::array<int, 3> index{};
    for (int d = 0; d < dim; ++d) {
      const int along = i / power(n, d) % n;
      index[d] = reverse[d] ? n - 1 - along : along;
    }
    if (exchange)
      std::swap(index[0], index[1]);
    grid[index[0] + n * (index[1] + n * index[2])] = old[i];
  }
}

void turn_cell(CoarseMesh &mesh, std::size_t cell, const std::array<bool, 3> &reverse,
               bool exchange) {
  const int n = mesh.order + 1;
  turn_grid(mesh.cells[cell].data(), mesh.dim, 2, reverse, exchange);
  turn_grid(&mesh.nodes[cell * power(n, mesh.dim)], mesh.dim, n, reverse, exchange);
}

/// The Jacobian's extremes over the nodes of a degree, with its sign changed if that is negative.
struct JacobianRange {
  JacobianRange(const CoarseMesh &mesh, const CellKey &cell, int degree) {
    const std::vector<MapPoint> map = map_at_nodes(mesh, cell, degree);
    double sum = 0;
    for (const MapPoint &point : map)
      sum += point.jacobian();
    left_handed = sum < 0;
    place = map[0].position;
    for (const MapPoint &point : map) {
      const double jacobian = left_handed ? -point.jacobian() : point.jacobian();
      greatest = std::max(greatest, jacobian);
      if (jacobian < least) {
        least = jacobian;
        place = point.position;
      }
    }
    finite = std::isfinite(sum);
  }

  double least = INFINITY;
  double greatest = 0;
  Point place{}; ///< of the least
  bool left_handed = false;
  bool finite = false;
};

/// For each axis of each cell, at 3 cell + axis, whether to reverse it. Parallel edges form layers
/// of cells, along which the direction in the first cell spreads.
std::vector<bool> find_reversals(const CoarseMesh &mesh) {
  std::vector<bool> reverse(3 * mesh.cells.size()), seen(reverse.size());
  std::vector<std::size_t> pending;
  for (std::size_t start = 0; start < reverse.size(); ++start) {
    if (seen[start] || static_cast<int>(start % 3) >= mesh.dim)
      continue;
    seen[start] = true;
    for (pending = {start}; !pending.empty();) {
      const std::size_t current = pending.back();
      pending.pop_back();
      const int axis = current % 3;
      for (int f = 0; f < 2 * mesh.dim; ++f) {
        const CoarseFace &face = mesh.face(current / 3, f);
        if (f / 2 == axis || face.neighbor < 0)
          continue;
        const int k = (axis == face_axis(f, 0)) == face.orientation.swap ? 1 : 0;
        const std::size_t next = std::size_t{3} * face.neighbor + face_axis(face.neighbor_face, k);
        if (!seen[next]) {
          seen[next] = true;
          reverse[next] = reverse[current] != face.orientation.reverse[k];
          pending.push_back(next);
        }
      }
    }
  }
  return reverse;
}

} // namespace

void sort_along_z_curve(CoarseMesh &mesh) {
  constexpr std::uint32_t level = 31;
  const points::Bounds bounds(mesh.vertices.data(), mesh.vertices.data() + mesh.vertices.size());
  const Point extent = points::difference(bounds.upper, bounds.lower);
  const double side = std::max({extent[0], extent[1], extent[2]});
  std::vector<std::pair<CellKey, std::size_t>> order(mesh.cells.size());
  for (std::size_t cell = 0; cell < order.size(); ++cell) {
    const Point center = points::moved(face_center(mesh, 2 * mesh.dim * cell),
                                       face_center(mesh, 2 * mesh.dim * cell + 1));
    order[cell] = {{0, level, {}}, cell};
    for (int d = 0; d < mesh.dim; ++d) {
      const double fraction = std::max(0., (center[d] / 2 - bounds.lower[d]) / side);
      order[cell].first.index[d] = static_cast<std::uint32_t>(std::ldexp(fraction, level));
    }
  }
  std::sort(order.begin(), order.end());

  const std::size_t n_nodes = power(mesh.order + 1, mesh.dim);
  std::vector<std::array<unsigned, 8>> cells;
  std::vector<Point> nodes;
  cells.reserve(mesh.cells.size());
  nodes.reserve(mesh.nodes.size());
  for (const auto &[key, cell] : order) {
    cells.push_back(mesh.cells[cell]);
    const Point *first = &mesh.nodes[cell * n_nodes];
    nodes.insert(nodes.end(), first, first + n_nodes);
  }
  mesh.cells = std::move(cells);
  mesh.nodes = std::move(nodes);
}

void make_right_handed(CoarseMesh &mesh, const std::string &entry) {
  for (std::uint32_t tree = 0; tree < mesh.cells.size(); ++tree) {
    const CellKey cell{tree, 0, {}};
    JacobianRange range(mesh, cell, mesh.order);
    // Only a Jacobian that varies much can dip below zero between the nodes.
    if (range.least < 0.5 * range.greatest)
      range = JacobianRange(mesh, cell, 4 * std::min(mesh.order, 4));
    if (!range.finite || range.least <= 1e-10 * range.greatest)
      throw InputError(entry, "The cell around " + points::text(cell_center(mesh, cell), mesh.dim) +
                                  " is inverted or degenerate: its Jacobian is not positive at " +
                                  points::text(range.place, mesh.dim) +
                                  ". Make the mesh finer or less distorted there.");
    if (range.left_handed)
      turn_cell(mesh, tree, {true, false, false}, false);
  }
}

bool align_edges(CoarseMesh &mesh) {
  const std::vector<bool> reverse = find_reversals(mesh);
  bool turned = false;
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    const bool x = reverse[3 * cell], y = reverse[3 * cell + 1], z = reverse[3 * cell + 2];
    if (x || y || z) {
      // Exchanging two axes restores the handedness and reverses no edge.
      turn_cell(mesh, cell, {x, y, z}, (x != y) != z);
      turned = true;
    }
  }
  return turned;
}

} // namespace clausius
