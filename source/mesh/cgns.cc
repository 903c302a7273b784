#include "cgns_zone.h"
#include "size_limit.h"

#include <clausius/base/points.h>

#include <algorithm>

// The nodes and their meaning are those of the CGNS Standard Interface Data Structures.

namespace clausius {

/// Either of its two containers. Other formats use HDF5 too, but have no CGNS base.
bool is_cgns(std::string_view content) {
  return content.substr(0, 32).find("ADF Database") != content.npos ||
         (starts_with(content, "\x89HDF") && content.find("CGNSBase_t") != content.npos);
}

#ifndef CLAUSIUS_WITH_CGNS

FileMesh read_cgns(const MeshFile &file) {
  throw file_error(file.path, "is a CGNS file, but this program was built without the CGNS "
                              "library. Install it (Debian: libcgns-dev) and build again.");
}

#else

CgnsPatch::CgnsPatch(const CgnsNode &patch) : node(patch) {
  if (const std::optional<CgnsNode> given = node.child("GridLocation_t"))
    location = given->text();
  for (const char *label : {"IndexRange_t", "IndexArray_t"})
    for (const CgnsNode &set : node.children(label)) {
      const bool of_elements = set.name() == "ElementRange" || set.name() == "ElementList";
      if (!of_elements && set.name() != "PointRange" && set.name() != "PointList")
        continue;
      is_range = set.name().back() == 'e';
      indices = set.integers();
      if (of_elements && location == "Vertex")
        location = "FaceCenter";
      return;
    }
}

namespace {

class CgnsReader {
public:
  explicit CgnsReader(const CgnsNode &base) : dim_(base.integers(2)[0]) {
    if (dim_ < 1 || dim_ > 3)
      throw base.error("has cells of dimension " + std::to_string(dim_));
    const std::vector<CgnsNode> zones = base.children("Zone_t");
    mesh_.joins_blocks = zones.size() > 1;
    for (const CgnsNode &zone : zones)
      read_zone(zone);
    put_sections_last();
    mesh_.no_cells_remedy = "Export the elements of the domain too.";
  }

  FileMesh take() && { return std::move(mesh_); }

private:
  void read_zone(const CgnsNode &node) {
    const bool is_structured = node.required("ZoneType_t").text() == "Structured";
    std::vector<std::int64_t> extents = node.integers(is_structured ? 3 * dim_ : 3);
    extents.resize(is_structured ? dim_ : 1);
    double n_nodes = 1;
    for (const std::int64_t extent : extents)
      n_nodes *= extent < 2 ? 0 : static_cast<double>(extent);
    if (n_nodes == 0 || n_nodes + mesh_.nodes.size() > INT32_MAX)
      throw node.error("has a number of nodes that is out of bounds");

    const std::size_t first_node = mesh_.nodes.size();
    read_nodes(node, n_nodes);
    if (is_structured) {
      // One block may touch itself, as around an aerofoil.
      mesh_.joins_blocks = true;
      check_mesh_size(mesh_.nodes.size(), dim_, 1, "Mesh/File");
    }
    const std::unique_ptr<CgnsZone> zone =
        is_structured ? read_structured_zone(extents, mesh_, first_node)
                      : read_unstructured_zone(node, dim_, mesh_, first_node);
    for (const CgnsNode &conditions : node.children("ZoneBC_t"))
      for (const CgnsNode &condition : conditions.children("BC_t"))
        read_condition(*zone, condition);
    for (const CgnsNode &connections : node.children("ZoneGridConnectivity_t"))
      for (const char *label : {"GridConnectivity1to1_t", "GridConnectivity_t"})
        for (const CgnsNode &connection : connections.children(label))
          read_period(*zone, connection);
  }

  void read_nodes(const CgnsNode &zone, std::size_t n_nodes) {
    const CgnsNode grid = zone.required("GridCoordinates_t", "GridCoordinates");
    const std::size_t first = mesh_.nodes.size();
    for (int d = 0; d < 3; ++d) {
      const std::string name = std::string("Coordinate") + "XYZ"[d];
      if (d >= dim_ && !grid.child("DataArray_t", name))
        continue;
      const std::vector<double> values = grid.required("DataArray_t", name).reals(n_nodes);
      if (values.size() != n_nodes)
        throw zone.error("has more coordinates than nodes", "Export it without rind planes.");
      mesh_.nodes.resize(first + n_nodes);
      for (std::size_t i = 0; i < n_nodes; ++i)
        mesh_.nodes[first + i][d] = values[i];
    }
  }

  /// A boundary goes by its family, which spans zones, or else by its own name.
  void read_condition(CgnsZone &zone, const CgnsNode &condition) {
    const std::optional<CgnsNode> family = condition.child("FamilyName_t");
    const std::string name = family ? family->text() : "";
    mesh_.groups.push_back({name.empty() || name == "Unspecified" ? condition.name() : name});
    zone.add_to_group(CgnsPatch(condition), mesh_.groups.size() - 1);
  }

  /// A periodic connection is a boundary of its name, which a translation joins to its partner.
  /// Other connections need no reading: their faces coincide.
  void read_period(CgnsZone &zone, const CgnsNode &connection) {
    const std::optional<CgnsNode> property = connection.child("GridConnectivityProperty_t");
    const std::optional<CgnsNode> periodic = property ? property->child("Periodic_t") : property;
    if (!periodic)
      return;
    const std::size_t first_block = mesh_.blocks.size();
    mesh_.groups.push_back({connection.name(), 0, {}, true});
    zone.add_to_group(CgnsPatch(connection), mesh_.groups.size() - 1);
    const std::vector<double> angles = periodic->required("DataArray_t", "RotationAngle").reals();
    if (std::any_of(angles.begin(), angles.end(), [](double angle) { return angle != 0; }))
      return;

    FileMesh::Link &link = mesh_.links.emplace_back();
    link.dim = dim_ - 1;
    const std::vector<double> shift = periodic->required("DataArray_t", "Translation").reals(dim_);
    std::copy_n(shift.begin(), dim_, link.translation.begin());
    // The partner has the opposite translation; with one sign, the two make one period.
    link.translation = std::max(link.translation, points::difference({}, link.translation));
    link.nodes = mesh_.groups.back().nodes;
    for (std::size_t b = first_block; b < mesh_.blocks.size(); ++b)
      link.nodes.insert(link.nodes.end(), mesh_.blocks[b].nodes.begin(),
                        mesh_.blocks[b].nodes.end());
  }

  /// Sections and connections name only what the boundary conditions leave.
  void put_sections_last() {
    std::vector<FileMesh::Group> groups;
    std::vector<std::size_t> new_index(mesh_.groups.size());
    for (const bool yields : {false, true})
      for (std::size_t g = 0; g < new_index.size(); ++g)
        if (mesh_.groups[g].yields == yields) {
          new_index[g] = groups.size();
          groups.push_back(mesh_.groups[g]);
        }
    mesh_.groups = std::move(groups);
    for (FileMesh::Block &block : mesh_.blocks)
      for (std::size_t &group : block.groups)
        group = new_index[group];
  }

  std::int64_t dim_;
  FileMesh mesh_;
};

} // namespace

FileMesh read_cgns(const MeshFile &file) {
  const CgnsNode root(file);
  // Further bases hold surfaces or other views of the same mesh.
  CgnsNode base = root.required("CGNSBase_t");
  for (const CgnsNode &other : root.children("CGNSBase_t"))
    if (other.integers(2)[0] > base.integers(2)[0])
      base = other;
  return CgnsReader(base).take();
}

#endif

} // namespace clausius
