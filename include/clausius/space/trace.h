#pragma once

#include <clausius/base/simd.h>
#include <clausius/space/space.h>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

namespace clausius {

/// In place of a face number: the data hold the nodes of one face alone.
constexpr int lone_face = 6;

/// The orientation that leads back.
Orientation inverse(const Orientation &orientation);

/// A row of face_node_table(): the nodes of `face` as a neighbour that meets it in `orientation`
/// numbers them.
std::uint16_t face_node_row(int dim, int degree, int face, const Orientation &orientation = {});

using FaceNodes = std::array<std::uint16_t, power(max_degree + 1, 2)>;
[[gnu::cold]] const FaceNodes *make_face_node_table();

/// Inline, since a call would make a kernel save its vector registers.
CLAUSIUS_INLINE const FaceNodes *face_node_table() {
  static const FaceNodes *const table = make_face_node_table();
  return table;
}

/// Where the values on one face of one cell stand in an array [node][field][lane].
/// The default points at the zeros with which the buffers of face terms begin.
struct Trace {
  std::uint32_t first_node = 0;
  std::uint16_t row = 0;
  std::uint8_t lane = 0;
  bool is_ghost = false; ///< in the array that the ghost exchange fills
};

using Traces = std::array<Trace, n_lanes>;

/// A face of an owned cell in an array laid out as the solution.
Trace owned_trace(const Space &space, const Side &side, const Orientation &orientation = {});

/// An array laid out as the solution, with the traces of the ghost cells.
template <typename Value>
struct NodalData {
  const Value *owned = nullptr;
  const Value *ghosts = nullptr;
};

/// Gathers one face for each lane. `Value` is a struct of Packs, such as Packs<n>.
template <typename Value>
class TraceReader;

#ifdef __AVX512CD__

/// Lanes whose traces differ in nothing but the lane read the same packs, so one permutation
/// serves them all. On a structured mesh the eight lanes have two such sources.
template <typename Value>
class TraceReader {
public:
  CLAUSIUS_INLINE TraceReader(const Traces &traces, const NodalData<Value> &data) {
    static_assert(n_lanes == 8 && sizeof(Trace) == 8 && offsetof(Trace, lane) == 6);
    constexpr int lane_shift = 8 * offsetof(Trace, lane);
    constexpr std::int64_t all_but_lane = ~(std::int64_t(0xff) << lane_shift);
    const __m512i bits = _mm512_loadu_si512(traces.data());
    const __m512i sources = bits & all_but_lane;
    lanes_ = bits >> lane_shift; // a permutation reads the lowest three bits alone
    const FaceNodes *table = face_node_table();
    // The first lane of each source is the one that equals no lane before it.
    const __m512i earlier_equals = _mm512_conflict_epi64(sources);
    for (unsigned left = _mm512_testn_epi64_mask(earlier_equals, earlier_equals); left != 0;
         left &= left - 1) {
      const Trace &trace = traces[__builtin_ctz(left)];
      std::int64_t own = 0;
      std::memcpy(&own, &trace, sizeof(own));
      const __mmask8 readers =
          _mm512_cmpeq_epi64_mask(sources, _mm512_set1_epi64(own & all_but_lane));
      sources_[n_sources_++] = {(trace.is_ghost ? data.ghosts : data.owned) + trace.first_node,
                                table[trace.row].data(), readers};
    }
  }

  CLAUSIUS_INLINE Value operator[](int point) const {
    constexpr int n_fields = sizeof(Value) / sizeof(Pack);
    Packs<n_fields> fields = zeros<n_fields>();
    for (int s = 0; s < n_sources_; ++s) {
      const Source &source = sources_[s];
      const Pack *node = as_packs(as_doubles(source.first + source.nodes[point]));
      CLAUSIUS_UNROLL
      for (int field = 0; field < n_fields; ++field)
        fields[field] =
            _mm512_mask_permutexvar_pd(fields[field], source.readers, lanes_, node[field]);
    }
    Value value;
    CLAUSIUS_UNROLL
    for (int field = 0; field < n_fields; ++field)
      as_packs(as_doubles(&value))[field] = fields[field];
    return value;
  }

private:
  struct Source {
    const Value *first;
    const std::uint16_t *nodes;
    __mmask8 readers;
  };

  __m512i lanes_;
  std::array<Source, n_lanes> sources_;
  int n_sources_ = 0;
};

#else

template <typename Value>
class TraceReader {
public:
  CLAUSIUS_INLINE TraceReader(const Traces &traces, const NodalData<Value> &data) {
    const FaceNodes *table = face_node_table();
    CLAUSIUS_UNROLL
    for (int lane = 0; lane < n_lanes; ++lane) {
      const Trace &trace = traces[lane];
      const Value *first = (trace.is_ghost ? data.ghosts : data.owned) + trace.first_node;
      first_[lane] = as_doubles(first) + trace.lane;
      nodes_[lane] = table[trace.row].data();
    }
  }

  CLAUSIUS_INLINE Value operator[](int point) const {
    return gather(point, std::make_index_sequence<n_lanes>());
  }

private:
  static constexpr int n_fields = sizeof(Value) / sizeof(Pack);

  template <std::size_t... lane>
  CLAUSIUS_INLINE Value gather(int point, std::index_sequence<lane...> /*lanes*/) const {
    const double *node[] = {
        (first_[lane] + std::size_t(nodes_[lane][point]) * (n_fields * n_lanes))...};
    Value value;
    CLAUSIUS_UNROLL
    for (int field = 0; field < n_fields; ++field)
      as_packs(as_doubles(&value))[field] = Pack{node[lane][field * n_lanes]...};
    return value;
  }

  std::array<const double *, n_lanes> first_;
  std::array<const std::uint16_t *, n_lanes> nodes_;
};

#endif

} // namespace clausius
