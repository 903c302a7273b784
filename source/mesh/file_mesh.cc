#include "file_mesh.h"

#include <clausius/base/points.h>

namespace clausius {

InputError file_error(const std::string &path, const std::string &complaint) {
  return {"Mesh/File", "The mesh file '" + path + "' " + complaint};
}

unsigned TagIndex::add(std::int64_t tag, unsigned index) {
  if (const std::optional<unsigned> earlier = find(tag))
    return *earlier;
  // The table stays within a small multiple of the entries.
  if (static_cast<std::uint64_t>(tag) < 2 * ++count_ + 64) {
    dense_.resize(std::max<std::size_t>(dense_.size(), tag + 1), none);
    dense_[tag] = index;
  } else
    sparse_.emplace(tag, index);
  return index;
}

unsigned add_node(FileMesh &mesh, TagIndex &index, std::int64_t tag, const Point &position,
                  const std::string &path) {
  const unsigned node = index.add(tag, mesh.nodes.size());
  if (node == mesh.nodes.size())
    mesh.nodes.push_back(position);
  else if (mesh.nodes[node] != position)
    throw file_error(path, "has the node " + std::to_string(tag) + " twice, at " +
                               points::text(mesh.nodes[node], 3) + " and " +
                               points::text(position, 3) + ". Give each node its own number.");
  return node;
}

} // namespace clausius
