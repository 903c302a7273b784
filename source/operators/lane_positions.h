#pragma once

#include <clausius/base/simd.h>
#include <clausius/mesh/geometry.h>

namespace clausius {

/// The positions of the MapPoints that `points_of(lane)` returns, equally many for each lane.
template <typename PointsOf>
std::vector<Packs<3>> positions_by_lane(const PointsOf &points_of) {
  std::vector<Packs<3>> positions;
  for (int lane = 0; lane < n_lanes; ++lane) {
    const std::vector<MapPoint> points = points_of(lane);
    positions.resize(points.size(), zeros<3>());
    for (std::size_t i = 0; i < points.size(); ++i)
      for (int d = 0; d < 3; ++d)
        lane_of(positions[i][d], lane) = points[i].position[d];
  }
  return positions;
}

} // namespace clausius
