#include "expression_parser.h"
#include "pack_functions.h"

#include <clausius/base/batch_expression.h>

#include <algorithm>
#include <deque>
#include <functional>

// muparser has parsed the formula into postfix code. Each of its operations becomes one loop over
// the points.

namespace clausius {
namespace {

using Kernel = std::function<void(const PackView *operands, int count, Pack *result)>;

template <typename Operation, std::size_t... k>
Kernel loop(Operation operation, std::index_sequence<k...> /*operands*/) {
  return [operation](const PackView *operands, int count, Pack *result) {
    const std::array<PackView, sizeof...(k)> views{operands[k]...};
    for (int i = 0; i < count; ++i)
      result[i] = operation(views[k][i]...);
  };
}

template <std::size_t n_operands, typename Operation>
Kernel loop(Operation operation) {
  return loop(operation, std::make_index_sequence<n_operands>());
}

/// For what has no vector form.
Kernel lane_by_lane(int n_operands, const std::function<double(const double *)> &function) {
  return [=](const PackView *operands, int count, Pack *result) {
    std::vector<double> values(n_operands);
    for (int i = 0; i < count; ++i)
      for (int lane = 0; lane < n_lanes; ++lane) {
        for (int k = 0; k < n_operands; ++k)
          values[k] = operands[k].first != nullptr ? lane_of(operands[k][i], lane) : 0;
        lane_of(result[i], lane) = function(values.data());
      }
  };
}

Pack truth(const Mask &mask) {
  return select(mask, Pack(1.), Pack(0.));
}

Kernel whole_power(int exponent) {
  return loop<1>([exponent](Pack base) {
    Pack product(1.);
    for (int rest = std::abs(exponent); rest > 0; rest /= 2, base *= base)
      if (rest % 2 == 1)
        product *= base;
    return exponent < 0 ? 1. / product : product;
  });
}

/// Empty if `code` is no operator between two values.
Kernel binary_operator(mu::ECmdCode code) {
  using P = const Pack &;
  static const std::map<mu::ECmdCode, Kernel> kernels{
      {mu::cmADD, loop<2>([](P a, P b) { return a + b; })},
      {mu::cmSUB, loop<2>([](P a, P b) { return a - b; })},
      {mu::cmMUL, loop<2>([](P a, P b) { return a * b; })},
      {mu::cmDIV, loop<2>([](P a, P b) { return a / b; })},
      {mu::cmPOW, loop<2>([](P a, P b) { return any_power(a, b); })},
      {mu::cmLT, loop<2>([](P a, P b) { return truth(a < b); })},
      {mu::cmLE, loop<2>([](P a, P b) { return truth(a <= b); })},
      {mu::cmGT, loop<2>([](P a, P b) { return truth(a > b); })},
      {mu::cmGE, loop<2>([](P a, P b) { return truth(a >= b); })},
      {mu::cmEQ, loop<2>([](P a, P b) { return truth(a == b); })},
      {mu::cmNEQ, loop<2>([](P a, P b) { return 1. - truth(a == b); })},
      {mu::cmLAND, loop<2>([](P a, P b) { return 1. - truth((a == 0.) | (b == 0.)); })},
      {mu::cmLOR, loop<2>([](P a, P b) { return 1. - truth((a == 0.) & (b == 0.)); })}};
  const auto found = kernels.find(code);
  return found == kernels.end() ? Kernel() : found->second;
}

/// Empty if the function has no vector form with so many arguments.
Kernel vector_function(const std::string &name, int n_arguments) {
  using P = const Pack &;
  static const std::map<std::pair<std::string, int>, Kernel> kernels{
      {{"-", 1}, loop<1>([](P a) { return -a; })},
      {{"abs", 1}, loop<1>([](P a) { return abs(a); })},
      {{"sqrt", 1}, loop<1>([](P a) { return sqrt(a); })},
      {{"floor", 1}, loop<1>([](P a) { return floor(a); })},
      {{"ceil", 1}, loop<1>([](P a) { return ceil(a); })},
      {{"sign", 1}, loop<1>([](P a) { return truth(a > 0.) - truth(a < 0.); })},
      {{"exp", 1}, loop<1>([](P a) { return any_exp(a); })},
      {{"log", 1}, loop<1>([](P a) { return any_log(a); })},
      {{"ln", 1}, loop<1>([](P a) { return any_log(a); })},
      {{"sin", 1}, loop<1>([](P a) { return any_sine(a); })},
      {{"cos", 1}, loop<1>([](P a) { return any_cosine(a); })},
      {{"tan", 1}, loop<1>([](P a) { return any_sine(a) / any_cosine(a); })},
      {{"tanh", 1}, loop<1>([](P a) { return any_tanh(a); })},
      {{"pow", 2}, binary_operator(mu::cmPOW)},
      {{"min", 2}, loop<2>([](P a, P b) { return select(b < a, b, a); })},
      {{"max", 2}, loop<2>([](P a, P b) { return select(a < b, b, a); })},
      {{"if", 3}, loop<3>([](P test, P a, P b) { return select(abs(test) < 0.5, b, a); })}};
  const auto found = kernels.find({name, n_arguments});
  return found == kernels.end() ? Kernel() : found->second;
}

std::string name_of(const mu::generic_callable_type &function, const mu::Parser &parser) {
  const auto *address = reinterpret_cast<const void *>(function._pRawFun);
  for (const auto &[name, callback] : parser.GetFunDef())
    if (callback.GetAddr() == address)
      return name;
  return address == reinterpret_cast<const void *>(&negated) ? "-" : "";
}

} // namespace

class BatchExpression::Program {
public:
  explicit Program(const Expression &expression)
      : parser_(*expression.parser_), n_arguments_(first_variable + parser_.variables.size()),
        n_given_(parser_.uses_scope_variables ? n_arguments_ : first_variable),
        values_(n_arguments_) {
    // A random number depends on how many were drawn before it, and so on the branch taken.
    if (parser_.is_random || !translate())
      call_pointwise(expression);
  }

  PackView run(const PackView *arguments, int count) {
    std::copy_n(arguments, n_given_, values_.begin());
    for (Step &step : steps_) {
      operands_.clear();
      bool is_uniform = true;
      for (const int operand : step.operands) {
        operands_.push_back(values_[operand]);
        is_uniform = is_uniform && values_[operand].stride == 0;
      }
      std::vector<Pack> &room = rooms_[step.depth];
      if (room.size() < std::size_t(count))
        room.resize(count);
      Pack *result = is_uniform ? &step.uniform_result : room.data();
      step.kernel(operands_.data(), is_uniform ? 1 : count, result);
      values_[step.result] = {result, is_uniform ? 0 : 1};
    }
    return values_[stack_.back()];
  }

private:
  /// Operands and result are places in values_.
  struct Step {
    Kernel kernel;
    std::vector<int> operands;
    int result;
    std::size_t depth; ///< of the result in the stack, which decides its room
    Pack uniform_result;
  };

  /// Returns false for code that it does not know.
  bool translate() {
    const mu::SToken *token = parser_.muparser.GetByteCode().GetBase();
    for (const mu::SToken *previous = nullptr; token->Cmd != mu::cmEND; previous = token++) {
      const mu::ECmdCode code = token->Cmd;
      if (code == mu::cmVAL)
        push_constant(token->Val.data2);
      else if (code >= mu::cmVAR && code <= mu::cmVARMUL)
        push_variable(*token);
      else if (code == mu::cmPOW && is_small_whole_number(*previous))
        raise_to(previous->Val.data2);
      else if (code == mu::cmFUNC && token->Fun.argc != 0 && token->Fun.argc <= 3)
        call(token->Fun.cb, token->Fun.argc);
      else if (code == mu::cmENDIF) // both branches have been computed
        apply(3, loop<3>([](Pack test, Pack a, Pack b) { return select(test == 0., b, a); }));
      else if (Kernel kernel = binary_operator(code))
        apply(2, std::move(kernel));
      else if (code != mu::cmIF && code != mu::cmELSE)
        return false;
    }
    return true;
  }

  static bool is_small_whole_number(const mu::SToken &token) {
    constexpr double largest = 64;
    return token.Cmd == mu::cmVAL && std::abs(token.Val.data2) <= largest &&
           token.Val.data2 == std::round(token.Val.data2);
  }

  void raise_to(double exponent) {
    stack_.pop_back();
    apply(1, whole_power(static_cast<int>(exponent)));
  }

  void push_constant(double value) {
    stack_.push_back(values_.size());
    values_.push_back({&constants_.emplace_back(value), 0});
  }

  /// muparser folds a variable's low powers, and a * variable + b, into one token.
  void push_variable(const mu::SToken &token) {
    for (int k = 0; k < n_arguments_; ++k)
      if (token.Val.ptr == (k < time    ? &parser_.x[k]
                            : k == time ? &parser_.time
                                        : &parser_.variables[k - first_variable]))
        stack_.push_back(k);
    if (token.Cmd == mu::cmVARMUL)
      apply(1, loop<1>([a = token.Val.data, b = token.Val.data2](Pack v) { return v * a + b; }));
    else if (token.Cmd != mu::cmVAR)
      apply(1, whole_power(2 + token.Cmd - mu::cmVARPOW2));
  }

  /// A negative `count` marks a function of any number of arguments.
  void call(const mu::generic_callable_type &function, int count) {
    const int n = std::abs(count);
    Kernel kernel = vector_function(name_of(function, parser_.muparser), n);
    if (!kernel)
      kernel = lane_by_lane(n, [function, count](const double *a) {
        return count < 0    ? function.call_multfun(a, -count)
               : count == 1 ? function.call_fun<1>(a[0])
               : count == 2 ? function.call_fun<2>(a[0], a[1])
                            : function.call_fun<3>(a[0], a[1], a[2]);
      });
    apply(n, std::move(kernel));
  }

  void call_pointwise(const Expression &expression) {
    steps_.clear();
    stack_.clear();
    for (int k = 0; k < n_arguments_; ++k)
      stack_.push_back(k);
    apply(n_arguments_, lane_by_lane(n_arguments_, [expression, n = n_arguments_](const double *a) {
            return expression({a[x], a[y], a[z]}, a[time], {a + first_variable, a + n});
          }));
  }

  /// Replaces the top of the stack by the kernel's result.
  void apply(int n_operands, Kernel kernel) {
    const std::size_t depth = stack_.size() - n_operands;
    const int result = values_.size();
    steps_.push_back(
        {std::move(kernel), {stack_.begin() + depth, stack_.end()}, result, depth, 0.});
    values_.emplace_back();
    rooms_.resize(std::max(rooms_.size(), depth + 1));
    stack_.resize(depth);
    stack_.push_back(result);
  }

  const Expression::Parser &parser_; ///< only during the translation
  int n_arguments_;
  int n_given_;                  ///< the least number that a caller passes
  std::vector<PackView> values_; ///< the arguments, then constants and results
  std::deque<Pack> constants_;
  std::vector<int> stack_;
  std::vector<Step> steps_;
  std::vector<std::vector<Pack>> rooms_;
  std::vector<PackView> operands_;
};

BatchExpression::BatchExpression(const Expression &expression)
    : program_(std::make_shared<Program>(expression)) {}

PackView BatchExpression::operator()(const PackView *arguments, int count) const {
  return program_->run(arguments, count);
}

} // namespace clausius
