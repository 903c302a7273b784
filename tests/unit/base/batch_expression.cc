#include <clausius/base/batch_expression.h>
#include <clausius/base/random.h>

#include <support/refusal.h>

#include <gtest/gtest.h>

#include <cmath>

using namespace clausius;

namespace {

constexpr int n_points = 5;
const ExpressionScope scope{"Test", {{"a", 1.5}}, 2, true, true, {"density"}};

/// x, y and the density at each point, over many orders of magnitude and of both signs.
std::vector<Packs<3>> random_arguments(double seed) {
  std::vector<Packs<3>> points(n_points);
  for (int i = 0; i < n_points; ++i)
    for (int k = 0; k < 3; ++k)
      for (int lane = 0; lane < n_lanes; ++lane) {
        const auto draw = [&](double turn) {
          return random_number({seed, 1. * i, 1. * k, 1. * lane, turn});
        };
        lane_of(points[i][k], lane) =
            draw(0) < 0.1 ? 0 : (draw(1) - 0.5) * std::pow(10, std::floor(5 * draw(2)) - 1);
      }
  return points;
}

PackView evaluate(const BatchExpression &batches, const std::vector<Packs<3>> &at,
                  const Pack &time) {
  const PackView arguments[] = {{&at[0][0], 3}, {&at[0][1], 3}, {}, {&time, 0}, {&at[0][2], 3}};
  return batches(arguments, n_points);
}

const char *const formulas[] = {"3",
                                "t",
                                "-x",
                                "2 * x + 1",
                                "x^2 - y^3 * density^4",
                                "x^-2 + y^7 + x^0",
                                "x^y",
                                "pow(abs(x), a)",
                                "sin(x)",
                                "cos(1e4 * y)",
                                "tan(x)",
                                "exp(x)",
                                "log(y)",
                                "sqrt(x) / y",
                                "tanh(x * t)",
                                "tanh(1e300 * x / y)",
                                "exp(1e300 * x / y)",
                                "abs(x)^(1e300 * y / density)",
                                "sin(t) * x * (cos(t) + y)",
                                "if(x > 0 && y <= 1, sqrt(x), -density)",
                                "x < 0 || y == 0 ? (x != y ? 1 : 2) : (y >= x) * 3",
                                "min(x, y) * max(x, 0) + max(x, y, t)",
                                "atan2(y, x) + erf(x) + sum(x, y, 1)",
                                "floor(x) * ceil(y) * sign(density)",
                                "x > 0 ? rand() : rand() + rand_seed(2) * density"};

} // namespace

TEST(BatchExpression, AgreesWithTheExpression) {
  const Pack time(0.3);
  for (const char *text : formulas) {
    const Expression formula(text, scope);
    const BatchExpression batches(formula);
    for (int seed = 0; seed < 20; ++seed) {
      const std::vector<Packs<3>> at = random_arguments(seed);
      const PackView values = evaluate(batches, at, time);
      for (int i = 0; i < n_points; ++i)
        for (int lane = 0; lane < n_lanes; ++lane) {
          const auto of = [&](const Pack &pack) { return lane_of(pack, lane); };
          const double expected = formula({of(at[i][0]), of(at[i][1]), 0}, 0.3, {of(at[i][2])});
          const double value = of(values[i]);
          // A power is an exponential, whose argument of up to 700 has one rounding error.
          ASSERT_TRUE(std::isnan(expected) ? std::isnan(value)
                                           : value == expected || std::abs(value - expected) <=
                                                                      3e-13 * std::abs(expected))
              << text << " gives " << value << " for " << expected;
        }
    }
  }
}

TEST(BatchExpression, ReadsNoVariableThatItDoesNotUse) {
  const Pack x(2.), time(0.25);
  const std::vector<PackView> arguments{{&x, 0}, {}, {}, {&time, 0}};
  for (const char *text : {"x * t", "x * t + 0 * rand()"})
    EXPECT_EQ(lane_of(BatchExpression(Expression(text, scope))(arguments.data(), 1)[0], 0), 0.5);
}

TEST(BatchExpression, GivesALaneTheSameBitsInAnyCompany) {
  const Pack time(0.3);
  for (const char *text : formulas) {
    const BatchExpression batches(Expression(text, scope));
    const std::vector<Packs<3>> mixed = random_arguments(1);
    for (int lane = 0; lane < n_lanes; ++lane) {
      std::vector<Packs<3>> alone = mixed;
      for (Packs<3> &point : alone)
        for (Pack &argument : point)
          argument = lane_of(argument, lane);
      for (int i = 0; i < n_points; ++i) {
        const double first = lane_of(evaluate(batches, mixed, time)[i], lane);
        const double second = lane_of(evaluate(batches, alone, time)[i], lane);
        ASSERT_TRUE(first == second || (std::isnan(first) && std::isnan(second))) << text;
      }
    }
  }
}

TEST(BatchExpression, AConstantHidesAVariableAndCapitalTIsRefused) {
  ExpressionScope own = scope;
  own.constants["Density"] = 7;
  EXPECT_EQ(Expression("density", own)({}, 0, {2}), 7);
  EXPECT_EQ(Expression("Density", scope)({}, 0, {2}), 2);
  EXPECT_TRUE(refuses([] { Expression("2 * T", scope); }, "Write 't' for the time"));
}
