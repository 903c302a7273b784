#include "generators.h"

#include <clausius/base/errors.h>
#include <clausius/base/lobatto.h>
#include <clausius/base/points.h>

#include <map>

// A channel with a grid of columns and rows, whose central square is replaced by an O-grid around
// the cylinder. The square's sides bulge, which opens the angles at its corners from 45 degrees to
// about 60.

namespace clausius {
namespace {

constexpr int order = 4;
constexpr double radius = 0.5, inlet = -10, outlet = 30, half_height = 3;
constexpr double half_side = 1.4, bulge = 0.2; // of the square
constexpr double wall_spacing = 0.06;
constexpr int n_side = 16, n_layers = 14, n_upstream = 8, n_downstream = 50, n_beside = 9;

/// The ends of `n` intervals that fill [0, length] and grow by a constant factor from `first`.
std::vector<double> geometric_spacing(double first, double length, int n) {
  double factor = 2;
  for (int iteration = 0; iteration < 200; ++iteration)
    factor = std::pow(1 + (factor - 1) * length / first, 1. / n);
  std::vector<double> ends(n + 1);
  for (int i = 0; i <= n; ++i)
    ends[i] = length * ((std::pow(factor, i) - 1) / (std::pow(factor, n) - 1));
  return ends;
}

/// Grid lines along one axis: `n_before` cells from `lower` to the square, the square's, and
/// `n_after` cells up to `upper`.
std::vector<double> grid_lines(double lower, int n_before, double first_before, double upper,
                               int n_after, double first_after) {
  std::vector<double> lines;
  for (const double offset : geometric_spacing(first_before, -half_side - lower, n_before))
    lines.insert(lines.begin(), -half_side - offset);
  for (int i = 1; i < n_side; ++i)
    lines.push_back(half_side * (2 * i - n_side) / n_side);
  for (const double offset : geometric_spacing(first_after, upper - half_side, n_after))
    lines.push_back(half_side + offset);
  lines.front() = lower;
  lines.back() = upper;
  return lines;
}

double interpolate(const std::vector<double> &values, int i, double xi) {
  return (1 - xi) * values[i] + xi * values[i + 1];
}

/// Coordinate `along` of a point outside the square, after the bulge has pushed it outward.
double pushed(double along, double across, double lower, double upper) {
  if (std::abs(across) >= half_side)
    return along;
  const double end = along < 0 ? lower : upper;
  const double fading = (end - along) / (std::abs(end) - half_side);
  return along + fading * bulge * (1 - std::pow(across / half_side, 2));
}

class CylinderGenerator {
public:
  MeshDescription generate() && {
    mesh_.dim = 2;
    mesh_.order = order;
    for (const char *name : {"left", "right", "bottom", "top", "cylinder"})
      mesh_.boundaries.push_back({name, {}});
    for (int j = 0; j < n_rows; ++j)
      for (int i = 0; i < n_columns; ++i)
        if (i < n_upstream || i >= n_upstream + n_side || j < n_beside || j >= n_beside + n_side)
          add_channel_cell(i, j);
    for (int layer = 0; layer < n_layers; ++layer)
      for (int sector = 0; sector < 4 * n_side; ++sector)
        add_ring_cell(layer, sector);
    return std::move(mesh_);
  }

private:
  static constexpr int n_columns = n_upstream + n_side + n_downstream;
  static constexpr int n_rows = n_side + 2 * n_beside;

  /// A vertex by column and row, or within the square by -1 - layer and sector.
  using Label = std::pair<int, int>;

  template <typename Map>
  std::array<unsigned, 8> add_cell(const std::array<Label, 4> &labels, const Map &map) {
    std::array<unsigned, 8> &cell = mesh_.cells.emplace_back();
    for (int v = 0; v < 4; ++v) {
      const auto [place, is_new] = numbers_.emplace(labels[v], numbers_.size());
      if (is_new)
        mesh_.vertices.push_back(map(v & 1, v >> 1));
      cell[v] = place->second;
    }
    for (const double eta : lobatto(order).points)
      for (const double xi : lobatto(order).points)
        mesh_.nodes.push_back(map(xi, eta));
    return cell;
  }

  void add_channel_cell(int i, int j) {
    const auto cell =
        add_cell({{{i, j}, {i + 1, j}, {i, j + 1}, {i + 1, j + 1}}}, [&](double xi, double eta) {
          const double x = interpolate(columns_, i, xi), y = interpolate(rows_, j, eta);
          return Point{pushed(x, y, inlet, outlet), pushed(y, x, -half_height, half_height), 0};
        });
    if (i == 0)
      mesh_.boundaries[0].faces.push_back({cell[0], cell[2]});
    if (i == n_columns - 1)
      mesh_.boundaries[1].faces.push_back({cell[1], cell[3]});
    if (j == 0)
      mesh_.boundaries[2].faces.push_back({cell[0], cell[1]});
    if (j == n_rows - 1)
      mesh_.boundaries[3].faces.push_back({cell[2], cell[3]});
  }

  /// Sectors count anticlockwise from the square's lower right corner.
  static Label ring_label(int layer, int sector) {
    sector %= 4 * n_side;
    if (layer < n_layers)
      return {-1 - layer, sector};
    int i = n_side, j = sector % n_side;
    for (int turn = 0; turn < sector / n_side; ++turn)
      std::tie(i, j) = Label{n_side - j, i};
    return {n_upstream + i, n_beside + j};
  }

  /// A point of the O-grid's right quarter, across which `s` runs from -1 to 1.
  static Point ring_point(double depth, double s) {
    const Point wall{radius * std::cos(s * M_PI / 4), radius * std::sin(s * M_PI / 4), 0};
    const Point ray = points::difference({half_side + bulge * (1 - s * s), half_side * s, 0}, wall);
    // Longer rays take up their extra length far from the wall.
    const double length = points::length(ray), fraction = depth / ring_depth;
    return points::moved(wall, ray, (depth + (length - ring_depth) * fraction * fraction) / length);
  }

  void add_ring_cell(int layer, int sector) {
    const auto cell = add_cell({ring_label(layer, sector), ring_label(layer + 1, sector),
                                ring_label(layer, sector + 1), ring_label(layer + 1, sector + 1)},
                               [&](double xi, double eta) {
                                 Point point = ring_point(interpolate(depths_, layer, xi),
                                                          2 * (sector % n_side + eta) / n_side - 1);
                                 for (int turn = 0; turn < sector / n_side; ++turn)
                                   point = {-point[1], point[0], 0};
                                 return point;
                               });
    if (layer == 0)
      mesh_.boundaries[4].faces.push_back({cell[0], cell[2]});
  }

  static constexpr double ring_depth = half_side + bulge - radius;
  const std::vector<double> depths_ = geometric_spacing(wall_spacing, ring_depth, n_layers);
  const std::vector<double> columns_ =
      grid_lines(inlet, n_upstream, 0.25, outlet, n_downstream, 0.18);
  const std::vector<double> rows_ =
      grid_lines(-half_height, n_beside, 0.16, half_height, n_beside, 0.16);
  std::map<Label, unsigned> numbers_;
  MeshDescription mesh_;
};

} // namespace

MeshDescription describe_cylinder(const MeshSettings &settings) {
  if (settings.dim != 2)
    throw InputError("Mesh/Type", "The cylinder mesh is two-dimensional, but the dimension is " +
                                      std::to_string(settings.dim) + ". Set Dimension = 2.");
  return CylinderGenerator().generate();
}

} // namespace clausius
