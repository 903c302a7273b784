#pragma once

#include "checks.h"

#include <clausius/base/text.h>
#include <clausius/mesh/boundaries.h>

#include <support/refusal.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace clausius {

using Counts = std::map<std::string, int>;

/// A quarter of the annulus between the radii 1 and 2.
const std::string annulus_outline = R"(
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {-4, -3, -2, -1}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 3; Transfinite Curve{2, 4} = 5; Transfinite Surface{1};
)";
const std::string quarter_annulus = annulus_outline + "Recombine Surface{1};\n";
const std::string flat_groups = R"(Physical Curve("inner", 5) = {4}; Physical Curve(8) = {2};
Physical Surface(1) = {1};)";
const std::string extrusion = R"(e[] = Extrude{0, 0, 1}{Surface{1}; Layers{1}; Recombine;};
Physical Surface("base", 5) = {1}; Physical Surface(8) = {e[0]}; Physical Volume(1) = {e[1]};)";

/// The unit square, with unstructured cells.
const std::string square = R"(
Point(1) = {0, 0, 0, 0.3}; Point(2) = {1, 0, 0, 0.3}; Point(3) = {1, 1, 0, 0.3};
Point(4) = {0, 1, 0, 0.1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1}; Transfinite Curve{1:4} = 5;
)";
const std::string quadrilaterals = "Mesh.RecombineAll = 1; Mesh.SubdivisionAlgorithm = 1;\n";

const std::string save_in_each_version = R"(
Mesh.MshFileVersion = 4.0; Save "40.msh";
Mesh.MshFileVersion = 2.2; Save "22.msh"; Mesh.Binary = 1; Save "22_binary.msh"; Mesh.Binary = 0;
Mesh.MshFileVersion = 4.1; Save "41.msh"; Mesh.Binary = 1; Save "41_binary.msh";
)";

inline bool has_note(const CoarseMesh &mesh, const std::string &words) {
  return join(mesh.notes).find(words) != std::string::npos;
}

inline testing::AssertionResult lacks_boundary(const CoarseMesh &mesh, const std::string &name,
                                               const std::string &reason) {
  return refuses([&] { boundary_named(mesh, name, ""); }, reason);
}

/// The same nodes in the same order, but for the digits that a text loses, and the same neighbours.
inline testing::AssertionResult are_alike(const CoarseMesh &a, const CoarseMesh &b) {
  if (a.nodes.size() != b.nodes.size())
    return testing::AssertionFailure() << a.nodes.size() << " nodes for " << b.nodes.size();
  for (std::size_t i = 0; i < a.nodes.size(); ++i)
    for (int d = 0; d < 3; ++d)
      if (std::abs(a.nodes[i][d] - b.nodes[i][d]) > 1e-12)
        return testing::AssertionFailure() << "node " << i << " differs";
  for (std::size_t i = 0; i < a.faces.size(); ++i)
    if (a.faces[i].neighbor != b.faces[i].neighbor)
      return testing::AssertionFailure() << "face " << i << " differs";
  return testing::AssertionSuccess();
}

/// Reads meshes from a folder of its own.
class FileInput : public testing::Test {
protected:
  void SetUp() override {
    folder = testing::TempDir() + "maillé à XXXXXX";
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
    settings.type = MeshType::file;
    choose("é mesh.msh");
  }
  void TearDown() override { std::filesystem::remove_all(folder); }

  void choose(const std::string &name) { settings.file = folder + "/" + name; }

  void write(const std::string &content) {
    std::ofstream(settings.file, std::ios::binary) << content;
  }

  std::string content() const { return read_file(settings.file, 1 << 24); }

  /// Runs a command in the folder.
  void run(const std::string &command) {
    const std::string quoted = "'" + replace_all(folder, "'", "'\\''") + "'";
    // NOLINTNEXTLINE(bugprone-command-processor): the commands are the tests' own
    ASSERT_EQ(std::system(("cd " + quoted + " && " + command).c_str()), 0) << command;
  }

  void run_gmsh(const std::string &script) {
    std::ofstream(folder + "/shape.geo") << script << '\n';
    run("gmsh -v 0 shape.geo -");
  }

  /// Meshes a geometry with Gmsh.
  void generate(int dim, const std::string &geometry) {
    settings.dim = dim;
    run_gmsh(geometry + "Mesh " + std::to_string(dim) + "; Save \"made.msh\";");
    choose("made.msh");
  }

  static std::string complete(int order) { return "complete" + std::to_string(order) + ".msh"; }
  static std::string incomplete(int order) { return "in" + complete(order); }

  /// Saves one mesh as complete(order) and incomplete(order), for each order up to `highest`.
  void generate_orders(int dim, const std::string &geometry, int highest) {
    settings.dim = dim;
    // Gmsh 4.13 aborts on both kinds in one process, and fails on incomplete cells above order 2
    // unless SetOrder makes them.
    for (int order = 1; order <= highest; ++order)
      for (const bool is_complete : {true, false})
        run_gmsh(geometry + "Mesh.SecondOrderIncomplete = " + std::to_string(!is_complete) +
                 "; Mesh " + std::to_string(dim) + "; SetOrder " + std::to_string(order) +
                 "; Save \"" + (is_complete ? complete(order) : incomplete(order)) + "\";");
    EXPECT_LT(std::filesystem::file_size(folder + "/" + incomplete(highest)),
              std::filesystem::file_size(folder + "/" + complete(highest)));
  }

  CoarseMesh read(const std::string &name = {}) {
    if (!name.empty())
      choose(name);
    CoarseMesh mesh = make_mesh(settings);
    expect_sound(mesh);
    for (const CoarseFace &face : mesh.faces)
      EXPECT_FALSE(face.orientation.reverse[0] || face.orientation.reverse[1]);
    return mesh;
  }

  void refuses(const std::string &words) { expect_refusal(settings, "Mesh/File", words); }

  std::string folder;
  MeshSettings settings;
};

} // namespace clausius
