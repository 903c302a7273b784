#include <clausius/base/points.h>

#include <clausius/base/text.h>

namespace clausius::points {

std::string text(const Point &point, int dim) {
  std::string result;
  for (int d = 0; d < dim; ++d)
    result += (d == 0 ? "(" : ", ") + format_number(point[d], 6);
  return result + ")";
}

} // namespace clausius::points
