#include <clausius/base/lobatto.h>
#include <clausius/base/points.h>
#include <clausius/base/shared_file.h>
#include <clausius/mesh/geometry.h>
#include <clausius/output/shared_table.h>
#include <clausius/output/surfaces.h>

#include <algorithm>
#include <cmath>

namespace clausius {
namespace {

using points::dot;

/// Those of add_wall_values(), which exist as means too.
const std::vector<FieldName> wall_fields{
    {"pressure"},  {"temperature"}, {"pressure_coefficient"},      {"shear", 3},
    {"heat_flux"}, {"y_plus"},      {"skin_friction_coefficient"}, {"density"}};

/// With tau the length of the shear's tangential part, Cf = +-tau / q has the sign of that part
/// along the flow direction, and y+ = height sqrt(rho tau) / mu.
void add_wall_values(std::vector<double> &list, const WallValues &wall, const Point &normal,
                     double height, const Gas &gas, const OutputSettings &settings) {
  Point tangential = wall.shear;
  for (int d = 0; d < 3; ++d)
    tangential[d] -= dot(wall.shear, normal) * normal[d];
  const double tau = points::length(tangential), q = settings.dynamic_pressure();
  const double y_plus = gas.viscosity > 0 ? height * std::sqrt(wall.density * tau) /
                                                dynamic_viscosity(gas, wall.temperature)
                                          : 0;
  list.insert(list.end(),
              {wall.pressure, wall.temperature, (wall.pressure - settings.reference_pressure) / q,
               wall.shear[0], wall.shear[1], wall.shear[2], wall.heat_flux, y_plus,
               (dot(tangential, settings.flow_direction) < 0 ? -tau : tau) / q, wall.density});
}

/// The nodes next to those of a face, inside its cell.
std::vector<MapPoint> first_nodes_off(const Space &space, const Side &side) {
  const Cell &cell = space.cell(side.cell);
  const std::vector<double> &points = lobatto(cell.degree).points;
  std::array<std::vector<double>, 3> axes{{{0.}, {0.}, {0.}}};
  std::fill_n(axes.begin(), space.dim(), points);
  axes[side.face / 2] = {points[side.face % 2 == 0 ? 1 : cell.degree - 1]};
  return evaluate_map(space.mesh(), cell.key, axes);
}

} // namespace

Surfaces::Surfaces(const OutputSettings &settings, const Instant &now, const Averages *averages)
    : settings_(settings), solution_(now.solution),
      means_(averages != nullptr ? averages->wall_means(now.solution.gas, now.time) : WallMeans()),
      nodes_(now.equations.boundary_nodes(now.time, now.solution.values)) {
  const auto is_unwanted = [&](const BoundaryNode &node) {
    const std::string &name = solution_.space.mesh().boundary_names[node.boundary];
    return std::count(settings.surfaces.begin(), settings.surfaces.end(), name) == 0;
  };
  nodes_.erase(std::remove_if(nodes_.begin(), nodes_.end(), is_unwanted), nodes_.end());
  std::sort(nodes_.begin(), nodes_.end(), [](const BoundaryNode &a, const BoundaryNode &b) {
    return std::tie(a.boundary, a.side.cell, a.side.face, a.point) <
           std::tie(b.boundary, b.side.cell, b.side.face, b.point);
  });
  for (std::size_t i = 0; i <= nodes_.size(); ++i)
    if (i == nodes_.size() || nodes_[i].point == 0)
      face_starts_.push_back(i);
}

std::vector<FieldName> Surfaces::fields(bool with_means) const {
  std::vector<FieldName> names = wall_fields;
  names.insert(names.end(), {{"velocity", 3}, {"mass_flux"}, {"traction", 3}, {"normal", 3}});
  if (with_means) {
    for (const auto &[name, n_components] : wall_fields)
      names.push_back({"mean_" + name, n_components});
    names.push_back({"rms_pressure"});
  }
  return names;
}

std::vector<double> Surfaces::values_on(std::size_t face, bool with_means) const {
  const Gas &gas = solution_.gas;
  const std::vector<MapPoint> inner =
      first_nodes_off(solution_.space, nodes_[face_starts_[face]].side);
  std::vector<double> list;
  for (std::size_t i = face_starts_[face]; i < face_starts_[face + 1]; ++i) {
    const BoundaryNode &node = nodes_[i];
    Point traction = inviscid_traction(node, settings_.reference_pressure), offset{};
    for (int d = 0; d < 3; ++d) {
      traction[d] += node.viscous_traction[d];
      offset[d] = node.position[d] - inner[node.point].position[d];
    }
    const double height = std::abs(dot(offset, node.normal));
    const std::size_t start = list.size();
    add_wall_values(list, wall_values(gas, node), node.normal, height, gas, settings_);
    const std::size_t n_wall_values = list.size() - start;
    list.insert(list.end(), node.state.velocity.begin(), node.state.velocity.end());
    list.push_back(node.mass_flux);
    list.insert(list.end(), traction.begin(), traction.end());
    list.insert(list.end(), node.normal.begin(), node.normal.end());
    if (with_means && means_) {
      const WallValues mean = means_(node);
      add_wall_values(list, mean, node.normal, height, gas, settings_);
      list.push_back(std::sqrt(mean.pressure_variance));
    } else if (with_means) {
      list.resize(list.size() + n_wall_values + 1);
    }
  }
  return list;
}

Drawing Surfaces::drawing() const {
  const bool with_means = settings_.averaging_start.has_value();
  const auto draw = [this, with_means](std::size_t face) {
    const std::vector<double> values = values_on(face, with_means);
    DrawnCell drawn{solution_.space.cell(nodes_[face_starts_[face]].side.cell).degree,
                    {},
                    {values.begin(), values.end()}};
    for (std::size_t i = face_starts_[face]; i < face_starts_[face + 1]; ++i)
      drawn.positions.push_back(nodes_[i].position);
    return drawn;
  };
  return {solution_.space.dim() - 1, fields(with_means), n_faces(), nodes_.size(), draw};
}

void Surfaces::write_table(const std::filesystem::path &path) const {
  const Space &space = solution_.space;
  const bool with_means = static_cast<bool>(means_);
  const std::vector<FieldName> names = fields(with_means);
  std::string header = "boundary," + vector_columns("", space.dim()) + ",weight,";
  for (const auto &[name, n_components] : names)
    header += (n_components == 1 ? name : vector_columns(name + '_', space.dim())) + ',';

  const std::uint64_t first_face = sum_over_lower_ranks(n_faces(), space.communicator());
  const auto add_rows = [&](std::size_t face, CsvRows &rows) {
    const std::vector<double> values = values_on(face, with_means);
    auto value = values.begin();
    for (std::size_t i = face_starts_[face]; i < face_starts_[face + 1]; ++i) {
      rows.text(space.mesh().boundary_names[nodes_[i].boundary]);
      rows.vector(nodes_[i].position, space.dim()).number(nodes_[i].weight);
      for (const FieldName &field : names) {
        for (int c = 0; c < std::min(field.n_components, space.dim()); ++c)
          rows.number(value[c]);
        value += field.n_components;
      }
      rows.integer(first_face + face).end_row();
    }
  };
  write_shared_table(path, header + "face", n_faces(), add_rows, space.communicator());
}

} // namespace clausius
