#pragma once

#include <xsimd/xsimd.hpp>

#include <array>
#include <cassert>
#include <cstdint>

/// For pointwise formulas, whose results must stay in registers.
#define CLAUSIUS_INLINE [[gnu::always_inline]] inline
/// For a hot loop: compiled by itself, with all that it calls inlined.
#define CLAUSIUS_KERNEL [[gnu::noinline, gnu::flatten]]
/// For loops over components, for the same reason.
#define CLAUSIUS_UNROLL _Pragma("GCC unroll 16")

namespace clausius {

/// One number for each of several cells or faces.
using Pack = xsimd::batch<double>;
using Mask = xsimd::batch_bool<double>;
constexpr int n_lanes = Pack::size;

#ifdef __AVX512F__
// a b + c and a b - c. With AVX-512, xsimd 8 would take two instructions for each.
CLAUSIUS_INLINE Pack fma(const Pack &a, const Pack &b, const Pack &c) {
  return _mm512_fmadd_pd(a, b, c);
}
CLAUSIUS_INLINE Pack fms(const Pack &a, const Pack &b, const Pack &c) {
  return _mm512_fmsub_pd(a, b, c);
}
#endif

template <int n>
using Packs = std::array<Pack, std::size_t(n)>;

/// Whether a Value can consist of Packs alone, as Packs<n> does, or a struct of those.
template <typename Value>
constexpr bool is_made_of_packs = sizeof(Value) % sizeof(Pack) == 0 &&
                                  alignof(Value) == alignof(Pack);

/// An array of Values as the numbers [value][pack][lane].
template <typename Value>
CLAUSIUS_INLINE double *as_doubles(Value *values) {
  static_assert(is_made_of_packs<Value>);
  return reinterpret_cast<double *>(values);
}
template <typename Value>
CLAUSIUS_INLINE const double *as_doubles(const Value *values) {
  static_assert(is_made_of_packs<Value>);
  return reinterpret_cast<const double *>(values);
}

/// The reverse. `numbers` must be aligned as a Pack is, which a std::vector<double> need not be.
template <typename Value = Pack>
CLAUSIUS_INLINE const Value *as_packs(const double *numbers) {
  static_assert(is_made_of_packs<Value>);
  assert(reinterpret_cast<std::uintptr_t>(numbers) % alignof(Pack) == 0);
  return reinterpret_cast<const Value *>(numbers);
}
template <typename Value = Pack>
CLAUSIUS_INLINE Value *as_packs(double *numbers) {
  return const_cast<Value *>(as_packs<Value>(static_cast<const double *>(numbers)));
}

/// Lanes by number, for set-up code.
inline double &lane_of(Pack &pack, int lane) {
  assert(0 <= lane && lane < n_lanes);
  return as_doubles(&pack)[lane];
}
inline double lane_of(const Pack &pack, int lane) {
  assert(0 <= lane && lane < n_lanes);
  return as_doubles(&pack)[lane];
}

/// Its round-off depends on which cells share a batch, so no decision may rest on it.
CLAUSIUS_INLINE double lane_sum(const Pack &pack) {
#if XSIMD_VERSION_MAJOR >= 9
  return xsimd::reduce_add(pack);
#else
  return xsimd::hadd(pack);
#endif
}

/// The same bits as another xsimd::batch. The meaning of xsimd::bitwise_cast's template argument
/// differs between its releases.
template <typename To, typename From>
CLAUSIUS_INLINE To same_bits(const From &from) {
  return To(reinterpret_cast<typename To::register_type>(from.data));
}

template <int n>
CLAUSIUS_INLINE Packs<n> zeros() {
  Packs<n> result;
  CLAUSIUS_UNROLL
  for (int i = 0; i < n; ++i)
    result[i] = Pack(0.);
  return result;
}

template <std::size_t n>
CLAUSIUS_INLINE Pack dot(const std::array<Pack, n> &a, const std::array<Pack, n> &b) {
  Pack sum = a[0] * b[0];
  CLAUSIUS_UNROLL
  for (std::size_t i = 1; i < n; ++i)
    sum = fma(a[i], b[i], sum);
  return sum;
}

template <std::size_t n>
CLAUSIUS_INLINE std::array<Pack, n> sum(const std::array<Pack, n> &a,
                                        const std::array<Pack, n> &b) {
  std::array<Pack, n> result;
  CLAUSIUS_UNROLL
  for (std::size_t i = 0; i < n; ++i)
    result[i] = a[i] + b[i];
  return result;
}

template <std::size_t n>
CLAUSIUS_INLINE std::array<Pack, n> difference(const std::array<Pack, n> &a,
                                               const std::array<Pack, n> &b) {
  std::array<Pack, n> result;
  CLAUSIUS_UNROLL
  for (std::size_t i = 0; i < n; ++i)
    result[i] = a[i] - b[i];
  return result;
}

template <std::size_t n>
CLAUSIUS_INLINE std::array<Pack, n> scaled(const std::array<Pack, n> &a, const Pack &factor) {
  std::array<Pack, n> result;
  CLAUSIUS_UNROLL
  for (std::size_t i = 0; i < n; ++i)
    result[i] = a[i] * factor;
  return result;
}

/// Entries [first, first + count).
template <int first, int count, std::size_t n>
CLAUSIUS_INLINE Packs<count> slice(const std::array<Pack, n> &a) {
  static_assert(first + count <= int(n));
  Packs<count> result;
  CLAUSIUS_UNROLL
  for (int i = 0; i < count; ++i)
    result[i] = a[first + i];
  return result;
}

/// to = from, pack by pack: GCC copies whole arrays through memory, in halves.
template <std::size_t n>
CLAUSIUS_INLINE void assign(std::array<Pack, n> &to, const std::array<Pack, n> &from) {
  CLAUSIUS_UNROLL
  for (std::size_t i = 0; i < n; ++i)
    to[i] = from[i];
}

/// Adds `term` to the entries of `total` from `offset` on.
template <int offset = 0, std::size_t n, std::size_t m>
CLAUSIUS_INLINE void add(std::array<Pack, n> &total, const std::array<Pack, m> &term) {
  CLAUSIUS_UNROLL
  for (std::size_t i = 0; i < m; ++i)
    total[offset + i] += term[i];
}

template <int offset = 0, std::size_t n, std::size_t m>
CLAUSIUS_INLINE void subtract(std::array<Pack, n> &total, const std::array<Pack, m> &term) {
  CLAUSIUS_UNROLL
  for (std::size_t i = 0; i < m; ++i)
    total[offset + i] -= term[i];
}

CLAUSIUS_INLINE Pack clamp(const Pack &x, const Pack &lowest, const Pack &highest) {
  return min(max(x, lowest), highest);
}

/// 1 in the first `count` lanes and 0 in the others.
inline Pack first_lanes(int count) {
  assert(0 <= count && count <= n_lanes);
  Pack result(0.);
  for (int lane = 0; lane < count; ++lane)
    lane_of(result, lane) = 1;
  return result;
}

/// sum += factor * term
template <std::size_t n>
CLAUSIUS_INLINE void add_scaled(std::array<Pack, n> &sum, const Pack &factor,
                                const std::array<Pack, n> &term) {
  CLAUSIUS_UNROLL
  for (std::size_t i = 0; i < n; ++i)
    sum[i] = fma(factor, term[i], sum[i]);
}

} // namespace clausius
