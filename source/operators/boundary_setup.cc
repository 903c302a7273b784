#include "lane_positions.h"

#include <clausius/boundaries/boundary_condition.h>
#include <clausius/operators/boundaries.h>
#include <clausius/space/mortar_geometry.h>

namespace clausius {
namespace {

std::vector<Packs<3>> face_positions(const Space &space, const BoundaryBatch &plan) {
  return positions_by_lane([&](int lane) {
    const Side &side = face_in_lane(plan.faces, lane);
    return map_on_face(space.mesh(), space.cell(side.cell).key, side.face, plan.degree);
  });
}

} // namespace

template <int dim>
Boundaries<dim>::Boundaries(const Space &space, const FacePlan &plan, const Problem &problem)
    : space_(space), problem_(problem), scheme_(problem) {
  batches_.reserve(plan.boundaries.size());
  ExactSums areas(problem.boundaries.size());
  for (const BoundaryBatch &batch : plan.boundaries)
    for (const BoundaryPoint &point : batches_.emplace_back(make_batch(batch)).points)
      for (std::size_t lane = 0; lane < batch.faces.size(); ++lane)
        areas.add(batch.boundary, lane_of(point.area, lane));
  areas_ = areas.totals(space.communicator());
}

template <int dim>
typename Boundaries<dim>::Batch Boundaries<dim>::make_batch(const BoundaryBatch &plan) const {
  const BoundaryCondition &condition = *problem_.boundaries.at(plan.boundary);
  std::vector<Packs<3>> positions = face_positions(space_, plan);
  FieldStore fields(condition.fields, [&]() -> const std::vector<Packs<3>> & { return positions; });
  Batch batch{plan, condition, std::move(fields), Pack(0.), {}, std::move(positions), {}};
  batch.points.resize(power(plan.degree + 1, dim - 1));
  for (int lane = 0; lane < n_lanes; ++lane) {
    const Side &side = face_in_lane(plan.faces, lane);
    const std::vector<Point> normals = weighted_normals(space_, side, plan.degree);
    for (std::size_t q = 0; q < normals.size(); ++q)
      for (int d = 0; d < dim; ++d)
        lane_of(batch.points[q].normal[d], lane) = normals[q][d];
    lane_of(batch.penalty, lane) = penalty_strength(scheme_, space_, side, plan.degree);
  }
  for (BoundaryPoint &point : batch.points) {
    point.unit_normal = unit(point.normal);
    point.edge_velocity = zeros<dim>();
    point.area = magnitude(point.normal);
    add(batch.unit_normals.emplace_back(zeros<3>()), point.unit_normal);
  }
  return batch;
}

template Boundaries<1>::Boundaries(const Space &, const FacePlan &, const Problem &);
template Boundaries<2>::Boundaries(const Space &, const FacePlan &, const Problem &);
template Boundaries<3>::Boundaries(const Space &, const FacePlan &, const Problem &);

} // namespace clausius
