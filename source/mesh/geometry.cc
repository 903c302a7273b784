#include <clausius/mesh/geometry.h>

#include <clausius/base/lobatto.h>
#include <clausius/base/points.h>

namespace clausius {
namespace {

using Axes = std::array<std::vector<double>, 3>;

/// The cell's length in units of its coarse cell.
double width(const CellKey &cell) {
  return 1. / static_cast<double>(std::uint64_t{1} << cell.level);
}

/// The diagonal of a Cartesian cell's Jacobian matrix.
Point edge_lengths(const CoarseMesh &mesh, const CellKey &cell) {
  const std::size_t n_nodes = power(mesh.order + 1, mesh.dim);
  const Point *nodes = &mesh.nodes[cell.tree * n_nodes];
  Point lengths{1, 1, 1};
  for (int d = 0; d < mesh.dim; ++d)
    lengths[d] = (nodes[n_nodes - 1][d] - nodes[0][d]) * width(cell);
  return lengths;
}

/// `axes` are coordinates in the coarse cell.
std::vector<MapPoint> cartesian_map(const CoarseMesh &mesh, const CellKey &cell, Axes axes) {
  const std::size_t n_nodes = power(mesh.order + 1, mesh.dim);
  const Point *nodes = &mesh.nodes[cell.tree * n_nodes];
  for (int d = 0; d < mesh.dim; ++d)
    for (double &xi : axes[d])
      xi = (1 - xi) * nodes[0][d] + xi * nodes[n_nodes - 1][d];

  const Point h = edge_lengths(mesh, cell);
  std::vector<MapPoint> result;
  result.reserve(axes[0].size() * axes[1].size() * axes[2].size());
  for (const double z : axes[2])
    for (const double y : axes[1])
      for (const double x : axes[0])
        result.push_back({{x, y, z}, {{{h[0], 0, 0}, {0, h[1], 0}, {0, 0, h[2]}}}});
  return result;
}

/// The position and the first `n` tangents that a sum factorisation finds.
template <int n>
using Jet = std::array<double, 3 * (n + 1)>;

/// One step of the sum factorisation: moves the grid, of `sizes` points, from the nodes to
/// `targets` along one axis, and adds the tangent of that axis.
template <int n>
std::vector<Jet<n + 1>> along_axis(const std::vector<Jet<n>> &grid, std::array<int, 3> &sizes,
                                   int axis, const std::vector<double> &targets) {
  const Lobatto &basis = lobatto(sizes[axis] - 1);
  const Matrix values = interpolation_matrix(basis.points, targets);
  const Matrix slopes = values * basis.derivative;
  const std::size_t inner = axis == 0 ? 1 : axis == 1 ? sizes[0] : sizes[0] * sizes[1];
  const std::size_t outer = grid.size() / (inner * values.columns);
  sizes[axis] = values.rows;

  constexpr int n_known = 3 * (n + 1);
  std::vector<Jet<n + 1>> result;
  result.reserve(outer * values.rows * inner);
  for (std::size_t o = 0; o < outer; ++o)
    for (int i = 0; i < values.rows; ++i)
      for (std::size_t k = 0; k < inner; ++k) {
        Jet<n + 1> sum{};
        for (int j = 0; j < values.columns; ++j) {
          const Jet<n> &term = grid[(o * values.columns + j) * inner + k];
#pragma GCC unroll 12
          for (int c = 0; c < n_known + 3; ++c)
            sum[c] += c < n_known ? values(i, j) * term[c] : slopes(i, j) * term[c - n_known];
        }
        result.push_back(sum);
      }
  return result;
}

/// Does the steps from number `n` on, along the axes in `sequence`.
template <int n>
std::vector<MapPoint> factorise(const std::vector<Jet<n>> &grid, std::array<int, 3> sizes,
                                const std::array<int, 3> &sequence, const Axes &axes, int dim,
                                const Point &origin, double scale) {
  if constexpr (n < 3)
    if (n < dim) {
      const auto next = along_axis<n>(grid, sizes, sequence[n], axes[sequence[n]]);
      return factorise<n + 1>(next, sizes, sequence, axes, dim, origin, scale);
    }
  std::vector<MapPoint> map(grid.size(), {origin, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}});
  for (std::size_t i = 0; i < map.size(); ++i)
    for (int c = 0; c < 3; ++c) {
      map[i].position[c] += grid[i][c];
      for (int step = 0; step < n; ++step)
        map[i].tangents[sequence[step]][c] = scale * grid[i][3 * (step + 1) + c];
    }
  return map;
}

/// `axes` are coordinates in the coarse cell.
std::vector<MapPoint> curved_map(const CoarseMesh &mesh, const CellKey &cell, const Axes &axes) {
  const std::size_t n_nodes = power(mesh.order + 1, mesh.dim);
  const Point *nodes = &mesh.nodes[cell.tree * n_nodes];
  // Relative positions keep the tangents accurate in a small cell far from the origin.
  std::vector<Jet<0>> grid(n_nodes);
  for (std::size_t i = 0; i < n_nodes; ++i)
    grid[i] = points::difference(nodes[i], nodes[0]);

  // Starting along the normal of a face shrinks the grid most.
  std::array<int, 3> sizes{1, 1, 1}, sequence{0, 1, 2};
  for (int d = 0; d < mesh.dim; ++d) {
    sizes[d] = mesh.order + 1;
    if (axes[d].size() < axes[sequence[0]].size())
      std::swap(sequence[0], sequence[d]);
  }
  return factorise<0>(grid, sizes, sequence, axes, mesh.dim, nodes[0], width(cell));
}

std::vector<MapPoint> map_on_grid(const CoarseMesh &mesh, const CellKey &cell, Axes axes) {
  for (int d = 0; d < mesh.dim; ++d) {
    if (axes[d].empty())
      return {};
    for (double &xi : axes[d])
      xi = (cell.index[d] + xi) * width(cell);
  }
  for (int d = mesh.dim; d < 3; ++d)
    axes[d] = {0};
  return mesh.cartesian ? cartesian_map(mesh, cell, std::move(axes)) : curved_map(mesh, cell, axes);
}

/// The lowest degree whose rule is exact for a determinant of `n` tangents, which has the degree
/// n order - 1 along each axis.
int exact_degree(const CoarseMesh &mesh, int n) {
  return (n * mesh.order + 1) / 2;
}

std::vector<double> weighted_jacobians(const CoarseMesh &mesh, const CellKey &cell, int degree) {
  std::vector<double> result = tensor_weights(mesh.dim, degree);
  const std::vector<MapPoint> map = map_at_nodes(mesh, cell, degree);
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] *= map[i].jacobian();
  return result;
}

double total(const std::vector<double> &terms) {
  long double sum = 0;
  for (const double term : terms)
    sum += term;
  return static_cast<double>(sum);
}

double outward_sign(int face) {
  return face % 2 == 0 ? -1 : 1;
}

std::vector<Point> pointwise_normals(const CoarseMesh &mesh, const CellKey &cell, int face,
                                     int degree) {
  const std::vector<MapPoint> map = map_on_face(mesh, cell, face, degree);
  std::vector<Point> normals(map.size());
  for (std::size_t i = 0; i < map.size(); ++i)
    normals[i] = points::moved({}, map[i].contravariant(face / 2), outward_sign(face));
  return normals;
}

Point vector_area(const std::vector<Point> &normals, int dim, int degree) {
  const std::vector<double> &weights = tensor_weights(dim - 1, degree);
  Point sum{};
  for (std::size_t i = 0; i < normals.size(); ++i)
    sum = points::moved(sum, normals[i], weights[i]);
  return sum;
}

} // namespace

double MapPoint::jacobian() const {
  return points::dot(tangents[0], contravariant(0));
}

Point MapPoint::contravariant(int d) const {
  const Point &a = tangents[(d + 1) % 3], &b = tangents[(d + 2) % 3];
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

std::vector<MapPoint> evaluate_map(const CoarseMesh &mesh, const CellKey &cell, const Axes &axes) {
  return map_on_grid(mesh, cell, axes);
}

std::vector<MapPoint> map_at_nodes(const CoarseMesh &mesh, const CellKey &cell, int degree) {
  const std::vector<double> &nodes = lobatto(degree).points;
  return map_on_grid(mesh, cell, {nodes, nodes, nodes});
}

std::vector<MapPoint> map_on_face(const CoarseMesh &mesh, const CellKey &cell, int face,
                                  int degree) {
  const std::vector<double> &nodes = lobatto(degree).points;
  Axes axes{nodes, nodes, nodes};
  axes[face / 2] = {static_cast<double>(face % 2)};
  return map_on_grid(mesh, cell, std::move(axes));
}

Point cell_center(const CoarseMesh &mesh, const CellKey &cell) {
  return map_on_grid(mesh, cell, {{{0.5}, {0.5}, {0.5}}})[0].position;
}

std::vector<double> nodal_masses(const CoarseMesh &mesh, const CellKey &cell, int degree) {
  const int exact = exact_degree(mesh, mesh.dim);
  std::vector<double> masses =
      mesh.cartesian ? tensor_weights(mesh.dim, degree) : weighted_jacobians(mesh, cell, degree);
  double factor = 1;
  if (mesh.cartesian) {
    const Point h = edge_lengths(mesh, cell);
    factor = h[0] * (h[1] * h[2]);
  } else if (degree < exact)
    factor = total(weighted_jacobians(mesh, cell, exact)) / total(masses);
  for (double &mass : masses)
    mass *= factor;
  return masses;
}

std::vector<Point> face_normals(const CoarseMesh &mesh, const CellKey &cell, int face, int degree) {
  if (mesh.cartesian) {
    const int d = face / 2;
    const Point h = edge_lengths(mesh, cell);
    Point normal{};
    normal[d] = outward_sign(face) * h[(d + 1) % 3] * h[(d + 2) % 3];
    return std::vector<Point>(power(degree + 1, mesh.dim - 1), normal);
  }
  std::vector<Point> normals = pointwise_normals(mesh, cell, face, degree);
  if (const int exact = exact_degree(mesh, mesh.dim - 1); degree < exact) {
    const Point shift =
        points::difference(vector_area(pointwise_normals(mesh, cell, face, exact), mesh.dim, exact),
                           vector_area(normals, mesh.dim, degree));
    for (Point &normal : normals)
      normal = points::moved(normal, shift);
  }
  return normals;
}

} // namespace clausius
