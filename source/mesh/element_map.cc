#include "element_map.h"

#include "splitting.h"

#include <clausius/base/lobatto.h>
#include <clausius/base/points.h>

#include <cassert>

namespace clausius {
namespace {

/// A corner of the element's simplex that has a share in a place. The shares add up to the order;
/// divided by it they are the barycentric coordinates.
struct Share {
  Place corner; ///< at order 1
  int amount;
};

std::vector<Share> shares_of(const Place &place, int simplex_dim, int order) {
  std::vector<Share> shares;
  int rest = order;
  for (int d = 0; d < simplex_dim; ++d) {
    rest -= place[d];
    if (place[d] > 0)
      shares.push_back({{d == 0, d == 1, d == 2}, place[d]});
  }
  if (rest > 0)
    shares.insert(shares.begin(), {{}, rest});
  return shares;
}

/// place + n (to - from)
Place stepped(Place place, const Place &from, const Place &to, int n) {
  for (int d = 0; d < 3; ++d)
    place[d] += n * (to[d] - from[d]);
  return place;
}

/// The polynomial of degree m that is 0 at x = 0, ..., m - 1 and 1 at x = m.
double binomial(double x, int m) {
  double product = 1;
  for (int i = 0; i < m; ++i)
    product = product * (x - i) / (i + 1);
  return product;
}

/// The Lagrange polynomial of an equidistant place at xi. On a simplex it is the product of
/// binomial(order lambda, share) over the barycentric coordinates lambda; a line is a simplex too.
double lagrange(const ShapeFacts &shape, int order, const Place &place, const Point &xi) {
  double value = 1, rest = order;
  int rest_of_place = order;
  for (int d = 0; d < shape.dim; ++d) {
    value *= binomial(order * xi[d], place[d]);
    rest -= order * xi[d];
    rest_of_place -= place[d];
    if (d + 1 >= shape.simplex_dim) {
      value *= binomial(rest, rest_of_place);
      rest = rest_of_place = order;
    }
  }
  return value;
}

/// The element's coordinates of the point `xi` of one of its pieces.
Point in_element(const ShapeFacts &shape, const Piece &piece, const Point &xi) {
  Point point{};
  for (int v = 0; v < 1 << shape.dim; ++v) {
    double weight = 1, n_corners = 0;
    for (int d = 0; d < shape.dim; ++d)
      weight *= v >> d & 1 ? xi[d] : 1 - xi[d];
    Point sum{};
    for (std::size_t c = 0; c < shape.corners.size(); ++c)
      if (piece[v] >> c & 1) {
        ++n_corners;
        for (int d = 0; d < 3; ++d)
          sum[d] += shape.corners[c][d];
      }
    point = points::moved(point, sum, weight / n_corners);
  }
  return point;
}

} // namespace

ElementMap::ElementMap(const ElementType &type, int order, bool split)
    : type_(type), split_(split), places_(all_places(type.shape, type.order)) {
  assert(order >= type.order && (split || facts(type.shape).simplex_dim == 1));
  plan_completion();
  if (split)
    plan_pieces(order);
  else
    to_lobatto_ = interpolation_matrix(type.abscissae, lobatto(order).points);
}

int ElementMap::index(const Place &place) const {
  const int n = type_.order + 1;
  return place[0] + n * (place[1] + n * place[2]);
}

/// Fills edges first, then faces, then the volume. Each depends on its own boundary alone, so
/// neighbours agree.
void ElementMap::plan_completion() {
  const ShapeFacts &shape = facts(type_.shape);
  std::vector<bool> has_node(power(type_.order + 1, shape.dim));
  for (const Place &place : type_.places)
    has_node[index(place)] = true;
  for (int wanted = 1; wanted <= shape.dim; ++wanted)
    for (const Place &place : places_) {
      const int n_shares = shares_of(place, shape.simplex_dim, type_.order).size();
      int part_dim = n_shares - 1;
      for (int d = shape.simplex_dim; d < shape.dim; ++d)
        part_dim += place[d] % type_.order != 0;
      if (part_dim != wanted || has_node[index(place)])
        continue;
      if (n_shares > 2)
        blend_from_edges(place);
      else
        blend_from_sides(place);
    }
}

/// Transfinite interpolation in a line, a quadrilateral or a hexahedron. With P_d the linear
/// interpolation between the ends of axis d, x solves (1 - P_1) ... (1 - P_n) x = 0.
void ElementMap::blend_from_sides(const Place &place) {
  const ShapeFacts &shape = facts(type_.shape);
  std::vector<std::pair<Place, double>> terms{{place, -1}};
  const auto multiply = [&](const Place &start, const Place &end, int along) {
    const double t = type_.abscissae[along];
    for (std::size_t i = 0, n = terms.size(); i < n; ++i) {
      const auto [from, weight] = terms[i];
      terms.emplace_back(stepped(from, start, end, -along), -weight * (1 - t));
      terms.emplace_back(stepped(from, start, end, type_.order - along), -weight * t);
    }
  };
  if (const auto shares = shares_of(place, shape.simplex_dim, type_.order); shares.size() == 2)
    multiply(shares[0].corner, shares[1].corner, shares[1].amount);
  for (int d = shape.simplex_dim; d < shape.dim; ++d)
    if (place[d] % type_.order != 0)
      multiply({}, {d == 0, d == 1, d == 2}, place[d]);
  for (std::size_t i = 1; i < terms.size(); ++i)
    completion_.push_back({index(place), index(terms[i].first), terms[i].second});
}

/// Within a simplex, or a layer of a prism, with the barycentric coordinates l:
///   x = sum_a l_a x_a + sum_(a < b) l_a l_b / (t (1 - t)) (e_ab(t) - (1 - t) x_a - t x_b),
/// where e_ab is the edge from x_a to x_b and t = (1 + l_b - l_a) / 2. This is a polynomial of the
/// edges' degree, and on an edge, where t = l_b, it is that edge.
void ElementMap::blend_from_edges(const Place &place) {
  const int order = type_.order, simplex_dim = facts(type_.shape).simplex_dim;
  const std::vector<Share> shares = shares_of(place, simplex_dim, order);
  const auto add = [&](const Place &from, double weight) {
    completion_.push_back({index(place), index(from), weight});
  };
  Place origin = place;
  std::fill_n(origin.begin(), simplex_dim, 0);
  for (auto a = shares.begin(); a != shares.end(); ++a) {
    const Place start = stepped(origin, {}, a->corner, order);
    const double l_a = type_.abscissae[a->amount];
    add(start, l_a);
    for (auto b = a + 1; b != shares.end(); ++b) {
      const double l_b = type_.abscissae[b->amount], t = (1 + l_b - l_a) / 2;
      Matrix bulge = interpolation_matrix(type_.abscissae, {t});
      bulge(0, 0) -= 1 - t;
      bulge(0, order) -= t;
      for (int i = 0; i <= order; ++i)
        add(stepped(start, a->corner, b->corner, i), l_a * l_b / (t * (1 - t)) * bulge(0, i));
    }
  }
}

void ElementMap::plan_pieces(int order) {
  const ShapeFacts &shape = facts(type_.shape);
  const std::vector<double> &xi = lobatto(order).points;
  const int n = order + 1, n_nodes = power(n, shape.dim);
  to_lobatto_ = Matrix(shape.corners.size() * n_nodes, places_.size());
  for (int row = 0; row < to_lobatto_.rows; ++row) {
    const int i = row % n_nodes;
    const Point point = in_element(shape, pieces(type_.shape)[row / n_nodes],
                                   {xi[i % n], xi[i / n % n], xi[i / (n * n)]});
    for (int column = 0; column < to_lobatto_.columns; ++column)
      to_lobatto_(row, column) = lagrange(shape, type_.order, places_[column], point);
  }
}

void ElementMap::append_nodes(const std::vector<Point> &positions,
                              std::vector<Point> &nodes) const {
  assert(positions.size() == type_.n_nodes());
  std::vector<double> grid(3 * power(type_.order + 1, type_.dim()));
  for (std::size_t node = positions.size(); node-- > 0;)
    std::copy_n(positions[node].begin(), 3, &grid[3 * index(type_.places[node])]);
  for (const Term &term : completion_)
    for (int c = 0; c < 3; ++c)
      grid[3 * term.to + c] += term.weight * grid[3 * term.from + c];

  if (!split_) {
    grid = apply_tensor_product(type_.dim(), {&to_lobatto_, &to_lobatto_, &to_lobatto_},
                                std::move(grid), 3);
    for (std::size_t i = 0; i < grid.size(); i += 3)
      nodes.push_back({grid[i], grid[i + 1], grid[i + 2]});
    return;
  }
  // Relative positions keep a small element far from the origin accurate.
  std::vector<Point> offsets;
  offsets.reserve(places_.size());
  for (const Place &place : places_) {
    const double *x = &grid[3 * index(place)];
    offsets.push_back(points::difference({x[0], x[1], x[2]}, positions[0]));
  }
  for (int row = 0; row < to_lobatto_.rows; ++row) {
    Point sum{};
    for (int column = 0; column < to_lobatto_.columns; ++column)
      sum = points::moved(sum, offsets[column], to_lobatto_(row, column));
    nodes.push_back(points::moved(positions[0], sum));
  }
}

} // namespace clausius
