#include "links.h"

#include <clausius/base/points.h>

namespace clausius {
namespace {

constexpr unsigned none = ~0U;

/// Zero unless the link is a translation.
Point offset_of(const FileMesh &file, const FileMesh::Link &link, int dim,
                const std::vector<unsigned> &vertex_numbers) {
  if (link.copies.empty())
    return points::length(link.translation) < 1e30 ? link.translation : Point{};
  std::optional<Point> offset;
  for (std::size_t i = 0; i < link.copies.size(); ++i) {
    const unsigned from = link.originals[i], to = link.copies[i];
    if (vertex_numbers[from] == none || vertex_numbers[to] == none)
      continue;
    Point step = points::difference(file.nodes[to], file.nodes[from]);
    std::fill(step.begin() + dim, step.end(), 0);
    if (!offset)
      offset = step;
    // Above the digits that a file loses, and below any rotation.
    if (points::distance(step, *offset) > 1e-5 * points::length(step))
      return {};
  }
  return offset.value_or(Point{});
}

} // namespace

std::vector<Period> find_periods(const FileMesh &file, int dim,
                                 const std::vector<unsigned> &vertex_numbers) {
  std::vector<Period> periods;
  std::vector<bool> takes_all;
  for (const FileMesh::Link &link : file.links) {
    const Point offset = link.dim == dim - 1 ? offset_of(file, link, dim, vertex_numbers) : Point{};
    if (offset == Point{})
      continue;
    // One search for all links with this offset keeps the time linear.
    const auto is_same = [&](const Period &known) {
      return points::distance(known.offset, offset) <= 1e-7 * points::length(offset);
    };
    const std::size_t p = std::find_if(periods.begin(), periods.end(), is_same) - periods.begin();
    if (p == periods.size()) {
      periods.push_back({offset, {}});
      takes_all.push_back(false);
    }
    takes_all[p] = takes_all[p] || (link.nodes.empty() && link.copies.empty());
    for (const std::vector<unsigned> *nodes : {&link.copies, &link.originals, &link.nodes})
      for (const unsigned node : *nodes)
        periods[p].vertices.push_back(vertex_numbers[node]);
  }
  for (std::size_t p = 0; p < periods.size(); ++p) {
    std::vector<unsigned> &vertices = periods[p].vertices;
    if (takes_all[p])
      vertices = vertex_numbers;
    vertices.erase(std::remove(vertices.begin(), vertices.end(), none), vertices.end());
  }
  return periods;
}

} // namespace clausius
