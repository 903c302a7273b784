#include <clausius/mesh/settings.h>

#include "generators.h"

#include <clausius/base/errors.h>
#include <clausius/base/points.h>
#include <clausius/base/text.h>

namespace clausius {
namespace {

void apply_scale(MeshDescription &mesh, double scale) {
  const points::Bounds bounds(mesh.vertices.data(), mesh.vertices.data() + mesh.vertices.size());
  // Volumes, and the squares of areas, must neither overflow nor vanish.
  if (const double size = scale * bounds.diagonal(); !(size >= 1e-30 && size <= 1e30))
    throw InputError("Mesh/Scale", "The scaled mesh would measure " + format_number(size, 6) +
                                       ". Choose a positive scale that gives 1e-30 to 1e30.");
  for (std::vector<Point> *list : {&mesh.vertices, &mesh.nodes})
    for (Point &point : *list)
      point = points::moved({}, point, scale);
  for (Period &period : mesh.periods)
    period.offset = points::moved({}, period.offset, scale);
}

} // namespace

CoarseMesh make_mesh(const MeshSettings &settings) {
  MeshDescription description = settings.type == MeshType::box    ? describe_box(settings)
                                : settings.type == MeshType::file ? describe_file(settings)
                                                                  : describe_cylinder(settings);
  if (settings.type != MeshType::box) {
    description.periodic_pairs = settings.periodic_pairs;
    description.with_conditions = settings.with_conditions;
    description.joins_blocks |= settings.joins_blocks;
  }
  if (settings.scale != 1)
    apply_scale(description, settings.scale);
  return build_mesh(std::move(description));
}

} // namespace clausius
