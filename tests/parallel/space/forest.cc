#include <clausius/base/errors.h>
#include <clausius/mesh/geometry.h>
#include <clausius/space/mesh_size.h>

#include <support/forests.h>
#include <support/meshes.h>

#include <gtest/gtest.h>

#include <map>
#include <utility>

namespace clausius {
namespace {

using namespace test_forests;
using namespace test_meshes;

const MPI_Comm world = MPI_COMM_WORLD; // NOLINT(misc-misplaced-const)

Point point_on_face(const CoarseMesh &mesh, const CellKey &key, int face,
                    const std::array<double, 2> &coordinates) {
  std::array<std::vector<double>, 3> axes{{{0}, {0}, {0}}};
  for (int d = 0, i = 0; d < mesh.dim; ++d)
    axes[d] = {d == face / 2 ? face % 2 : coordinates[i++]};
  return evaluate_map(mesh, key, axes).front().position;
}

/// All test meshes have whole numbers as their periods.
void expect_sides_meet(const CoarseMesh &mesh, const Topology &topology, const InteriorFace &face) {
  const std::array<double, 2> on_first{0.13, 0.29};
  std::array<double, 2> on_second = on_first;
  if (face.orientation.swap)
    std::swap(on_second[0], on_second[1]);
  for (int i = 0; i < 2; ++i) {
    if (face.orientation.reverse[i])
      on_second[i] = 1 - on_second[i];
    if (face.hanging)
      on_second[i] = (on_second[i] + face.half[i]) / 2;
  }
  const CellKey &first = topology.cells[face.first.cell].key;
  const CellKey &second = topology.cells[face.second.cell].key;
  const Point a = point_on_face(mesh, first, face.first.face, on_first);
  const Point b = point_on_face(mesh, second, face.second.face, on_second);
  for (int d = 0; d < 3; ++d)
    EXPECT_NEAR(std::remainder(a[d] - b[d], 1), 0, 1e-12);
}

void expect_canonical_sides(int dim, const Topology &topology, const InteriorFace &face) {
  const Cell &first = topology.cells[face.first.cell], &second = topology.cells[face.second.cell];
  const int jump = int(first.key.level) - int(second.key.level);
  EXPECT_TRUE(dim == 1 ? std::abs(jump) <= 1 && !face.hanging : jump == int(face.hanging));
  EXPECT_TRUE(face.hanging || std::tuple(-first.degree, first.key, face.first.face) <
                                  std::tuple(-second.degree, second.key, face.second.face));
}

void expect_valid(const CoarseMesh &mesh, const Topology &topology) {
  std::vector<double> covered(topology.cells.size() * 2 * mesh.dim, 0);
  const auto cover = [&](const Side &side, double part) {
    covered[side.cell * 2 * mesh.dim + side.face] += part;
  };
  for (const InteriorFace &face : topology.interior_faces) {
    EXPECT_LT(std::min(face.first.cell, face.second.cell), topology.n_owned);
    expect_sides_meet(mesh, topology, face);
    expect_canonical_sides(mesh.dim, topology, face);
    cover(face.first, 1);
    cover(face.second, face.hanging ? 1. / power(2, mesh.dim - 1) : 1);
  }
  for (const BoundaryFace &face : topology.boundary_faces) {
    EXPECT_EQ(face.boundary,
              mesh.face(topology.cells[face.side.cell].key.tree, face.side.face).boundary);
    EXPECT_GE(face.boundary, 0);
    cover(face.side, 1);
  }
  covered.resize(topology.n_owned * 2 * mesh.dim);
  EXPECT_EQ(covered, std::vector<double>(covered.size(), 1));

  const std::vector<Cell> owned(topology.cells.begin(), topology.cells.begin() + topology.n_owned);
  std::map<CellKey, Cell> everyones;
  double n_trees = 0;
  for (const Cell &cell : all_to_all(std::vector(n_ranks(world), owned), world)) {
    everyones[cell.key] = cell;
    n_trees += std::ldexp(1, -mesh.dim * int(cell.key.level));
  }
  EXPECT_EQ(n_trees, mesh.cells.size());
  for (std::size_t c = 0; c < topology.cells.size(); ++c) {
    EXPECT_TRUE(topology.cells[c] == everyones[topology.cells[c].key]);
    EXPECT_EQ(topology.cells[c].owner == this_rank(world), c < topology.n_owned);
    EXPECT_TRUE(c == 0 || c >= topology.n_owned || owned[c - 1].key < owned[c].key);
  }
}

/// Builds a forest, checks its topology and returns all of its cells.
std::vector<Cell> build(const CoarseMesh &mesh, const Forest::CellRule &level) {
  const Forest::CellRule degree = scattered(1, max_degree);
  const Topology topology = Forest::create(mesh, level, degree, world)->topology();
  expect_valid(mesh, topology);
  std::vector<Cell> cells = all_cells(topology, world);
  for (const Cell &cell : cells) {
    EXPECT_GE(int(cell.key.level), level(cell_center(mesh, cell.key)));
    EXPECT_EQ(cell.degree, degree(cell_center(mesh, cell.key)));
  }
  return cells;
}

TEST(Forest, NumbersTheNodesRankByRankWithoutGaps) {
  for (int dim = 1; dim <= 3; ++dim) {
    const CoarseMesh mesh = box(dim, 2, true);
    const auto forest = Forest::create(mesh, scattered(0, 1), scattered(1, 3), world);
    for (unsigned seed = 0; seed < 3; ++seed) {
      const Topology topology = forest->topology();
      const std::vector<std::uint64_t> first_nodes = forest->number_nodes();
      ASSERT_EQ(first_nodes.size(), topology.n_owned);
      std::vector<std::array<std::uint64_t, 2>> ranges;
      ranges.reserve(topology.n_owned);
      for (std::size_t c = 0; c < topology.n_owned; ++c)
        ranges.push_back(
            {first_nodes[c], first_nodes[c] + power(topology.cells[c].degree + 1, dim)});
      std::sort(ranges.begin(), ranges.end());
      std::uint64_t next = 0;
      for (const auto &[begin, end] : all_to_all(std::vector(n_ranks(world), ranges), world))
        EXPECT_EQ(begin, std::exchange(next, end));
      forest->adapt(random_changes(topology, seed, 2, 3));
    }
  }
}

TEST(Forest, JoinsSmallBoxes) {
  for (int dim = 1; dim <= 3; ++dim)
    for (int n = 1; n <= 3; ++n)
      for (const bool periodic : {false, true}) {
        const CoarseMesh mesh = box(dim, n, periodic);
        EXPECT_EQ(build(mesh, constant(0)).size(), power(n, dim));
        EXPECT_EQ(build(mesh, constant(1)).size(), power(2 * n, dim));
      }
}

TEST(Forest, BalancesAPeriodicBoundaryThatIsRefinedOnOneSide) {
  for (int dim = 1; dim <= 3; ++dim)
    for (const int n : {1, 3}) {
      const CoarseMesh mesh = box(dim, n);
      const auto corner = [&](const Point &x) {
        return *std::max_element(x.begin(), x.end()) < 0.51 / n ? 3 : 0;
      };
      const Topology serial =
          Forest::create(mesh, corner, scattered(1, max_degree), MPI_COMM_SELF)->topology();
      EXPECT_TRUE(build(mesh, corner) == serial.cells);
    }
}

TEST(Forest, JoinsCubesInEveryRotation) {
  for (int rotation = 0; rotation < 24; ++rotation)
    for (const bool periodic : {false, true})
      for (const bool right : {false, true}) {
        SCOPED_TRACE(rotation);
        const CoarseMesh mesh = glued_cubes(rotation, {periodic, periodic, periodic});
        const int level = 1 + periodic;
        const auto one_cube = [&](const Point &x) { return (x[0] > 1) == right ? level : 0; };
        EXPECT_EQ(build(mesh, one_cube).size(), periodic ? 72 : 9);
      }
}

TEST(Forest, IgnoresThePlacesOfTheVertices) {
  for (int dim = 1; dim <= 3; ++dim) {
    CoarseMesh mesh = box(dim, 3, false);
    const std::vector<Cell> regular = build(mesh, scattered(0, 1));
    mesh.vertices[mesh.cells[0][0]] = {9, 9, 9};
    EXPECT_TRUE(build(mesh, scattered(0, 1)) == regular);
  }
}

TEST(Forest, AdaptsAndIsRestoredAlikeOnAnyRanks) {
  for (const CoarseMesh &mesh :
       {box(1, 5), box(2, 3), box(2, 1), box(3, 2, false), glued_cubes(13, {true, true, true})}) {
    const auto forest = Forest::create(mesh, constant(1), constant(2), world);
    const auto serial = Forest::create(mesh, constant(1), constant(2), MPI_COMM_SELF);
    Topology topology = forest->topology(), whole = serial->topology();
    const unsigned deepest = 5 - mesh.dim;
    for (unsigned seed = 0; seed < 12; ++seed) {
      topology = forest->adapt(random_changes(topology, seed, deepest, 7)).value_or(topology);
      whole = serial->adapt(random_changes(whole, seed, deepest, 7)).value_or(whole);
      EXPECT_TRUE(all_cells(topology, world) == whole.cells);
      EXPECT_TRUE(topology == forest->topology());
      if (seed % 4 == 3) {
        expect_valid(mesh, topology);
        const auto cells = this_rank(world) == 0 ? whole.cells : std::vector<Cell>();
        EXPECT_TRUE(Forest::restore(mesh, cells, world)->topology() == topology);
      }
    }
  }
}

TEST(Forest, SharesCellsByCost) {
  for (int dim = 1; dim <= 2; ++dim) {
    const CoarseMesh mesh = box(dim, dim == 1 ? 256 : 16);
    const auto degree = [](const Point &x) { return x[0] < 0.5 && x[1] < 0.5 ? 7 : 1; };
    const Topology topology = Forest::create(mesh, constant(0), degree, world)->topology();
    double nodes = 0;
    for (std::size_t c = 0; c < topology.n_owned; ++c)
      nodes += power(topology.cells[c].degree + 1, dim);
    EXPECT_LT(nodes, 1.2 * all_reduce(nodes, MPI_SUM, world) / n_ranks(world));
  }
}

TEST(Forest, RefusesBadLevelsAndDegrees) {
  const CoarseMesh mesh = box(3, 4);
  const auto entry_at_fault = [&](const Forest::CellRule &level, const Forest::CellRule &degree) {
    try {
      Forest::create(mesh, level, degree, world,
                     [](const MeshSize &size, const std::string &entry) {
                       require_bytes(size.nodes, size, entry, "", world);
                     });
    } catch (const InputError &error) {
      return error.entry();
    }
    return std::string("none");
  };
  const auto bad_corner = [](const Point &x) { return x[0] + x[1] + x[2] > 2.6 ? 8 : 3; };
  EXPECT_EQ(entry_at_fault(constant(0), bad_corner), "Discretization/Degree");
  EXPECT_EQ(entry_at_fault(constant(0), constant(0)), "Discretization/Degree");
  for (const int level : {-1, 12, max_level + 1})
    EXPECT_EQ(entry_at_fault(constant(level), constant(3)), "Mesh/Refinement");
}

TEST(Forest, RefusesToRestoreCellsThatAreNoMesh) {
  const CoarseMesh mesh = box(1, 2);
  const CellKey left{0, 0, {}}, right{1, 0, {}};
  const std::vector<std::vector<Cell>> lists{
      {{left}},
      {{left}, {left}, {right}},
      {{left}, {child(left, 0)}, {right}},
      {{left}, {right, 8}},
      {{left}, {{2, 0, {}}}},
      {{left}, {{1, 0, {1, 0, 0}}}},
      {{left}, {{1, 40, {}}}},
      {{left}, {child(right, 0)}, {{1, 2, {2, 0, 0}}}, {{1, 2, {3, 0, 0}}}}};
  for (const std::vector<Cell> &cells : lists)
    EXPECT_THROW(Forest::restore(mesh, this_rank(world) ? std::vector<Cell>() : cells, world),
                 CollectiveError);
}

} // namespace
} // namespace clausius
