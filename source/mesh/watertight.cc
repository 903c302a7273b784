#include "watertight.h"

#include "faces.h"

#include <clausius/base/errors.h>
#include <clausius/base/points.h>

namespace clausius {
namespace {

using points::difference;
using points::distance;
using points::moved;

/// Rounds the nodes to a common last binary place, so that adding a period commits no error.
void round_to_common_place(CoarseMesh &mesh) {
  const points::Bounds bounds(mesh.nodes.data(), mesh.nodes.data() + mesh.nodes.size());
  for (int d = 0; d < mesh.dim; ++d) {
    const double largest = std::max(std::abs(bounds.lower[d]), std::abs(bounds.upper[d]));
    const double unit = std::ldexp(1., std::ilogb(largest) - 51);
    for (Point &node : mesh.nodes)
      node[d] = std::nearbyint(node[d] / unit) * unit;
  }
}

/// Gives the same bits to offsets that are the same period, or the sum of two, within a tolerance.
class Periods {
public:
  const Point &exact(const Point &offset, double gap) {
    for (const Point &period : known_)
      if (distance(period, offset) <= gap)
        return period;
    const std::size_t n = generators_.size();
    generators_.push_back(offset);
    generators_.push_back(moved({}, offset, -1));
    for (std::size_t i = n; i < n + 2; ++i) {
      known_.push_back(generators_[i]);
      for (std::size_t j = 0; j < n; ++j)
        known_.push_back(moved(generators_[i], generators_[j]));
    }
    return generators_[n];
  }

private:
  std::vector<Point> generators_;
  std::vector<Point> known_;
};

/// Gives matching nodes on the two sides of a face the lesser of each coordinate; returns whether
/// one moved.
bool merge_nodes(CoarseMesh &mesh, std::size_t index, Periods &periods, const std::string &entry) {
  const int dim = mesh.dim, n = mesh.order + 1;
  const std::size_t n_nodes = power(n, dim);
  const CoarseFace &face = mesh.faces[index];
  Point period{};
  bool changed = false;
  for (int i = 0; i < power(n, dim - 1); ++i) {
    Point &own = mesh.nodes[index / (2 * dim) * n_nodes + face_point(dim, n, index % (2 * dim), i)];
    Point &other = mesh.nodes[face.neighbor * n_nodes +
                              face_point(dim, n, face.neighbor_face, i, face.orientation)];
    const auto gap = [&] { return 2 * matching_tolerance(mesh, index, difference(other, own)); };
    if (face.periodic && i == 0)
      period = periods.exact(difference(other, own), gap());
    const Point image = moved(own, period);
    if (image == other)
      continue;
    if (distance(image, other) > gap())
      throw InputError(entry, "The faces through " + points::text(own, dim) + " and " +
                                  points::text(other, dim) +
                                  " are joined but curved differently. Give them the same shape.");
    for (int d = 0; d < dim; ++d)
      other[d] = std::min(other[d], image[d]);
    own = difference(other, period);
    changed = true;
  }
  return changed;
}

void copy_corners_to_vertices(CoarseMesh &mesh) {
  const int n = mesh.order + 1;
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
    for (int v = 0; v < 1 << mesh.dim; ++v) {
      const int corner = mesh.order * ((v & 1) + n * ((v >> 1 & 1) + n * (v >> 2)));
      mesh.vertices[mesh.cells[cell][v]] = mesh.nodes[cell * power(n, mesh.dim) + corner];
    }
}

} // namespace

void make_watertight(CoarseMesh &mesh, const std::string &entry,
                     const std::string &periodic_entry) {
  if (std::any_of(mesh.faces.begin(), mesh.faces.end(), [](auto &face) { return face.periodic; }))
    round_to_common_place(mesh);

  // A node on an edge or corner has many copies, and each sweep takes the least coordinates at
  // least one cell further round it. The limit is for periods that contradict each other.
  Periods periods;
  bool changed = true;
  for (int sweep = 0; changed && sweep < 32; ++sweep) {
    changed = false;
    for (std::size_t index = 0; index < mesh.faces.size(); ++index) {
      const CoarseFace &face = mesh.faces[index];
      if (face.neighbor * 2 * mesh.dim + face.neighbor_face > static_cast<int>(index))
        changed |= merge_nodes(mesh, index, periods, face.periodic ? periodic_entry : entry);
    }
  }
  copy_corners_to_vertices(mesh);
}

} // namespace clausius
