#include "expression_parser.h"

#include <clausius/base/errors.h>
#include <clausius/base/expression_text.h>
#include <clausius/base/text.h>

#include <algorithm>
#include <cassert>
#include <cmath>

namespace clausius {

namespace {

constexpr const char *coordinate_names[] = {"x", "y", "z"};
constexpr std::size_t max_constants = 1000;

void define_functions(mu::Parser &parser, RandomStream &stream) {
  const std::pair<const char *, double (*)(double)> functions[] = {
      {"int", [](double a) { return std::round(a); }},
      {"ceil", [](double a) { return std::ceil(a); }},
      {"floor", [](double a) { return std::floor(a); }},
      {"cot", [](double a) { return 1 / std::tan(a); }},
      {"csc", [](double a) { return 1 / std::sin(a); }},
      {"sec", [](double a) { return 1 / std::cos(a); }},
      {"log", [](double a) { return std::log(a); }},
      {"erf", [](double a) { return std::erf(a); }},
      {"erfc", [](double a) { return std::erfc(a); }}};
  for (const auto &[name, function] : functions)
    parser.DefineFun(name, function);
  parser.DefineFun(
      "pow", +[](double a, double b) { return std::pow(a, b); });
  parser.DefineFun(
      "if", +[](double test, double a, double b) { return std::abs(test) < 0.5 ? b : a; });
  parser.DefineInfixOprt("-", negated);
  parser.DefineFunUserData("rand_seed", &RandomStream::draw, &stream, false);
  parser.DefineFunUserData(
      "rand", +[](void *self) { return RandomStream::draw(self, 0); }, &stream, false);
}

bool is_function(const std::string &name) {
  mu::Parser parser;
  RandomStream unused;
  define_functions(parser, unused);
  return parser.GetFunDef().count(name) > 0;
}

template <typename Map>
void append_keys(std::vector<std::string> &keys, const Map &map) {
  for (const auto &item : map)
    keys.push_back(item.first);
}

std::string explain(const mu::ParserError &error, std::string_view text) {
  std::string reason = error.GetMsg();
  // Positions refer to the respelt text, which the user has not seen.
  for (const char *tail : {" found at position", " at position", " at expression position"})
    reason = reason.substr(0, reason.find(tail));
  if (error.GetCode() == mu::ecUNASSIGNABLE_TOKEN)
    reason = "Nothing valid starts at " + in_quotes(trim(error.GetToken()));
  return in_quotes(text) + " is malformed: " + reason +
         ". Check its numbers, operators and parentheses." + decimal_comma_hint(text);
}

} // namespace

Expression::Expression(std::string_view text, const ExpressionScope &scope, int component)
    : parser_(std::make_shared<Parser>()) {
  if (text.size() > max_expression_length)
    throw InputError(scope.entry, "An expression of " + std::to_string(text.size()) +
                                      " characters exceeds the limit of " +
                                      std::to_string(max_expression_length) +
                                      ". Shorten it, for example with Flow/Constants.");
  if (trim(text).empty())
    throw InputError(scope.entry, "A value is missing. Write a number or an expression.");
  parser_->dim = scope.dim;
  parser_->stream.place = component;
  for (const char c : scope.entry)
    parser_->stream.place = random_number({parser_->stream.place, static_cast<double>(c)});

  mu::Parser &muparser = parser_->muparser;
  try {
    define_functions(muparser, parser_->stream);
    muparser.DefineConst("pi", M_PI);
    muparser.DefineConst("_pi", M_PI); // muparser's own has 13 digits
    for (const auto &[name, value] : scope.constants)
      muparser.DefineConst(name, value);
    for (int d = 0; d < scope.dim; ++d)
      muparser.DefineVar(coordinate_names[d], &parser_->x[d]);
    if (scope.time)
      muparser.DefineVar("t", &parser_->time);
    parser_->variables.resize(scope.variables.size());
    for (std::size_t i = 0; i < scope.variables.size(); ++i)
      if (!has_constant(scope.constants, scope.variables[i]))
        muparser.DefineVar(scope.variables[i], &parser_->variables[i]);

    std::vector<std::string> values, functions;
    append_keys(values, muparser.GetVar());
    append_keys(values, muparser.GetConst());
    append_keys(functions, muparser.GetFunDef());
    const PlainExpression plain = to_plain_expression(text, scope, values, functions);
    for (const std::string &name : plain.names)
      if (muparser.GetVar().count(name) > 0)
        parser_->used_variables.insert(name);
    for (const std::string &name : scope.variables)
      parser_->uses_scope_variables = parser_->uses_scope_variables || uses(name);
    parser_->is_random = plain.names.count("rand") + plain.names.count("rand_seed") > 0;
    muparser.SetExpr(plain.text);
    muparser.Eval(); // parses
  } catch (const mu::ParserError &error) {
    throw InputError(scope.entry, explain(error, text));
  }
}

double Expression::operator()(const Point &x, double time) const noexcept {
  parser_->x = x;
  parser_->time = time;
  parser_->stream.n_draws = 0;
  try {
    return parser_->muparser.Eval();
  } catch (...) {
    return NAN;
  }
}

double Expression::operator()(const Point &x, double time,
                              const std::vector<double> &variables) const {
  assert(variables.size() == parser_->variables.size());
  std::copy(variables.begin(), variables.end(), parser_->variables.begin());
  return (*this)(x, time);
}

bool Expression::uses(const std::string &variable) const {
  return parser_->used_variables.count(variable) > 0;
}

int Expression::dim() const {
  return parser_->dim;
}

bool Expression::is_random() const {
  return parser_->is_random;
}

bool Expression::uses_position() const {
  return is_random() || uses("x") || uses("y") || uses("z");
}

bool Expression::is_constant() const {
  return parser_->used_variables.empty() && !parser_->is_random;
}

std::vector<Expression> parse_components(std::string_view text, int n_components,
                                         const ExpressionScope &scope) {
  const std::vector<std::string> parts = split(text, ';');
  if (static_cast<int>(parts.size()) != n_components) {
    const bool has_commas = split_outside_parentheses(text, ',').size() > 1;
    throw InputError(scope.entry,
                     "Expected " + std::to_string(n_components) +
                         " component(s) with Dimension = " + std::to_string(scope.dim) +
                         ", but found " + std::to_string(parts.size()) +
                         ". Separate components with semicolons (';')" +
                         (has_commas ? ", not commas." + decimal_comma_hint(text) : "."));
  }
  std::vector<Expression> components;
  components.reserve(n_components);
  for (int c = 0; c < n_components; ++c)
    components.emplace_back(parts[c], scope, c);
  return components;
}

bool uses_time(const std::vector<Expression> &components) {
  return std::any_of(components.begin(), components.end(),
                     [](const Expression &component) { return component.uses_time(); });
}

Point evaluate(const std::vector<Expression> &components, const Point &x, double time) {
  Point vector{};
  for (std::size_t d = 0; d < components.size(); ++d)
    vector[d] = components[d](x, time);
  return vector;
}

double parse_number(std::string_view text, const ExpressionScope &scope) {
  const double value = Expression(text, {scope.entry, scope.constants})();
  if (!std::isfinite(value))
    throw InputError(scope.entry, in_quotes(text) + " gives " + format_number(value) +
                                      ". Write a finite number.");
  return value;
}

std::vector<double> parse_numbers(std::string_view text, int count, const ExpressionScope &scope) {
  const char separator = text.find(';') == text.npos ? ',' : ';';
  const std::vector<std::string> parts = split_outside_parentheses(text, separator);
  if (static_cast<int>(parts.size()) != count)
    throw InputError(scope.entry, "Expected " + std::to_string(count) + " number(s), but " +
                                      in_quotes(text) + " has " + std::to_string(parts.size()) +
                                      ". With Dimension = " + std::to_string(count) +
                                      ", give one for each direction, separated by commas." +
                                      decimal_comma_hint(text));
  std::vector<double> numbers;
  numbers.reserve(count);
  for (const std::string &part : parts)
    numbers.push_back(parse_number(part, scope));
  return numbers;
}

Constants parse_constants(std::string_view text, const std::string &entry) {
  ExpressionScope scope{entry, {}};
  for (const std::string &part :
       split_outside_parentheses(replace_all(std::string(text), ";", ","), ',')) {
    if (part.empty())
      continue;
    const std::size_t equals = part.find('=');
    const std::string name = trim(part.substr(0, equals));
    if (equals == part.npos || !is_identifier(name) || name.size() > mu::MaxLenIdentifier)
      throw InputError(entry, in_quotes(part) +
                                  " is not a definition. Write name = value, with a "
                                  "name of letters, digits and underscores." +
                                  decimal_comma_hint(text));
    if (name == "x" || name == "y" || name == "z" || name == "t")
      throw InputError(entry, in_quotes(name) + " is a variable. Give the constant another name.");
    if (is_function(name))
      throw InputError(entry, in_quotes(name) + " is a function. Give the constant another name.");
    if (scope.constants.size() == max_constants)
      throw InputError(entry, "There are more than the limit of " + std::to_string(max_constants) +
                                  " constants. Remove some.");
    if (!scope.constants.emplace(name, parse_number(trim(part.substr(equals + 1)), scope)).second)
      throw InputError(entry, in_quotes(name) + " is defined twice. Remove one definition.");
  }
  return scope.constants;
}

bool has_constant(const Constants &constants, const std::string &name) {
  return std::any_of(constants.begin(), constants.end(), [&](const auto &constant) {
    return fold_case(constant.first) == fold_case(name);
  });
}

std::string describe_point(const Point &x, int dim) {
  std::vector<std::string> parts;
  parts.reserve(dim);
  for (int d = 0; d < dim; ++d)
    parts.push_back(std::string(coordinate_names[d]) + " = " + format_number(x[d], 6));
  return join(parts);
}

} // namespace clausius
