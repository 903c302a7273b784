#pragma once

#include <clausius/base/logarithm.h>

#include <cmath>
#include <limits>

// The elementary functions of users' formulas. Unlike xsimd's sine, which picks its method by the
// largest lane, these give a lane the same bits in any company.

namespace clausius {

/// `fast` where `is_regular`, and the C library's `exact` in the other lanes.
template <typename Exact, typename... Arguments>
CLAUSIUS_INLINE Pack mended(Pack fast, const Mask &is_regular, const Exact &exact,
                            const Arguments &...arguments) {
  if (all(is_regular))
    return fast;
  Pack slow(0.);
  for (int lane = 0; lane < n_lanes; ++lane)
    lane_of(slow, lane) = exact(lane_of(arguments, lane)...);
  return select(is_regular, fast, slow);
}

CLAUSIUS_INLINE Mask is_positive_normal(const Pack &x) {
  return (x >= std::numeric_limits<double>::min()) & (x <= std::numeric_limits<double>::max());
}

/// Below this size, exp(x) is a normal number.
constexpr double largest_exponent = 700;

/// Meaningless beyond largest_exponent. xsimd converts its argument to an integer, so it must not
/// see a NaN or a huge one.
CLAUSIUS_INLINE Pack regular_exp(const Pack &x) {
  return exp(select(abs(x) < largest_exponent, x, Pack(0.)));
}

inline Pack any_log(const Pack &x) {
  return mended(
      positive_log(x), is_positive_normal(x), [](double a) { return std::log(a); }, x);
}

inline Pack any_exp(const Pack &x) {
  // Far tails of Gaussians are common, and the C library rounds them to 0 too.
  constexpr double underflow = -746;
  const Mask vanishes = x < underflow;
  return mended(
      select(vanishes, Pack(0.), regular_exp(x)), vanishes | (abs(x) < largest_exponent),
      [](double a) { return std::exp(a); }, x);
}

inline Pack any_power(const Pack &base, const Pack &exponent) {
  const Pack product = exponent * positive_log(base);
  return mended(
      regular_exp(product), is_positive_normal(base) & (abs(product) < largest_exponent),
      [](double a, double b) { return std::pow(a, b); }, base, exponent);
}

inline Pack any_tanh(const Pack &x) {
  constexpr double saturation = 20; // from here on, tanh rounds to 1
  const Pack limited = select(abs(x) > saturation, copysign(Pack(saturation), x), x);
  return select(isnan(x), x, tanh(select(isnan(x), Pack(0.), limited)));
}

/// sin(x + quarter_turns pi / 2), for |x| < 1e6.
CLAUSIUS_INLINE Pack turned_sine(const Pack &x, double quarter_turns) {
  // r = x - k pi / 2 (Cody and Waite), with pi / 2 in parts of 33 bits as in Sun's fdlibm, so that
  // the first two products are exact.
  const Pack k = nearbyint(x * M_2_PI);
  const Pack r = ((x - k * 1.57079632673412561417e+00) - k * 6.07710050630396597660e-11) -
                 k * 2.02226624879595063154e-21;
  // Taylor's series, whose next terms are below 1e-16 for |r| <= pi / 4.
  const Pack z = -r * r;
  const Pack sine = r * polynomial(z, 1., 1. / 6, 1. / 120, 1. / 5040, 1. / 362880, 1. / 39916800,
                                   1. / 6227020800, 1. / 1307674368000);
  const Pack cosine = polynomial(z, 1., 1. / 2, 1. / 24, 1. / 720, 1. / 40320, 1. / 3628800,
                                 1. / 479001600, 1. / 87178291200, 1. / 20922789888000);
  const Pack turns = k + quarter_turns, quadrant = turns - 4. * floor(0.25 * turns);
  const Pack value = select((quadrant == 1.) | (quadrant == 3.), cosine, sine);
  return select(quadrant >= 2., -value, value);
}

constexpr double largest_angle = 1e6;

inline Pack any_sine(const Pack &x) {
  return mended(
      turned_sine(x, 0), abs(x) < largest_angle, [](double a) { return std::sin(a); }, x);
}

inline Pack any_cosine(const Pack &x) {
  return mended(
      turned_sine(x, 1), abs(x) < largest_angle, [](double a) { return std::cos(a); }, x);
}

} // namespace clausius
