#include "systems.h"

#include <clausius/time/stage_plan.h>
#include <clausius/time/tableau.h>

#include <gtest/gtest.h>

#include <complex>
#include <numeric>

namespace clausius::test_systems {
namespace {

using stepping::make_tableau;
using stepping::Tableau;
using Row = std::vector<double>;

double dot(const Row &shorter, const Row &longer) {
  return std::inner_product(shorter.begin(), shorter.end(), longer.begin(), 0.);
}

/// A rooted tree's stage weights. Its order condition is b . weights = 1 / density.
struct Tree {
  int order;
  double density;
  Row weights;
};

/// All trees up to `order`, some more than once: each is a smaller tree with one more branch.
std::vector<Tree> trees(const Tableau &method, int order) {
  std::vector<Tree> all{{1, 1, Row(method.b.size(), 1.)}};
  for (int n = 2; n <= order; ++n) {
    const std::vector<Tree> smaller = all;
    for (const Tree &trunk : smaller)
      for (const Tree &branch : smaller) {
        if (trunk.order + branch.order != n)
          continue;
        Tree tree{n, trunk.density / trunk.order * n * branch.density, trunk.weights};
        for (std::size_t i = 0; i < tree.weights.size(); ++i)
          tree.weights[i] *= dot(method.a[i], branch.weights);
        all.push_back(tree);
      }
  }
  return all;
}

double order_defect(const Tableau &method, const Row &b, int order) {
  double defect = 0;
  for (const Tree &tree : trees(method, order))
    defect = std::max(defect, std::abs(dot(b, tree.weights) - 1 / tree.density));
  return defect;
}

TEST(Tableau, MeetsExactlyItsOrderConditions) {
  const int orders[] = {4, 3, 5, 6, 3, 4};
  for (int m = 0; m < 6; ++m) {
    SCOPED_TRACE(m);
    const Tableau method = make_tableau(all_methods[m]);
    EXPECT_EQ(method.order, orders[m]);
    EXPECT_LT(order_defect(method, method.b, method.order), 2e-15);
    EXPECT_GT(order_defect(method, method.b, method.order + 1), 1e-6);
    EXPECT_LT(order_defect(method, method.embedded_b, method.order - 1), 2e-15);
    EXPECT_GT(order_defect(method, method.embedded_b, method.order), 1e-6);
    EXPECT_GE(*std::min_element(method.b.begin(), method.b.end()), 0);
  }
}

/// By the maximum principle, the boundary of the half-disc decides.
double largest_growth(const Tableau &method, double radius) {
  const auto growth = [&](std::complex<double> z) {
    std::vector<std::complex<double>> f;
    f.reserve(method.a.size());
    for (const Row &row : method.a)
      f.push_back(z * std::inner_product(row.begin(), row.end(), f.begin(), std::complex(1.)));
    return std::abs(std::inner_product(f.begin(), f.end(), method.b.begin(), std::complex(1.)));
  };
  double largest = 0;
  for (int i = 0; i <= 500; ++i)
    largest = std::max({largest, growth({0, radius * i / 500}),
                        growth(std::polar(radius, M_PI / 2 * (1 + i / 500.)))});
  return largest;
}

TEST(Tableau, RadiusIsThatOfTheLargestStableHalfDisc) {
  for (const Method name : all_methods) {
    const Tableau method = make_tableau(name);
    EXPECT_LE(largest_growth(method, method.radius), 1.001);
    EXPECT_GT(largest_growth(method, method.radius + 0.015), 1.001);
  }
}

TEST(StagePlan, KeepsFewVectorsAndSkipsUnusedStages) {
  for (const Method name : {Method::rk4, Method::ssprk3, Method::ck4}) {
    EXPECT_EQ(stepping::StagePlan(make_tableau(name), false).n_vectors, 4);
    EXPECT_EQ(stepping::StagePlan(make_tableau(name), true).n_vectors, 5);
  }
  const std::size_t stages[] = {4, 3, 7, 8, 3, 5};
  for (int m = 0; m < 6; ++m)
    EXPECT_EQ(stepping::StagePlan(make_tableau(all_methods[m]), false).stages.size(), stages[m]);
}

/// Two entropies, sums of exp(u): one conserved, one dissipated at a rate that depends on time.
SmallOde exponential_system() {
  const auto exp = [](double u) { return std::exp(u); };
  const auto rhs = [](double t, const double *u, double *f) {
    f[0] = -std::exp(u[1]);
    f[1] = std::exp(u[0]);
    f[2] = -std::exp(u[2]);
    f[3] = -(1 + t) * std::exp(u[3]);
  };
  return {4, 2, rhs, exp, exp};
}

Row exponential_solution(double t) {
  const double a = std::exp(1.), b = std::exp(0.5), growth = std::exp((a + b) * t);
  const double first = std::log((a + b) * a / (a + b * growth));
  return {first, first + 0.5 - 1 + (a + b) * t, -std::log(1 / b + t),
          -std::log(1 / a + t + t * t / 2)};
}

double exponential_error(const TimeSettings &settings, IntegratorState *record = nullptr) {
  SmallOde ode = exponential_system();
  Integrator integrator(ode, settings);
  std::copy_n(exponential_solution(0).begin(), 4, integrator.state());
  integrator.start(0);
  run_to(integrator, 0.5);
  double error = 0;
  for (int i = 0; i < 4; ++i)
    error += std::abs(integrator.state()[i] - exponential_solution(0.5)[i]);
  if (record != nullptr)
    *record = integrator.record();
  return error;
}

TEST(Integrator, ShowsTheOrderOfEachMethodInEachRelaxationMode) {
  for (const Method method : all_methods)
    for (const Relaxation relaxation : all_relaxations) {
      const int order = make_tableau(method).order;
      const double dt = order > 4 ? 0.05 : 0.0125;
      const double coarse = exponential_error(fixed_steps(method, relaxation, dt));
      const double fine = exponential_error(fixed_steps(method, relaxation, dt / 4));
      EXPECT_GT(std::log2(coarse / fine) / 2, order - 0.25)
          << int(method) << ' ' << int(relaxation) << ": " << coarse << ' ' << fine;
    }
}

TEST(Integrator, ErrorControlFollowsTheTolerance) {
  for (const Method method : all_methods)
    for (const Relaxation relaxation : all_relaxations) {
      SCOPED_TRACE(::testing::Message() << int(method) << ' ' << int(relaxation));
      TimeSettings settings{method, relaxation, StepControl::error};
      IntegratorState loose, tight;
      settings.tolerance = 1e-6;
      EXPECT_LT(exponential_error(settings, &loose), 2e-5);
      settings.tolerance = 1e-9;
      EXPECT_LT(exponential_error(settings, &tight), 2e-8);
      EXPECT_GT(tight.steps, loose.steps);
      EXPECT_LT(tight.steps, 12 * loose.steps);
      EXPECT_LE(tight.rejected_steps, 2U);
    }
}

/// Rotations at the given speeds, each with its energy as an entropy.
SmallOde oscillators(const Row &speeds) {
  const auto rhs = [speeds](double, const double *u, double *f) {
    for (std::size_t k = 0; k < speeds.size(); ++k) {
      f[2 * k] = -speeds[k] * u[2 * k + 1];
      f[2 * k + 1] = speeds[k] * u[2 * k];
    }
  };
  return {2 * speeds.size(), 2, rhs, [](double u) { return u * u / 2; },
          [](double u) { return u; }};
}

/// The gamma at which |1 + gamma (R(ih) - 1)| = 1 for a three-stage method of order 3.
double rotation_gamma(double h) {
  const std::complex<double> d(-h * h / 2, h - h * h * h / 6);
  return -2 * d.real() / std::norm(d);
}

TEST(Integrator, GammaExceedsOneWhereTheMethodDissipatesAndRestSetsNoLimit) {
  SmallOde ode = oscillators({3, 0, 1, 2});
  Integrator integrator(ode, fixed_steps(Method::ssprk3, Relaxation::local, 0.2));
  std::fill_n(integrator.state(), 8, 1.);
  integrator.start(0);
  EXPECT_EQ(integrator.local_gammas(), Row(4, 1.));

  const StepReport report = integrator.step(inf);
  EXPECT_GT(report.gamma, 1.003);
  EXPECT_NEAR(report.gamma, rotation_gamma(0.2), 1e-11);
  EXPECT_EQ(report.time, report.gamma * 0.2);
  const Row gammas = integrator.local_gammas();
  EXPECT_NEAR(gammas[0], rotation_gamma(0.6), 1e-11);
  EXPECT_EQ(gammas[1], 1);
  EXPECT_EQ(gammas[2], report.gamma);
  EXPECT_NEAR(gammas[3], rotation_gamma(0.4), 1e-11);
}

TEST(Integrator, RejectsAStepWhoseGammaIsBelowOneHalf) {
  ASSERT_LT(rotation_gamma(3), 0.9);
  ASSERT_LT(rotation_gamma(4), 0.5);
  for (const Relaxation relaxation : {Relaxation::local, Relaxation::global}) {
    SmallOde ode = oscillators({1});
    Integrator integrator(ode, fixed_steps(Method::bs3, relaxation, 4));
    integrator.state()[0] = 1;
    integrator.start(0);
    const StepReport report = integrator.step(inf);
    EXPECT_EQ(report.dt, 2);
    EXPECT_NEAR(report.gamma, rotation_gamma(2), 1e-13);
    EXPECT_EQ(integrator.record().rejected_steps, 1U);
  }
}

TEST(Integrator, GlobalRelaxationDoesNotDriftOverManySteps) {
  for (const double dt : {0.3, 1e-2, 1e-3, 1e-4}) {
    SmallOde ode = oscillators({1});
    Integrator integrator(ode, fixed_steps(Method::ssprk3, Relaxation::global, dt));
    integrator.state()[0] = 1;
    integrator.start(0);
    for (int output = 1; output <= 500; ++output)
      run_to(integrator, output * 37.3 * dt);
    EXPECT_NEAR(std::hypot(integrator.state()[0], integrator.state()[1]), 1, 2e-13) << dt;
  }
}

TEST(Integrator, NeverEndsAStepAtTheEdgeOfTheAdmissibleStates) {
  // The stages of this drain stay positive, but the full step does not.
  const auto rhs = [](double t, const double *, double *f) { f[0] = t > 0.9 ? -9 : 0; };
  for (const Relaxation relaxation : all_relaxations) {
    SmallOde ode(
        1, 1, rhs, [](double u) { return u > 0 ? u * u : inf; }, [](double u) { return 2 * u; });
    Integrator integrator(ode, fixed_steps(Method::rk4, relaxation, 1));
    integrator.state()[0] = 1;
    integrator.start(0);
    EXPECT_EQ(integrator.step(inf).time, 0.5);
    EXPECT_EQ(integrator.state()[0], 1);
  }
}

TEST(Integrator, RefusesMisuse) {
  SmallOde ode = oscillators({1});
  EXPECT_THROW(Integrator(ode, fixed_steps(Method::rk4, Relaxation::local, 0)),
               std::invalid_argument);
  Integrator integrator(ode, TimeSettings());
  EXPECT_THROW(integrator.step(1), std::logic_error);
  integrator.start(1);
  EXPECT_EQ(integrator.stable_step(), inf);
  EXPECT_THROW(integrator.step(1), std::invalid_argument);
  EXPECT_THROW(integrator.step(2), std::invalid_argument); // CFL control without a stable step
}

} // namespace
} // namespace clausius::test_systems
