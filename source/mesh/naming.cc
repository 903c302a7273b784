#include "naming.h"

#include <clausius/base/errors.h>
#include <clausius/base/points.h>
#include <clausius/base/text.h>

#include <utility>

namespace clausius {
namespace {

/// Boundaries of the same name are one.
int add_boundary(CoarseMesh &mesh, const std::string &name, int number) {
  std::vector<std::string> &names = mesh.boundary_names;
  const std::size_t index = std::find(names.begin(), names.end(), name) - names.begin();
  if (index == names.size()) {
    names.push_back(name);
    mesh.boundary_numbers.push_back(number);
  }
  return index;
}

void name_listed_faces(CoarseMesh &mesh, const FaceTable &table, const NamedBoundary &named,
                       const std::string &entry) {
  const int boundary = add_boundary(mesh, named.name, named.number);
  for (const std::array<unsigned, 4> &vertices : named.faces) {
    const std::optional<std::size_t> index = table.find(vertices);
    if (!index || mesh.faces[*index].neighbor >= 0)
      continue;
    CoarseFace &face = mesh.faces[*index];
    if (face.boundary < 0)
      face.boundary = boundary;
    else if (face.boundary != boundary && !named.yields)
      throw InputError(entry, "The face at " + points::text(face_center(mesh, *index), mesh.dim) +
                                  " belongs to both " +
                                  in_quotes(mesh.boundary_names[face.boundary]) + " and " +
                                  in_quotes(named.name) + ". Put it in one group only.");
  }
}

/// Names the faces between the vertices of each set. The smaller set goes first: the ends of a
/// narrow inlet are on the wall too. A set that yields may be a region instead, which
/// shows by a vertex inside the domain.
void name_spanned_faces(CoarseMesh &mesh, std::vector<const NamedBoundary *> sets) {
  if (sets.empty())
    return;
  std::stable_sort(sets.begin(), sets.end(),
                   [](auto *a, auto *b) { return a->vertices.size() < b->vertices.size(); });
  std::vector<std::vector<std::size_t>> faces_at(mesh.vertices.size());
  for (std::size_t face = 0; face < mesh.faces.size(); ++face)
    for (int i = 0; mesh.faces[face].neighbor < 0 && i < corners_per_face(mesh.dim); ++i)
      faces_at[face_vertex(mesh, face, i)].push_back(face);

  std::vector<const NamedBoundary *> last_set(mesh.vertices.size());
  for (const NamedBoundary *set : sets) {
    const int boundary = add_boundary(mesh, set->name, set->number);
    bool is_inside = false;
    for (const unsigned vertex : set->vertices) {
      last_set[vertex] = set;
      is_inside |= faces_at[vertex].empty();
    }
    if (is_inside && set->yields)
      continue;
    for (const unsigned vertex : set->vertices)
      for (const std::size_t face : faces_at[vertex]) {
        bool is_spanned = mesh.faces[face].boundary < 0;
        for (int i = 0; i < corners_per_face(mesh.dim); ++i)
          is_spanned = is_spanned && last_set[face_vertex(mesh, face, i)] == set;
        if (is_spanned)
          mesh.faces[face].boundary = boundary;
      }
  }
}

std::vector<bool> used_boundaries(const CoarseMesh &mesh) {
  std::vector<bool> used(mesh.boundary_names.size());
  for (const CoarseFace &face : mesh.faces)
    if (face.boundary >= 0)
      used[face.boundary] = true;
  return used;
}

std::string why_idle(const CoarseMesh &mesh, const FaceTable &table, const NamedBoundary &named) {
  for (const std::array<unsigned, 4> &vertices : named.faces)
    if (const std::optional<std::size_t> index = table.find(vertices)) {
      const CoarseFace &face = mesh.faces[*index];
      if (face.boundary >= 0)
        return "its faces go by the name " + in_quotes(mesh.boundary_names[face.boundary]) + ".";
      return "that group lies inside the domain, as at " +
             points::text(face_center(mesh, *index), mesh.dim) +
             ". For a thin wall, give each side its own nodes, as Gmsh's plugin Crack does.";
    }
  return named.faces.empty()
             ? "its nodes reach inside the domain, or span no face that lacks another name."
             : "its faces belong to no cell. Mesh the boundary and the domain together.";
}

} // namespace

int name_faces(CoarseMesh &mesh, const FaceTable &table, const MeshDescription &description) {
  mesh.boundary_names.clear();
  mesh.boundary_numbers.clear();
  std::vector<const NamedBoundary *> sets; // those that follow each other are taken together
  for (const NamedBoundary &named : description.boundaries) {
    if (!named.vertices.empty())
      sets.push_back(&named);
    else if (named.yields)
      name_spanned_faces(mesh, std::exchange(sets, {}));
    name_listed_faces(mesh, table, named, description.entry);
  }
  name_spanned_faces(mesh, sets);
  const int rest = add_boundary(mesh, unnamed_boundary, 0);
  for (CoarseFace &face : mesh.faces)
    if (face.neighbor < 0 && face.boundary < 0)
      face.boundary = rest;
  return rest;
}

void explain_idle_names(CoarseMesh &mesh, const FaceTable &table,
                        const MeshDescription &description) {
  const std::vector<bool> used = used_boundaries(mesh);
  for (const NamedBoundary &named : description.boundaries)
    if (!used[add_boundary(mesh, named.name, named.number)])
      mesh.idle_names.push_back({named.name, named.number, why_idle(mesh, table, named)});
}

std::vector<std::string> drop_empty_boundaries(CoarseMesh &mesh) {
  const std::vector<bool> used = used_boundaries(mesh);
  const std::vector<std::string> names = std::exchange(mesh.boundary_names, {});
  const std::vector<int> numbers = std::exchange(mesh.boundary_numbers, {});
  std::vector<std::string> dropped;
  std::vector<int> new_index(names.size());
  for (std::size_t boundary = 0; boundary < names.size(); ++boundary)
    if (used[boundary])
      new_index[boundary] = add_boundary(mesh, names[boundary], numbers[boundary]);
    else
      dropped.push_back(names[boundary]);
  for (CoarseFace &face : mesh.faces)
    if (face.boundary >= 0)
      face.boundary = new_index[face.boundary];
  return dropped;
}

} // namespace clausius
