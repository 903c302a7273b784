#pragma once

#include <clausius/space/topology.h>

#include <mpi.h>

#include <cstdint>
#include <vector>

namespace clausius {

/// Tells any rank who owns any part of the mesh. Each rank owns one piece of a curve that visits
/// the trees in turn, and the cells of a tree in the order of their keys.
class Partition {
public:
  /// Collective.
  Partition(int dim, std::vector<std::uint32_t> tree_positions, const std::vector<Cell> &owned,
            MPI_Comm communicator);

  /// The rank that owns the first corner of a region, which need not be a cell of the mesh.
  int owner(const CellKey &region) const { return ranks_[piece(on_curve(region))]; }

  /// Calls visit(rank) for each rank that owns a part of the region.
  template <typename Visit>
  void for_each_owner(const CellKey &region, const Visit &visit) const {
    const Place begin = on_curve(region);
    const Place end{begin.first, begin.second + length(region)};
    std::size_t p = piece(begin);
    do {
      visit(ranks_[p]);
      ++p;
    } while (p < starts_.size() && starts_[p] < end);
  }

  /// The order of the curve, which is the same on any number of ranks.
  bool precedes(const CellKey &a, const CellKey &b) const { return on_curve(a) < on_curve(b); }

private:
  /// The position of a tree, and the number of smallest possible cells before a point in it.
  using Place = std::pair<std::uint64_t, std::uint64_t>;

  Place on_curve(const CellKey &region) const;
  std::uint64_t length(const CellKey &region) const;
  std::size_t piece(const Place &place) const;

  int dim_;
  std::vector<std::uint32_t> tree_positions_;
  std::vector<Place> starts_; ///< of the ranks that own cells
  std::vector<int> ranks_;
};

} // namespace clausius
