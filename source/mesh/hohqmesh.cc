#include "abaqus_reader.h"
#include "faces.h"

#include <clausius/base/points.h>
#include <clausius/base/text.h>

#include <cstdio>

// After the order come, for each cell, its corners, a flag for each side, and the Chebyshev-Gauss-
// Lobatto points of the flagged sides. Then, for each cell, the names of its sides, with "---" for
// none. Every line starts with "**".

namespace clausius {
namespace {

constexpr int max_order = 12;

/// The faces of a cell in the order of the flags. The names go in our own order of the faces.
const std::vector<int> &flagged_faces(int dim) {
  static const std::vector<int> in_2d{2, 1, 3, 0}, in_3d{2, 3, 4, 1, 5, 0};
  return dim == 2 ? in_2d : in_3d;
}

/// The corners, then the points of each side whose bit is set.
ElementTypePointer curved_type(Shape shape, int order, unsigned flags) {
  if (flags == 0)
    return straight_type(shape);
  const int dim = facts(shape).dim, n = order + 1;
  std::vector<Place> places;
  for (const Place &corner : facts(shape).corners)
    places.push_back({order * corner[0], order * corner[1], order * corner[2]});
  for (int side = 0; side < 2 * dim; ++side)
    for (int i = 0; (flags >> side & 1) != 0 && i < power(n, dim - 1); ++i) {
      const int point = face_point(dim, n, flagged_faces(dim)[side], i);
      places.push_back({point % n, point / n % n, point / (n * n)});
    }
  const auto type = std::make_shared<ElementType>(shape, order, std::move(places));
  for (int i = 0; i <= order; ++i)
    type->abscissae[i] = (1 - std::cos(M_PI * i / order)) / 2;
  return type;
}

class CommentReader {
public:
  CommentReader(Scanner &in, FileMesh &mesh) : in_(in), mesh_(mesh) {}

  void read() {
    in_.section = "HOHQMesh's boundary information";
    in_.stays_in_line = true;
    take_cells();
    start_line();
    if (!in_.skip_past("="))
      throw in_.truncated();
    order_ = in_.integer();
    if (order_ < 1 || order_ > max_order)
      throw in_.error("has the polynomial degree " + std::to_string(order_),
                      "Set 'polynomial order' to at most " + std::to_string(max_order) + ".");
    const std::size_t n_corners = cells_.type->n_nodes();
    for (std::size_t first = 0; first < cells_.nodes.size(); first += n_corners)
      read_sides(&cells_.nodes[first]);
    for (auto &[flags, block] : by_flags_)
      mesh_.blocks.push_back(std::move(block));
    for (std::size_t first = 0; first < cells_.nodes.size(); first += n_corners)
      read_names(&cells_.nodes[first]);
  }

private:
  void take_cells() {
    const Shape shape = mesh_.blocks.size() == 1 ? mesh_.blocks[0].type->shape : Shape::point;
    if ((shape != Shape::quadrilateral && shape != Shape::hexahedron) ||
        mesh_.blocks[0].type->order != 1)
      throw in_.error("has other elements than one list of CPS4 or C3D8 before " + in_.section);
    cells_ = std::move(mesh_.blocks[0]);
    mesh_.blocks.clear();
    dim_ = cells_.type->dim();
  }

  void start_line() {
    in_.peek();
    if (const std::string_view word = in_.word(); word != "**")
      throw in_.error("has " + in_quotes(word) + " where " + in_.section + " needs '**',");
  }

  void read_sides(const unsigned *corners) {
    const std::size_t n_corners = cells_.type->n_nodes();
    start_line();
    for (std::size_t i = 0; i < n_corners; ++i)
      in_.integer();
    start_line();
    unsigned flags = 0;
    for (int side = 0; side < 2 * dim_; ++side)
      flags |= static_cast<unsigned>(in_.integer() != 0) << side;

    FileMesh::Block &block = by_flags_[flags];
    if (!block.type)
      block.type = curved_type(cells_.type->shape, order_, flags);
    block.nodes.insert(block.nodes.end(), corners, corners + n_corners);
    const double diagonal =
        points::distance(mesh_.nodes[corners[0]], mesh_.nodes[corners[n_corners - 2]]);
    const std::vector<Place> &places = block.type->places;
    for (std::size_t i = n_corners; i < places.size(); ++i) {
      start_line();
      const Point point{in_.real(), in_.real(), in_.real()};
      const std::size_t corner = std::find(&places[0], &places[n_corners], places[i]) - &places[0];
      // Far more than the digits that the file drops, and far less than a wrong corner.
      if (corner < n_corners &&
          points::distance(point, mesh_.nodes[corners[corner]]) > 1e-3 * diagonal)
        throw in_.error("has a curved side that misses the corner " +
                        points::text(mesh_.nodes[corners[corner]], dim_));
      block.nodes.push_back(mesh_.nodes.size());
      mesh_.nodes.push_back(point);
    }
  }

  void read_names(const unsigned *corners) {
    start_line();
    for (int face = 0; face < 2 * dim_; ++face) {
      const std::string name(in_.word());
      if (name == "---")
        continue;
      const auto [block, is_new] = blocks_by_name_.emplace(name, mesh_.blocks.size());
      if (is_new) {
        mesh_.blocks.push_back(
            {straight_type(facet_shape(corners_per_face(dim_))), {}, {mesh_.groups.size()}});
        mesh_.groups.push_back({name});
      }
      for (int i = 0; i < corners_per_face(dim_); ++i)
        mesh_.blocks[block->second].nodes.push_back(
            corners[in_circle(face_point(dim_, 2, face, in_circle(i)))]);
    }
    in_.end_line();
  }

  Scanner &in_;
  FileMesh &mesh_;
  FileMesh::Block cells_;
  int dim_ = 0;
  std::int64_t order_ = 0;
  std::map<unsigned, FileMesh::Block> by_flags_;
  std::map<std::string, std::size_t> blocks_by_name_;
};

} // namespace

void read_hohqmesh_comments(Scanner &in, FileMesh &mesh) {
  CommentReader(in, mesh).read();
}

} // namespace clausius
