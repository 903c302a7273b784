#pragma once

#include <clausius/base/points.h>

#include <vector>

namespace clausius {

/// A k-d tree: finds the points in a box, however unevenly they are spread.
class PointTree {
public:
  explicit PointTree(const std::vector<Point> &points);

  /// Replaces `found` by the indices of those in the box.
  void find(const points::Bounds &box, std::vector<std::size_t> &found) const;

private:
  // A branch has a range of the entries; branch b has the halves 2 b + 1 and 2 b + 2.
  void build(std::size_t branch, std::size_t first, std::size_t last);
  void search(std::size_t branch, std::size_t first, std::size_t last, const points::Bounds &box,
              std::vector<std::size_t> &found) const;

  std::vector<std::pair<Point, std::size_t>> entries_;
  std::vector<std::array<Point, 2>> bounds_; ///< of each branch
};

} // namespace clausius
