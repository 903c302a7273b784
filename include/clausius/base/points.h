#pragma once

#include <clausius/base/types.h>

#include <algorithm>
#include <cmath>
#include <string>

namespace clausius::points {

/// a + factor b
inline Point moved(const Point &a, const Point &b, double factor = 1) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

inline Point difference(const Point &a, const Point &b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline double dot(const Point &a, const Point &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline double length(const Point &a) {
  return std::sqrt(dot(a, a));
}

inline double distance(const Point &a, const Point &b) {
  return length(difference(a, b));
}

/// The bounding box of the points from `first` up to `last`.
struct Bounds {
  Bounds(const Point *first, const Point *last) : lower(*first), upper(*first) {
    for (; first != last; ++first)
      for (int d = 0; d < 3; ++d) {
        lower[d] = std::min(lower[d], (*first)[d]);
        upper[d] = std::max(upper[d], (*first)[d]);
      }
  }

  double diagonal() const { return distance(lower, upper); }

  Point lower;
  Point upper;
};

/// Such as "(0.5, -1)", for messages.
std::string text(const Point &point, int dim);

} // namespace clausius::points
