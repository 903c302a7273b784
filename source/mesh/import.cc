#include "element_map.h"
#include "formats.h"
#include "generators.h"
#include "links.h"
#include "size_limit.h"
#include "splitting.h"

#include <clausius/base/points.h>
#include <clausius/base/text.h>

#include <map>

namespace clausius {
namespace {

using Block = FileMesh::Block;
using Vertices = std::array<unsigned, 8>;

constexpr unsigned none = Middles::none;

/// Tells elements that have come before: Gmsh's format 2 repeats a cell for each of its groups.
class Repetitions {
public:
  bool is_new(Vertices vertices) {
    std::sort(vertices.begin(), vertices.end());
    latest_.resize(std::max<std::size_t>(latest_.size(), vertices[0] + 1), none);
    for (unsigned i = latest_[vertices[0]]; i != none; i = seen_[i].second)
      if (seen_[i].first == vertices)
        return false;
    seen_.emplace_back(vertices, latest_[vertices[0]]);
    latest_[vertices[0]] = seen_.size() - 1;
    return true;
  }

private:
  // Those with the same least vertex form a chain.
  std::vector<unsigned> latest_;
  std::vector<std::pair<Vertices, unsigned>> seen_;
};

/// Turns the elements of a file into lines, quadrilaterals or hexahedra of one order.
class Importer {
public:
  Importer(const MeshSettings &settings, FileMesh file)
      : path_(settings.file), dim_(settings.dim), file_(std::move(file)),
        vertex_numbers_(file_.nodes.size(), none) {}

  MeshDescription import() && {
    mesh_.dim = dim_;
    mesh_.notes = file_.notes;
    mesh_.joins_blocks = file_.joins_blocks;
    mesh_.checks_overlap = true;
    check_dimension();
    survey_cells();
    for (const Block &block : file_.blocks)
      if (block.type->dim() == dim_ && !block.nodes.empty())
        add_cells(block);
    if (split_)
      note_splitting();
    flatten();
    add_boundaries();
    mesh_.periods = find_periods(file_, dim_, vertex_numbers_);
    for (Period &period : mesh_.periods)
      middles_.extend(period.vertices, mesh_.vertices.size());
    return std::move(mesh_);
  }

private:
  void check_dimension() const {
    int dim = 0;
    for (const Block &block : file_.blocks)
      dim = std::max(dim, block.nodes.empty() ? 0 : block.type->dim());
    const std::string wanted = std::to_string(dim_), found = std::to_string(dim);
    if (dim > dim_)
      throw file_error(path_, "is " + found + "D, but the case is " + wanted +
                                  "D. Set Dimension = " + found + ".");
    if (dim < dim_)
      throw file_error(path_, trim("has no " + wanted + "D cells" +
                                   (dim > 0 ? ", only " + found + "D ones" : "") +
                                   ". Check Dimension. " + file_.no_cells_remedy));
  }

  /// Finds the order, and whether to split.
  void survey_cells() {
    double n_elements = 0, n_pieces = 0;
    for (const Block &block : file_.blocks) {
      const ElementType &type = *block.type;
      if (type.dim() != dim_ || block.nodes.empty())
        continue;
      if (type.shape == Shape::pyramid)
        throw file_error(
            path_,
            "has pyramids, as at " + points::text(file_.nodes[block.nodes[0]], 3) +
                ", which cannot be split into hexahedra that fit their neighbours. Mesh with "
                "tetrahedra, prisms and hexahedra alone: pyramids arise where tetrahedra "
                "meet quadrilaterals, so leave those surfaces triangles (in Gmsh, without "
                "'Recombine').");
      mesh_.order = std::max(mesh_.order, type.order);
      split_ |= facts(type.shape).simplex_dim > 1;
      const double n = static_cast<double>(block.nodes.size()) / type.n_nodes();
      n_elements += n;
      n_pieces += n * type.corners.size();
    }
    const double n_cells = split_ ? n_pieces : n_elements;
    check_mesh_size(n_cells, dim_, mesh_.order, "Mesh/File");
    mesh_.cells.reserve(n_cells);
    if (mesh_.order > 1)
      mesh_.nodes.reserve(n_cells * power(mesh_.order + 1, dim_));
  }

  const Point &position(unsigned node) const {
    const Point &point = file_.nodes[node];
    if (!(points::length(point) < 1e30))
      throw file_error(path_, "has a node at " + points::text(point, 3) +
                                  ". Keep coordinates below 1e30.");
    return point;
  }

  unsigned add_vertex(unsigned node) {
    unsigned &number = vertex_numbers_[node];
    if (number == none) {
      number = mesh_.vertices.size();
      mesh_.vertices.push_back(position(node));
    }
    return number;
  }

  void add_cells(const Block &block) {
    const ElementType &type = *block.type;
    const ElementMap &map = maps_.try_emplace(&type, type, mesh_.order, split_).first->second;
    std::vector<Point> positions(type.n_nodes()), nodes;
    for (std::size_t first = 0; first < block.nodes.size(); first += type.n_nodes()) {
      Vertices corners;
      corners.fill(none);
      for (std::size_t c = 0; c < type.corners.size(); ++c)
        corners[c] = add_vertex(block.nodes[first + type.corners[c]]);
      if (!repetitions_.is_new(corners))
        continue;
      ++n_elements_[type.shape];
      if (split_ || mesh_.order > 1) {
        for (std::size_t i = 0; i < positions.size(); ++i)
          positions[i] = position(block.nodes[first + i]);
        nodes.clear();
        map.append_nodes(positions, nodes);
      }
      if (mesh_.order > 1)
        mesh_.nodes.insert(mesh_.nodes.end(), nodes.begin(), nodes.end());
      if (split_)
        add_pieces(type.shape, corners, nodes.data());
      else {
        Vertices &cell = mesh_.cells.emplace_back();
        for (int c = 0; c < 1 << dim_; ++c)
          cell[in_circle(c)] = corners[c];
      }
    }
  }

  void add_pieces(Shape shape, const Vertices &corners, const Point *nodes) {
    const int n = mesh_.order + 1, last = (1 << dim_) - 1;
    unsigned center = none; // the last vertex of each piece
    for (const Piece &piece : pieces(shape)) {
      Vertices &cell = mesh_.cells.emplace_back();
      for (int v = 0; v <= last; ++v) {
        const unsigned next = mesh_.vertices.size();
        if (v == last && center == none)
          center = next;
        cell[v] = v == last ? center : middles_.add(Middles::key(corners, piece[v]), next);
        if (cell[v] == next)
          mesh_.vertices.push_back(
              nodes[mesh_.order * ((v & 1) + n * ((v >> 1 & 1) + n * (v >> 2)))]);
      }
      nodes += power(n, dim_);
    }
  }

  void note_splitting() {
    std::vector<std::string> counts;
    counts.reserve(n_elements_.size());
    for (const auto &[shape, count] : n_elements_)
      counts.push_back(std::to_string(count) + " " + facts(shape).plural);
    mesh_.notes.push_back("The mesh file's " + join(counts, " and ") + " were split into " +
                          std::to_string(mesh_.cells.size()) +
                          (dim_ == 2 ? " quadrilaterals." : " hexahedra."));
  }

  /// Drops the coordinates beyond the dimension, which must be constant.
  void flatten() {
    const std::vector<Point> &all = mesh_.nodes.empty() ? mesh_.vertices : mesh_.nodes;
    const points::Bounds bounds(all.data(), all.data() + all.size());
    for (int d = dim_; d < 3; ++d) {
      if (bounds.upper[d] - bounds.lower[d] > 1e-6 * bounds.diagonal())
        throw file_error(path_, std::string("has ") + "xyz"[d] + " from " +
                                    format_number(bounds.lower[d], 6) + " to " +
                                    format_number(bounds.upper[d], 6) + ". Put the mesh " +
                                    (dim_ == 2 ? "in a plane z = const." : "along the x axis."));
      for (std::vector<Point> *list : {&mesh_.vertices, &mesh_.nodes})
        for (Point &point : *list)
          point[d] = 0;
    }
  }

  void add_faces(const Block &block, NamedBoundary &boundary) const {
    const ElementType &type = *block.type;
    for (std::size_t first = 0; first < block.nodes.size(); first += type.n_nodes()) {
      Vertices corners{};
      for (std::size_t c = 0; c < type.corners.size(); ++c)
        corners[c] = vertex_numbers_[block.nodes[first + type.corners[c]]];
      if (std::count(corners.begin(), corners.end(), none) != 0)
        continue;
      if (split_)
        for (const Piece &piece : pieces(type.shape)) {
          std::array<unsigned, 4> &face = boundary.faces.emplace_back();
          for (int v = 0; v < 1 << type.dim(); ++v)
            face[v] = middles_.find(Middles::key(corners, piece[v]));
        }
      else if (type.shape != Shape::triangle)
        boundary.faces.push_back({corners[0], corners[1], corners[2], corners[3]});
    }
  }

  void add_boundaries() {
    std::vector<NamedBoundary> boundaries(file_.groups.size());
    std::vector<int> dimensions(file_.groups.size(), -1);
    for (const Block &block : file_.blocks)
      for (const std::size_t group : block.groups) {
        if (!block.nodes.empty())
          dimensions[group] = std::max(dimensions[group], block.type->dim());
        if (block.type->dim() == dim_ - 1)
          add_faces(block, boundaries[group]);
      }
    for (std::size_t g = 0; g < boundaries.size(); ++g) {
      const FileMesh::Group &group = file_.groups[g];
      NamedBoundary &boundary = boundaries[g];
      boundary.name = group.name;
      boundary.number = group.number;
      boundary.yields = group.yields;
      for (const unsigned node : group.nodes)
        if (vertex_numbers_[node] != none)
          boundary.vertices.push_back(vertex_numbers_[node]);
      middles_.extend(boundary.vertices, mesh_.vertices.size());
      if (!boundary.faces.empty() || !boundary.vertices.empty())
        mesh_.boundaries.push_back(std::move(boundary));
      else
        mesh_.idle_names.push_back(
            {group.name, group.number,
             group.why_empty.empty() ? why_no_faces(dimensions[g]) : group.why_empty});
    }
  }

  /// Of a group whose elements have this dimension; -1 if it has none.
  std::string why_no_faces(int dim) const {
    if (dim == dim_)
      return "it stands for cells, not for a boundary.";
    if (dim == dim_ - 1)
      return "its faces belong to no cell. Mesh the boundary and the domain together.";
    if (dim >= 0)
      return std::string("it stands for ") + (dim == 0 ? "points" : "curves") + ", not for faces.";
    return "no element belongs to it. Put the faces of that boundary in its group.";
  }

  const std::string &path_;
  const int dim_;
  const FileMesh file_;
  std::vector<unsigned> vertex_numbers_; ///< by node; `none` for one that is no corner of a cell
  bool split_ = false;
  std::map<const ElementType *, ElementMap> maps_;
  Repetitions repetitions_;
  Middles middles_;
  std::map<Shape, std::size_t> n_elements_;
  MeshDescription mesh_;
};

} // namespace

MeshDescription describe_file(const MeshSettings &settings) {
  return Importer(settings, read_mesh_file(settings.file)).import();
}

} // namespace clausius
