#include "faces.h"
#include "generators.h"
#include "size_limit.h"

#include <clausius/base/errors.h>
#include <clausius/base/lobatto.h>
#include <clausius/base/points.h>

namespace clausius {
namespace {

using Index = std::array<std::int64_t, 3>;

constexpr std::array<const char *, 6> side_names{"left", "right", "bottom", "top", "back", "front"};

int geometry_order(const MeshSettings &settings) {
  return settings.transformation ? settings.geometry_order : 1;
}

void check_extent(const MeshSettings &settings, int d) {
  const double lower = settings.lower_corner[d], upper = settings.upper_corner[d];
  const std::string axis(1, "xyz"[d]);
  const std::string corners = points::text(settings.lower_corner, settings.dim) + " to " +
                              points::text(settings.upper_corner, settings.dim);
  if (settings.cells[d] < 1)
    throw InputError("Mesh/Cells", "The box has " + std::to_string(settings.cells[d]) +
                                       " cells along " + axis + ". Give at least 1.");
  if (!(lower < upper))
    throw InputError("Mesh/Upper corner", "The box from " + corners +
                                              " is empty. Give the upper corner a greater " + axis +
                                              " than the lower one.");
  // Volumes, and the squares of areas, must neither overflow nor vanish.
  if (upper - lower > 1e30 || upper - lower < 1e-30)
    throw InputError("Mesh/Upper corner", "The box from " + corners + " is out of range along " +
                                              axis + ". Give it a length from 1e-30 to 1e30.");
  if ((upper - lower) / settings.cells[d] < 1e-12 * std::max(std::abs(lower), std::abs(upper)))
    throw InputError("Mesh/Cells", "Round-off swamps the cells along " + axis +
                                       " of the box from " + corners +
                                       ". Use fewer, or move the box toward the origin.");
}

void check(const MeshSettings &settings) {
  if (geometry_order(settings) < 1 || geometry_order(settings) > max_degree)
    throw InputError("Mesh/Geometry order", "The order is " +
                                                std::to_string(settings.geometry_order) +
                                                ". Choose one from 1 to 7.");
  double n_cells = 1;
  for (int d = 0; d < settings.dim; ++d)
    n_cells *= std::max<std::int64_t>(settings.cells[d], 0);
  check_mesh_size(n_cells, settings.dim, geometry_order(settings), "Mesh/Cells");
  for (int d = 0; d < settings.dim; ++d)
    check_extent(settings, d);
}

class BoxGenerator {
public:
  explicit BoxGenerator(const MeshSettings &settings) : settings_(settings), dim_(settings.dim) {
    for (int d = 0; d < dim_; ++d) {
      cells_[d] = settings.cells[d];
      vertices_[d] = cells_[d] + 1;
    }
  }

  MeshDescription generate() && {
    box_.dim = dim_;
    box_.order = geometry_order(settings_);
    box_.sort_cells = false;
    box_.entry = box_.periodic_entry = "Mesh/Transformation";
    for (int face = 0; face < 2 * dim_; ++face)
      box_.boundaries.push_back({side_names[face], {}});
    for (int d = 0; d < dim_; ++d)
      if (settings_.periodic[d])
        box_.periodic_pairs.push_back({side_names[2 * d], side_names[2 * d + 1]});

    box_.vertices.reserve(vertices_[0] * vertices_[1] * vertices_[2]);
    for (Index i{}; i[2] < vertices_[2]; ++i[2])
      for (i[1] = 0; i[1] < vertices_[1]; ++i[1])
        for (i[0] = 0; i[0] < vertices_[0]; ++i[0])
          box_.vertices.push_back(position(i, {}));

    const std::size_t n_cells = cells_[0] * cells_[1] * cells_[2];
    box_.cells.reserve(n_cells);
    if (box_.order > 1)
      box_.nodes.reserve(n_cells * power(box_.order + 1, dim_));
    add_block({}, std::int64_t{1} << 31);
    return std::move(box_);
  }

private:
  Point position(const Index &cell, const Point &xi) const {
    Point point{};
    for (int d = 0; d < dim_; ++d) {
      const double lower = settings_.lower_corner[d], upper = settings_.upper_corner[d];
      const double steps = cell[d] + xi[d], n = cells_[d];
      // In this form the vertices of a box with round corners are as round as they can be.
      point[d] = steps == 0   ? lower
                 : steps == n ? upper
                              : ((n - steps) * lower + steps * upper) / n;
    }
    if (!settings_.transformation)
      return point;
    Point image = settings_.transformation(point);
    std::fill(image.begin() + dim_, image.end(), 0);
    if (!std::isfinite(points::length(image)))
      throw InputError("Mesh/Transformation",
                       "The transformation takes " + points::text(point, dim_) + " to " +
                           points::text(image, dim_) + ". Make it finite in the whole box.");
    return image;
  }

  /// Adds the cells in a cube of indices in Morton order.
  void add_block(const Index &corner, std::int64_t size) {
    if (corner[0] >= cells_[0] || corner[1] >= cells_[1] || corner[2] >= cells_[2])
      return;
    if (size == 1)
      return add_cell(corner);
    for (int part = 0; part < 1 << dim_; ++part)
      add_block(step(corner, part, size / 2), size / 2);
  }

  /// Moves along the axes whose bits are set.
  static Index step(Index index, int axes, std::int64_t length) {
    for (int d = 0; d < 3; ++d)
      index[d] += (axes >> d & 1) * length;
    return index;
  }

  void add_cell(const Index &index) {
    std::array<unsigned, 8> &cell = box_.cells.emplace_back();
    for (int v = 0; v < 1 << dim_; ++v) {
      const Index vertex = step(index, v, 1);
      cell[v] = vertex[0] + vertices_[0] * (vertex[1] + vertices_[1] * vertex[2]);
    }
    for (int face = 0; face < 2 * dim_; ++face)
      if (index[face / 2] == face % 2 * (cells_[face / 2] - 1)) {
        std::array<unsigned, 4> &vertices = box_.boundaries[face].faces.emplace_back();
        for (int i = 0; i < corners_per_face(dim_); ++i)
          vertices[i] = cell[face_point(dim_, 2, face, i)];
      }
    if (box_.order > 1) {
      const std::vector<double> &xi = lobatto(box_.order).points;
      const int n = box_.order + 1;
      for (int i = 0; i < power(n, dim_); ++i)
        box_.nodes.push_back(position(index, {xi[i % n], xi[i / n % n], xi[i / (n * n)]}));
    }
  }

  const MeshSettings &settings_;
  const int dim_;
  Index cells_{1, 1, 1};
  Index vertices_{1, 1, 1};
  MeshDescription box_;
};

} // namespace

MeshDescription describe_box(const MeshSettings &settings) {
  check(settings);
  return BoxGenerator(settings).generate();
}

} // namespace clausius
