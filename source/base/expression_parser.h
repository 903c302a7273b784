#pragma once

#include <clausius/base/expression.h>
#include <clausius/base/random.h>

#include <muParser.h>

#include <set>

namespace clausius {

/// Draw n of one evaluation is a function of n, the position and the expression's place.
struct RandomStream {
  const Point *x = nullptr;
  double place = 0;
  int n_draws = 0;

  static double draw(void *self, double seed) {
    auto &stream = *static_cast<RandomStream *>(self);
    const Point &x = *stream.x;
    return random_number(
        {stream.place, seed, static_cast<double>(stream.n_draws++), x[0], x[1], x[2]});
  }
};

/// In place of muparser's own sign, which could not be told from other functions in its bytecode.
inline double negated(double value) {
  return -value;
}

struct Expression::Parser {
  mu::Parser muparser;
  int dim = 0;
  Point x{};
  double time = 0;
  std::vector<double> variables; ///< those of the scope
  RandomStream stream{&x};
  std::set<std::string> used_variables;
  bool uses_scope_variables = false;
  bool is_random = false;
};

} // namespace clausius
