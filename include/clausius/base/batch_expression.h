#pragma once

#include <clausius/base/expression.h>
#include <clausius/base/pack_view.h>

#include <memory>

namespace clausius {

/// An Expression evaluated for many points at once, one operation after another. It agrees with
/// the Expression to a few roundings, and no lane's value depends on another lane. Copies share
/// their storage: use them on one thread.
class BatchExpression {
public:
  /// The places of the arguments. The scope's further variables follow the time.
  enum Argument : int { x, y, z, time, first_variable };

  explicit BatchExpression(const Expression &expression);

  /// The values at `count` points, good until the next call. Unused arguments may be empty, and
  /// the array may end at the time if the expression uses no further variable.
  PackView operator()(const PackView *arguments, int count) const;

private:
  class Program;
  std::shared_ptr<Program> program_;
};

} // namespace clausius
