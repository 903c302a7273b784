#include "abaqus_reader.h"

#include <clausius/base/text.h>

#include <cstdio>
#include <set>

namespace clausius {
namespace {

constexpr const char *flat_remedy = "Export the mesh as one flat list of nodes and elements.";

ElementTypePointer type_with_nodes(int dim, int n_nodes) {
  struct Known {
    Shape shape;
    int order;
    int n_nodes;
  };
  constexpr Known table[] = {
      {Shape::line, 1, 2},          {Shape::line, 2, 3},          {Shape::triangle, 1, 3},
      {Shape::triangle, 2, 6},      {Shape::quadrilateral, 1, 4}, {Shape::quadrilateral, 2, 8},
      {Shape::quadrilateral, 2, 9}, {Shape::tetrahedron, 1, 4},   {Shape::tetrahedron, 2, 10},
      {Shape::prism, 1, 6},         {Shape::prism, 2, 15},        {Shape::hexahedron, 1, 8},
      {Shape::hexahedron, 2, 20},   {Shape::pyramid, 1, 5},       {Shape::pyramid, 2, 13}};
  for (const Known &known : table)
    if (facts(known.shape).dim == dim && known.n_nodes == n_nodes)
      return element_type(dim == 1 ? Numbering::lexicographic : Numbering::abaqus, known.shape,
                          known.order, n_nodes);
  return nullptr;
}

} // namespace

bool is_abaqus(std::string_view content) {
  const std::string head = head_of(content);
  return starts_with(head, "*") && !starts_with(head, "*keyword"); // that one is LS-DYNA's
}

FileMesh read_abaqus(const MeshFile &file) {
  return AbaqusReader(file).read();
}

/// A name is a family, the number of nodes, and letters that do not concern the shape. That of a
/// beam has the dimension of space and the order instead.
ElementTypePointer abaqus_element_type(const std::string &spelling) {
  static const std::map<std::string, int> dimensions{
      {"t2d", 1},  {"t3d", 1},   {"r2d", 1},  {"dc1d", 1}, {"cps", 2},  {"cpe", 2},
      {"cpeg", 2}, {"cax", 2},   {"dcax", 2}, {"dc2d", 2}, {"ac2d", 2}, {"f2d", 2},
      {"s", 2},    {"ds", 2},    {"stri", 2}, {"m3d", 2},  {"r3d", 2},  {"c3d", 3},
      {"dc3d", 3}, {"sfm3d", 2}, {"ac3d", 3}, {"f3d", 3},  {"fc3d", 3}, {"ec3d", 3}};
  const std::string name = replace_all(fold_case(spelling), "stri65", "stri6");
  if (name.size() >= 3 && name[0] == 'b')
    return type_with_nodes(1, name[2] == '2' ? 3 : 2);
  for (const auto &[family, dim] : dimensions)
    if (starts_with(name, family))
      // NOLINTNEXTLINE(bugprone-unchecked-string-to-number-conversion): no type has 0 nodes
      if (auto type = type_with_nodes(dim, std::atoi(name.substr(family.size(), 2).c_str())))
        return type;
  return nullptr;
}

FileMesh AbaqusReader::read() && {
  while (in_.peek() != EOF) {
    const std::string line = in_.line();
    if (starts_with(line, "**")) {
      if (fold_case(line).find("hohqmesh boundary information") != line.npos) {
        read_hohqmesh_comments(in_, mesh_);
        return std::move(mesh_);
      }
    } else if (starts_with(line, "*"))
      read_keyword(line);
  }
  if (part_ != 0)
    throw file_error(in_.path(), "is truncated: it ends within a part. Copy or save it again.");
  for (const auto &[name, part] : part_names_)
    if (!instances_.empty() && parts_[part].n_instances != 1)
      throw file_error(in_.path(), "has " + std::to_string(parts_[part].n_instances) +
                                       " instances of the part " + in_quotes(name) + ". " +
                                       flat_remedy);
  note_unused_nodes();
  add_groups();
  mesh_.no_cells_remedy = "Export the elements of the domain too.";
  return std::move(mesh_);
}

/// The format has no counts, so these are the only sign of a file that lacks its last elements.
void AbaqusReader::note_unused_nodes() {
  std::vector<bool> used(mesh_.nodes.size());
  for (const FileMesh::Block &block : mesh_.blocks)
    for (const unsigned node : block.nodes)
      used[node] = true;
  if (const auto n_unused = std::count(used.begin(), used.end(), false); n_unused > 0)
    mesh_.notes.push_back("No element uses " + std::to_string(n_unused) + " of the mesh file's " +
                          std::to_string(used.size()) + " nodes. Check that the file is whole.");
}

void AbaqusReader::read_keyword(const std::string &line) {
  const std::vector<std::string> fields = split(line, ',');
  in_.section = in_quotes(fields[0]);
  parameters_.clear();
  for (std::size_t i = 1; i < fields.size(); ++i) {
    const std::size_t equals = std::min(fields[i].find('='), fields[i].size());
    parameters_[fold_case(trim(fields[i].substr(0, equals)))] =
        trim(replace_all(fields[i].substr(std::min(equals + 1, fields[i].size())), "\"", ""));
  }
  const std::string keyword =
      replace_all(replace_all(fold_case(fields[0].substr(1)), " ", ""), "\t", "");
  // These make or move nodes and elements, so to skip them would give another mesh.
  static const std::set<std::string> generators{"include", "ngen",  "nfill", "ncopy",
                                                "nmap",    "elgen", "elcopy"};
  const bool is_cartesian = fold_case(parameter("system") + "r")[0] == 'r';
  if (generators.count(keyword) != 0 || (keyword == "system" && has_data()) ||
      ((keyword == "node" || keyword == "element") &&
       (parameters_.count("input") != 0 || !is_cartesian)))
    throw in_.error("has " + in_quotes(line) + ", which is not read,", flat_remedy);

  if (keyword == "node")
    read_nodes();
  else if (keyword == "element")
    read_elements();
  else if (keyword == "nset" || keyword == "elset")
    read_set(keyword == "nset" ? SetKind::nodes : SetKind::elements);
  else if (keyword == "surface")
    read_surface();
  else if (keyword == "instance")
    read_instance();
  else if (keyword == "part") {
    part_ = part_names_[fold_case(parameter("name"))] = parts_.size();
    parts_.emplace_back();
  } else if (keyword == "endpart" || keyword == "endinstance")
    part_ = 0;
}

/// Whether a line of data comes next, after any comments.
bool AbaqusReader::has_data() {
  while (in_.peek() == '*') {
    Scanner ahead = in_;
    const std::string line = fold_case(ahead.line());
    if (!starts_with(line, "**") || line.find("hohqmesh boundary") != line.npos)
      return false;
    in_.line();
  }
  return in_.peek() != EOF;
}

std::string AbaqusReader::parameter(const std::string &name) const {
  const auto found = parameters_.find(name);
  return found == parameters_.end() ? "" : found->second;
}

void AbaqusReader::read_nodes() {
  const std::string name = parameter("nset");
  Set *set = name.empty() ? nullptr : &open_set(SetKind::nodes, name, true);
  while (has_data()) {
    const std::int64_t number = in_.integer();
    Point position{};
    for (int d = 0; d < 3 && !in_.at_line_end(); ++d)
      position[d] = in_.real();
    if (!in_.at_line_end())
      throw in_.error("has more than three coordinates",
                      "Use a decimal point, not a decimal comma, and leave out normals.");
    add_node(mesh_, parts_[part_].nodes, number, position, in_.path());
    if (set != nullptr)
      add_member(*set, {number, part_, 0});
  }
}

void AbaqusReader::read_elements() {
  FileMesh::Block block{abaqus_element_type(parameter("type"))};
  if (!block.type)
    throw in_.error("has the unknown element type " + in_quotes(parameter("type")),
                    "Export solids or shells, such as C3D8, C3D20, CPS4 or S4.");
  const std::string name = parameter("elset");
  Set *set = name.empty() ? nullptr : &open_set(SetKind::block, name, false);
  for (unsigned index = 0; has_data(); ++index) {
    const std::int64_t number = in_.integer();
    if (parts_[part_].elements.add(number, elements_.size()) != elements_.size())
      throw in_.error("has a second element " + std::to_string(number),
                      "Give each element its own number.");
    elements_.push_back({static_cast<unsigned>(mesh_.blocks.size()), index});
    for (std::size_t i = 0; i < block.type->n_nodes(); ++i) {
      const std::int64_t tag = in_.integer();
      const std::optional<unsigned> node = parts_[part_].nodes.find(tag);
      if (!node)
        throw in_.error("is damaged: it lacks the node " + std::to_string(tag) + " that is used");
      block.nodes.push_back(*node);
    }
    in_.end_line();
    if (set != nullptr)
      add_member(*set, {number, part_, 0});
  }
  mesh_.blocks.push_back(std::move(block));
}

/// An instance may hold the mesh of its part, and may move it.
void AbaqusReader::read_instance() {
  const auto part = part_names_.find(fold_case(parameter("part")));
  if (part == part_names_.end())
    throw in_.error("lacks the part " + in_quotes(parameter("part")) + " that is used");
  part_ = instances_[fold_case(parameter("name"))] = part->second;
  ++parts_[part_].n_instances;
  // Three numbers shift it, six give an axis, and the last one an angle.
  for (int i = 0; has_data(); ++i)
    if (in_.real() != 0 && (i < 3 || i >= 9))
      throw in_.error("moves or turns an instance", flat_remedy);
}

} // namespace clausius
