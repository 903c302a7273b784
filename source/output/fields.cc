#include <clausius/base/points.h>
#include <clausius/output/fields.h>

#include <cmath>

namespace clausius {
namespace {

/// All that a field may depend on.
struct Node {
  const Gas &gas;
  const Primitive &flow;
  const FlowGradient &gradient;
  const Mean &mean;
  const Cell &cell;
  double local_gamma;
  double blending_factor;
};

/// s = ln p - gamma ln rho, from S = -rho s / (gamma - 1).
Point specific_entropy(const Node &node) {
  return {entropy(node.gas, to_state(node.gas, node.flow)) * (1 - node.gas.heat_capacity_ratio) /
          node.flow.density};
}

Point mach_number(const Node &node) {
  return {points::length(node.flow.velocity) / sound_speed(node.gas, node.flow)};
}

Point curl(const Node &node) {
  const auto &g = node.gradient.velocity;
  return {g[2][1] - g[1][2], g[0][2] - g[2][0], g[1][0] - g[0][1]};
}

/// Q = (|Omega|^2 - |S|^2) / 2 = -g_ij g_ji / 2, with g the velocity gradient and Omega and S its
/// antisymmetric and symmetric parts.
Point rotation_less_strain(const Node &node) {
  double q = 0;
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      q -= 0.5 * node.gradient.velocity[i][j] * node.gradient.velocity[j][i];
  return {q};
}

} // namespace

struct Fields::Definition {
  const char *name;
  int n_components;
  Point (*value)(const Node &);
};

namespace {

const Fields::Definition standard_fields[] = {
    {"density", 1, [](const Node &node) { return Point{node.flow.density}; }},
    {"velocity", 3, [](const Node &node) { return node.flow.velocity; }},
    {"pressure", 1, [](const Node &node) { return Point{node.flow.pressure}; }},
    {"temperature", 1, [](const Node &node) { return Point{temperature(node.gas, node.flow)}; }},
    {"mach_number", 1, mach_number},
    {"entropy", 1, specific_entropy},
    {"degree", 1, [](const Node &node) { return Point{double(node.cell.degree)}; }},
    {"level", 1, [](const Node &node) { return Point{double(node.cell.key.level)}; }},
    {"local_gamma", 1, [](const Node &node) { return Point{node.local_gamma}; }},
    {"blending_factor", 1, [](const Node &node) { return Point{node.blending_factor}; }}};

const Fields::Definition mean_fields[] = {
    {"mean_density", 1, [](const Node &node) { return Point{node.mean.density}; }},
    {"mean_velocity", 3, [](const Node &node) { return node.mean.velocity; }},
    {"mean_pressure", 1, [](const Node &node) { return Point{node.mean.pressure}; }},
    {"mean_temperature", 1, [](const Node &node) { return Point{node.mean.temperature}; }}};

template <int i, int j>
Point stress(const Node &node) {
  return {node.mean.stress[i][j]};
}

/// In the order of symmetric_components.
const Fields::Definition stresses[] = {
    {"reynolds_stress_xx", 1, stress<0, 0>}, {"reynolds_stress_xy", 1, stress<0, 1>},
    {"reynolds_stress_yy", 1, stress<1, 1>}, {"reynolds_stress_xz", 1, stress<0, 2>},
    {"reynolds_stress_yz", 1, stress<1, 2>}, {"reynolds_stress_zz", 1, stress<2, 2>}};

const Fields::Definition vorticity{"vorticity", 3, curl};
const Fields::Definition plane_vorticity{"vorticity", 1,
                                         [](const Node &node) { return Point{curl(node)[2]}; }};
const Fields::Definition q_criterion{"q_criterion", 1, rotation_less_strain};
const Fields::Definition schlieren{
    "schlieren", 1, [](const Node &node) { return Point{points::length(node.gradient.density)}; }};

} // namespace

Fields::Fields(const OutputSettings &settings, int dim)
    : needs_gradients_(settings.vorticity || settings.q_criterion || settings.schlieren) {
  for (const Definition &field : standard_fields)
    fields_.push_back(&field);
  if (settings.vorticity)
    fields_.push_back(dim == 3 ? &vorticity : &plane_vorticity);
  if (settings.q_criterion)
    fields_.push_back(&q_criterion);
  if (settings.schlieren)
    fields_.push_back(&schlieren);
  if (settings.averaging_start) {
    for (const Definition &field : mean_fields)
      fields_.push_back(&field);
    for (int k = 0; k < dim * (dim + 1) / 2; ++k)
      fields_.push_back(&stresses[k]);
  }
}

Drawing Fields::drawing(const Solution &solution, const CellDiagnostics &diagnostics,
                        const Means &means) const {
  Drawing drawing{solution.space.dim(),
                  {},
                  solution.space.n_cells(),
                  solution.space.n_nodes(),
                  [&](std::size_t cell) { return draw(solution, diagnostics, means, cell); }};
  for (const Definition *field : fields_)
    drawing.fields.push_back({field->name, field->n_components});
  return drawing;
}

DrawnCell Fields::draw(const Solution &solution, const CellDiagnostics &diagnostics,
                       const Means &means, std::size_t cell) const {
  const std::vector<Primitive> flow = solution.primitives(cell);
  const std::vector<FlowGradient> gradients =
      needs_gradients_ ? solution.gradients(cell) : std::vector<FlowGradient>(flow.size());
  const std::vector<Mean> nodal_means = means ? means(cell) : std::vector<Mean>(flow.size());
  DrawnCell drawn{solution.space.cell(cell).degree, solution.positions(cell), {}};
  for (std::size_t i = 0; i < flow.size(); ++i) {
    const Node node{solution.gas,
                    flow[i],
                    gradients[i],
                    nodal_means[i],
                    solution.space.cell(cell),
                    diagnostics.local_gammas[cell],
                    diagnostics.blending_factors[cell]};
    for (const Definition *field : fields_) {
      const Point value = field->value(node);
      for (int c = 0; c < field->n_components; ++c)
        drawn.values.push_back(static_cast<float>(value[c]));
    }
  }
  return drawn;
}

} // namespace clausius
