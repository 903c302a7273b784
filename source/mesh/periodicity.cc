#include "periodicity.h"

#include "faces.h"

#include <clausius/base/errors.h>
#include <clausius/base/points.h>
#include <clausius/base/text.h>
#include <clausius/mesh/boundaries.h>

#include <map>
#include <numeric>

namespace clausius {
namespace {

using points::difference;
using points::distance;
using points::moved;

constexpr const char *remedy =
    " Periodic boundaries must be translates of each other, face by face: make them so, or give "
    "them boundary conditions.";

std::vector<std::size_t> faces_of(const CoarseMesh &mesh, int boundary) {
  std::vector<std::size_t> faces;
  for (std::size_t face = 0; face < mesh.faces.size(); ++face)
    if (mesh.faces[face].boundary == boundary)
      faces.push_back(face);
  return faces;
}

Point mean_center(const CoarseMesh &mesh, const std::vector<std::size_t> &faces) {
  Point sum{};
  for (const std::size_t face : faces)
    sum = moved(sum, face_center(mesh, face));
  return moved({}, sum, 1. / faces.size());
}

/// Searches a list of faces by place.
class PartnerFinder {
public:
  PartnerFinder(const CoarseMesh &mesh, const std::vector<std::size_t> &faces) : mesh_(mesh) {
    by_height_.reserve(faces.size());
    for (const std::size_t face : faces)
      by_height_.emplace_back(height(face_center(mesh, face)), face);
    std::sort(by_height_.begin(), by_height_.end());
  }

  /// The face that would touch `face` if that were moved by `period`.
  std::optional<std::pair<std::size_t, Orientation>> find(std::size_t face,
                                                          const Point &period) const {
    const double gap = matching_tolerance(mesh_, face, period);
    const double wanted = height(moved(face_center(mesh_, face), period));
    const auto match = [&](unsigned a, unsigned b) {
      return distance(moved(mesh_.vertices[a], period), mesh_.vertices[b]) <= gap;
    };
    for (auto other = std::lower_bound(by_height_.begin(), by_height_.end(),
                                       std::pair{wanted - gap, std::size_t{0}});
         other != by_height_.end() && other->first <= wanted + gap; ++other) {
      const auto orientation = find_orientation(mesh_, face, other->second, match);
      if (orientation && are_opposite(mesh_, face, other->second, *orientation))
        return std::pair{other->second, *orientation};
    }
    return std::nullopt;
  }

private:
  /// Few faces have the same height along a unit vector that no grid is aligned with.
  static double height(const Point &point) {
    return points::dot(point, {0.7247779, 0.5471189, 0.4187577});
  }

  const CoarseMesh &mesh_;
  std::vector<std::pair<double, std::size_t>> by_height_;
};

struct Match {
  std::size_t from;
  std::size_t to;
  Orientation orientation;
};

/// Finds the pairs of a period among the boundary faces that are not matched yet, and marks them.
std::vector<Match> find_translates(const CoarseMesh &mesh, const Period &period,
                                   std::vector<bool> &is_matched) {
  std::vector<bool> listed(mesh.vertices.size());
  for (const unsigned vertex : period.vertices)
    listed[vertex] = true;
  std::vector<std::size_t> faces;
  for (std::size_t face = 0; face < mesh.faces.size(); ++face) {
    bool takes_part = mesh.faces[face].neighbor < 0 && !is_matched[face];
    for (int i = 0; takes_part && i < corners_per_face(mesh.dim); ++i)
      takes_part = listed[face_vertex(mesh, face, i)];
    if (takes_part)
      faces.push_back(face);
  }
  const PartnerFinder finder(mesh, faces);
  std::vector<Match> matches;
  for (const std::size_t face : faces)
    if (const auto partner = finder.find(face, period.offset)) {
      matches.push_back({face, partner->first, partner->second});
      is_matched[face] = is_matched[partner->first] = true;
    }
  return matches;
}

} // namespace

void join_boundaries(CoarseMesh &mesh, int first, int second, const std::string &entry) {
  const std::vector<std::size_t> sources = faces_of(mesh, first), targets = faces_of(mesh, second);
  const std::string names =
      "The boundaries '" + mesh.boundary_names[first] + "' and '" + mesh.boundary_names[second];
  if (sources.size() != targets.size())
    throw InputError(entry, names + "' have " + std::to_string(sources.size()) + " and " +
                                std::to_string(targets.size()) + " unpaired faces." + remedy);
  if (sources.empty())
    return;
  const Point period = difference(mean_center(mesh, targets), mean_center(mesh, sources));
  const PartnerFinder finder(mesh, targets);
  for (const std::size_t face : sources) {
    const auto partner = finder.find(face, period);
    if (!partner)
      throw InputError(entry, names + "' do not match: the face at " +
                                  points::text(face_center(mesh, face), mesh.dim) +
                                  " has no partner at the offset " +
                                  points::text(period, mesh.dim) + "." + remedy);
    join_faces(mesh, face, partner->first, partner->second, true, entry);
  }
}

void join_translates(CoarseMesh &mesh, const MeshDescription &description) {
  std::map<std::array<int, 2>, std::vector<Match>> by_boundaries;
  std::vector<bool> is_matched(mesh.faces.size());
  for (const Period &period : description.periods)
    for (const Match &match : find_translates(mesh, period, is_matched))
      by_boundaries[{mesh.faces[match.from].boundary, mesh.faces[match.to].boundary}].push_back(
          match);

  const std::vector<std::string> &names = mesh.boundary_names;
  std::vector<bool> has_condition(names.size()), has_other_faces(names.size());
  for (const std::string &name : description.with_conditions)
    if (const std::optional<int> boundary = find_boundary(mesh, name))
      has_condition[*boundary] = true;
  for (std::size_t face = 0; face < mesh.faces.size(); ++face)
    if (mesh.faces[face].boundary >= 0 && !is_matched[face])
      has_other_faces[mesh.faces[face].boundary] = true;

  for (const auto &[sides, matches] : by_boundaries) {
    const auto [a, b] = sides;
    if (has_condition[a] && has_condition[b]) {
      // Where both have other faces, the conditions are needed for those and say nothing of these.
      const bool overrides = !has_other_faces[a] || !has_other_faces[b];
      const std::string pair =
          a == b ? in_quotes(names[a]) : in_quotes(names[a]) + " and " + in_quotes(names[b]);
      mesh.notes.push_back(
          overrides ? "The conditions on " + pair + " override the periodicity in the mesh file."
                    : "Parts of " + pair +
                          " are periodic, as the mesh file declares. To override "
                          "that, give these parts names and conditions of their own.");
      if (overrides)
        continue;
    }
    for (const auto &[own, other] : {std::pair{a, b}, {b, a}})
      if (!has_other_faces[own])
        mesh.idle_names.push_back(
            {names[own], mesh.boundary_numbers[own],
             "it declares that boundary periodic with " +
                 (a == b ? "itself" : in_quotes(names[other])) +
                 ". Conditions on both sides override that; otherwise give neither one."});
    for (const Match &match : matches)
      join_faces(mesh, match.from, match.to, match.orientation, true, description.entry);
  }
}

std::vector<unsigned> merge_slits(const CoarseMesh &mesh, int boundary) {
  // Each vertex points to a lesser one that it meets, or to itself.
  std::vector<unsigned> merged(mesh.vertices.size());
  std::iota(merged.begin(), merged.end(), 0);
  const auto least = [&](unsigned vertex) {
    while (merged[vertex] != vertex)
      vertex = merged[vertex];
    return vertex;
  };
  const std::vector<std::size_t> faces = faces_of(mesh, boundary);
  const PartnerFinder finder(mesh, faces);
  for (const std::size_t face : faces)
    if (const auto partner = finder.find(face, {}))
      for (int i = 0; i < corners_per_face(mesh.dim); ++i) {
        const unsigned a = least(face_vertex(mesh, face, i));
        const unsigned b = least(face_vertex(mesh, partner->first, i, partner->second));
        merged[std::max(a, b)] = std::min(a, b);
      }
  for (unsigned &vertex : merged)
    vertex = merged[vertex];
  return merged;
}

void refuse_slits(const CoarseMesh &mesh, int boundary, const std::string &entry) {
  const std::vector<std::size_t> faces = faces_of(mesh, boundary);
  const PartnerFinder finder(mesh, faces);
  for (const std::size_t face : faces)
    if (finder.find(face, {}))
      throw InputError(
          entry, "The cells that meet at " + points::text(face_center(mesh, face), mesh.dim) +
                     " do not share their nodes. To merge these, set Mesh/Join blocks = true; "
                     "for a thin wall, give the faces there a name.");
}

} // namespace clausius
