#include <clausius/space/trace.h>

namespace clausius {
namespace {

constexpr int n_orientations = 8, n_face_numbers = lone_face + 1;

int face_node(int dim, int degree, int face, const Orientation &orientation, int point) {
  const int n = degree + 1;
  std::array<int, 2> index{point % n, point / n};
  if (dim == 3 && orientation.swap)
    std::swap(index[0], index[1]);
  for (int k = 0; k < dim - 1; ++k)
    if (orientation.reverse[k])
      index[k] = degree - index[k];
  const int turned = index[0] + n * index[1];
  if (face == lone_face)
    return turned;
  const int stride = power(n, face / 2);
  return turned % stride + stride * (face % 2 * degree + n * (turned / stride));
}

std::vector<FaceNodes> make_table() {
  std::vector<FaceNodes> table(4 * (max_degree + 1) * n_face_numbers * n_orientations, FaceNodes{});
  for (int dim = 1; dim <= 3; ++dim)
    for (int degree = 1; degree <= max_degree; ++degree)
      for (int face = 0; face < n_face_numbers; ++face)
        for (int code = 0; code < n_orientations; ++code) {
          const Orientation orientation{(code & 1) != 0, {(code & 2) != 0, (code & 4) != 0}};
          FaceNodes &nodes = table[face_node_row(dim, degree, face, orientation)];
          for (int point = 0; point < power(degree + 1, dim - 1); ++point)
            nodes[point] = face_node(dim, degree, face, orientation, point);
        }
  return table;
}

} // namespace

Orientation inverse(const Orientation &orientation) {
  if (!orientation.swap)
    return orientation;
  return {true, {orientation.reverse[1], orientation.reverse[0]}};
}

std::uint16_t face_node_row(int dim, int degree, int face, const Orientation &orientation) {
  const int code = orientation.swap + 2 * orientation.reverse[0] + 4 * orientation.reverse[1];
  return ((dim * (max_degree + 1) + degree) * n_face_numbers + face) * n_orientations + code;
}

const FaceNodes *make_face_node_table() {
  static const std::vector<FaceNodes> table = make_table();
  return table.data();
}

Trace owned_trace(const Space &space, const Side &side, const Orientation &orientation) {
  const CellSlot &slot = space.slot(side.cell);
  const CellBatch &batch = space.batches()[slot.batch];
  return {static_cast<std::uint32_t>(batch.first_node),
          face_node_row(space.dim(), batch.degree, side.face, orientation),
          static_cast<std::uint8_t>(slot.lane), false};
}

} // namespace clausius
