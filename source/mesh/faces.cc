#include "faces.h"

#include <clausius/base/errors.h>
#include <clausius/base/points.h>

#include <numeric>

namespace clausius {
namespace {

/// Ascending, with equal padding after the first `n`.
std::array<unsigned, 4> sorted(std::array<unsigned, 4> vertices, int n) {
  std::fill(vertices.begin() + n, vertices.end(), ~0U);
  for (const auto &[i, j] : {std::pair{0, 1}, {2, 3}, {0, 2}, {1, 3}, {1, 2}})
    if (vertices[j] < vertices[i])
      std::swap(vertices[i], vertices[j]);
  return vertices;
}

/// Whether the outward normal, s and t are right-handed in a right-handed cell.
bool is_right_handed(int face) {
  return face % 2 != face / 2 % 2;
}

Orientation inverse(Orientation orientation) {
  if (orientation.swap)
    std::swap(orientation.reverse[0], orientation.reverse[1]);
  return orientation;
}

InputError overlap_error(const CoarseMesh &mesh, std::size_t face, const std::string &entry) {
  return {entry, "The mesh folds over at " + points::text(face_center(mesh, face), mesh.dim) +
                     ": a cell there is inverted or overlaps its neighbour. Make the mesh finer "
                     "or less distorted there."};
}

} // namespace

Point face_center(const CoarseMesh &mesh, std::size_t face) {
  const int n = corners_per_face(mesh.dim);
  Point center{};
  for (int i = 0; i < n; ++i)
    center = points::moved(center, mesh.vertices[face_vertex(mesh, face, i)], 1. / n);
  return center;
}

double matching_tolerance(const CoarseMesh &mesh, std::size_t face, const Point &period) {
  const std::array<unsigned, 8> &cell = mesh.cells[face / (2 * mesh.dim)];
  double edge = INFINITY;
  for (int d = 0; d < mesh.dim; ++d)
    edge = std::min(edge, points::distance(mesh.vertices[cell[0]], mesh.vertices[cell[1 << d]]));
  return std::clamp(1e-7 * points::length(period), 1e-4 * edge, 0.1 * edge);
}

bool are_opposite(const CoarseMesh &mesh, std::size_t from, std::size_t to,
                  const Orientation &orientation) {
  const int n_faces = 2 * mesh.dim;
  const bool mirrors = orientation.swap != (orientation.reverse[0] != orientation.reverse[1]);
  return (is_right_handed(from % n_faces) != is_right_handed(to % n_faces)) != mirrors;
}

void join_faces(CoarseMesh &mesh, std::size_t from, std::size_t to, const Orientation &orientation,
                bool periodic, const std::string &entry) {
  const int n_faces = 2 * mesh.dim;
  const int from_face = from % n_faces, to_face = to % n_faces;
  if (!are_opposite(mesh, from, to, orientation) || mesh.faces[from].neighbor >= 0 ||
      mesh.faces[to].neighbor >= 0)
    throw overlap_error(mesh, from, entry);
  mesh.faces[from] = {static_cast<int>(to / n_faces), to_face, orientation, periodic, -1};
  mesh.faces[to] = {static_cast<int>(from / n_faces), from_face, inverse(orientation), periodic,
                    -1};
}

FaceTable::FaceTable(const CoarseMesh &mesh)
    : mesh_(mesh), first_(mesh.vertices.size() + 1), faces_(mesh.cells.size() * 2 * mesh.dim) {
  for (std::size_t face = 0; face < faces_.size(); ++face)
    ++first_[sorted_vertices(face)[0]];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  for (std::size_t face = faces_.size(); face-- > 0;)
    faces_[--first_[sorted_vertices(face)[0]]] = face;
}

std::array<unsigned, 4> FaceTable::sorted_vertices(std::size_t face) const {
  const int n = corners_per_face(mesh_.dim);
  std::array<unsigned, 4> vertices{};
  for (int i = 0; i < n; ++i)
    vertices[i] = face_vertex(mesh_, face, i);
  return sorted(vertices, n);
}

std::optional<std::size_t> FaceTable::find(const std::array<unsigned, 4> &vertices) const {
  const std::array<unsigned, 4> key = sorted(vertices, corners_per_face(mesh_.dim));
  if (key[0] < mesh_.vertices.size())
    for (unsigned i = first_[key[0]]; i < first_[key[0] + 1]; ++i)
      if (sorted_vertices(faces_[i]) == key)
        return faces_[i];
  return std::nullopt;
}

void FaceTable::connect(CoarseMesh &mesh, const std::string &entry) const {
  mesh.faces.assign(faces_.size(), {});
  std::vector<std::array<unsigned, 4>> keys;
  for (std::size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
    keys.clear();
    for (unsigned i = first_[vertex]; i < first_[vertex + 1]; ++i) {
      keys.push_back(sorted_vertices(faces_[i]));
      const std::size_t earlier = std::find(keys.begin(), keys.end(), keys.back()) - keys.begin();
      if (earlier + 1 == keys.size())
        continue;
      const std::size_t from = faces_[first_[vertex] + earlier], to = faces_[i];
      const auto orientation =
          find_orientation(mesh, from, to, [](unsigned a, unsigned b) { return a == b; });
      if (!orientation)
        throw overlap_error(mesh, from, entry);
      join_faces(mesh, from, to, *orientation, false, entry);
    }
  }
}

} // namespace clausius
