#pragma once

#include <clausius/base/simd.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace clausius {

/// Fetches a few arrays into the cache in small portions, between the turns of a loop that is
/// bound by arithmetic. All at once, the requests would wait for each other. Arrays beyond the
/// first few are left out.
class Prefetcher {
public:
  template <typename Value>
  void add(const Value *first, std::size_t count) {
    add({reinterpret_cast<const char *>(first), count * sizeof(Value) / line_size, nullptr, 0});
  }

  /// Only the `count` values with these indices.
  template <typename Value>
  void add(const Value *first, std::size_t count, const std::uint16_t *indices) {
    add({reinterpret_cast<const char *>(first), count * lines_in(sizeof(Value)), indices,
         sizeof(Value)});
  }

  void spread_over(std::size_t n_portions) { portion_ = n_lines_ / n_portions + 1; }

  CLAUSIUS_INLINE void fetch_portion() {
    if (current_ == n_arrays_)
      return;
    Array &array = arrays_[current_];
    const std::size_t wanted = std::min(portion_, array.n_lines);
    std::size_t done = 0;
    if (array.indices == nullptr) {
      done = fetch(array.first, wanted);
      array.first += done * line_size;
    }
    while (done < wanted)
      done += fetch(array.first + *array.indices++ * array.value_size, lines_in(array.value_size));
    array.n_lines -= done;
    current_ += array.n_lines == 0 ? 1 : 0;
  }

private:
  static constexpr std::size_t line_size = 64;

  /// What is left to fetch.
  struct Array {
    const char *first;
    std::size_t n_lines;
    const std::uint16_t *indices; ///< null if the lines follow each other
    std::size_t value_size;
  };

  static constexpr std::size_t lines_in(std::size_t n_bytes) {
    return (n_bytes + line_size - 1) / line_size;
  }

  CLAUSIUS_INLINE static std::size_t fetch(const char *first, std::size_t n_lines) {
    for (std::size_t line = 0; line < n_lines; ++line)
      __builtin_prefetch(first + line * line_size, 0, 2);
    return n_lines;
  }

  void add(const Array &array) {
    if (n_arrays_ == arrays_.size())
      return;
    arrays_[n_arrays_++] = array;
    n_lines_ += array.n_lines;
  }

  std::array<Array, 12> arrays_{};
  std::size_t n_arrays_ = 0, current_ = 0, n_lines_ = 0, portion_ = 0;
};

} // namespace clausius
