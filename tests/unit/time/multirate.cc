#include "systems.h"

#include <clausius/time/multirate_family.h>

#include <gtest/gtest.h>

#include <complex>
#include <numeric>

using namespace clausius;
using namespace clausius::test_systems;

namespace {

/// Burgers' equation with a source, in finite volumes on a ring whose widths vary `ratio` times.
/// Each volume is a part with the entropy h u^2 / 2.
class Ring final : public MultirateOde {
public:
  static constexpr std::size_t size = 48;

  Ring(std::size_t lanes, double ratio) : lanes_(lanes), counts_(size) {
    for (std::size_t i = 0; i < size; ++i)
      widths_.push_back(std::pow(ratio, -std::pow(std::sin(M_PI * i / size), 8)));
    for (std::size_t i = 0; i < size; i += lanes)
      blocks_.push_back({i, i + lanes, i, lanes});
  }

  const std::vector<Block> &blocks() const override { return blocks_; }
  std::size_t n_interleaved() const override { return lanes_; }
  Spectrum spectrum() const override { return Spectrum::upwind; }

  void evaluate(double t, const double *u, bool /*with_rates*/, const Sink &sink) override {
    evaluate_partly(t, u, 0, sink);
  }

  void evaluate_partly(double t, const double *u, int least_count, const Sink &sink) override {
    const auto flux = [&](std::size_t i) {
      const double left = u[i % size], right = u[(i + 1) % size];
      return (left * left + left * right + right * right) / 6 - speed / 2 * (right - left);
    };
    std::vector<double> f(lanes_), rates(lanes_);
    for (std::size_t block = 0; block < blocks_.size(); ++block) {
      const auto counts = counts_.begin() + block * lanes_;
      if (*std::max_element(counts, counts + lanes_) < least_count)
        continue;
      for (std::size_t lane = 0, i = block * lanes_; lane < lanes_; ++lane, ++i) {
        const double source = 0.05 * std::sin(t / 4) * std::cos(2 * M_PI * i / size);
        f[lane] = counts_[i] < least_count ? 1e30 // must go unused
                                           : (flux(i + size - 1) - flux(i)) / widths_[i] + source;
        rates[lane] = widths_[i] * u[i] * f[lane];
        evaluations += counts_[i] >= least_count ? 1. / size : 0;
      }
      sink(block, f.data(), rates.data());
    }
  }

  void entropies(std::size_t block, const double *u, double *eta) const override {
    for (std::size_t lane = 0; lane < lanes_; ++lane)
      eta[lane] = widths_[block * lanes_ + lane] * u[lane] * u[lane] / 2;
  }

  double inspect(std::size_t block, const double *u, double *eta, double *scale,
                 double *totals) const override {
    return inspect_each(block, u, eta, scale, totals, std::vector<double>(lanes_).data());
  }

  double inspect_each(std::size_t block, const double *u, double *eta, double *scale,
                      double * /*totals*/, double *rates) const override {
    entropies(block, u, eta);
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      scale[lane] = 3 * eta[lane];
      rates[lane] = 2.3 * speed / widths_[block * lanes_ + lane];
    }
    return *std::max_element(rates, rates + lanes_);
  }

  void spread(std::vector<double> &values) const override {
    const std::vector<double> own = values;
    for (std::size_t i = 0; i < size; ++i)
      values[i] = std::max({own[(i + size - 1) % size], own[i], own[(i + 1) % size]});
  }

  double linear_step(std::size_t, const double *, const double *) const override { return longest; }
  void set_stage_counts(const std::vector<int> &counts) override { counts_ = counts; }

  const std::vector<int> &counts() const { return counts_; }

  Integrator start(const TimeSettings &settings) {
    Integrator integrator(*this, settings);
    for (std::size_t i = 0; i < size; ++i)
      integrator.state()[i] = 1 + 0.3 * std::sin(2 * M_PI * i / size);
    integrator.start(0);
    return integrator;
  }

  std::vector<double> solve(const TimeSettings &settings, double end_time) {
    Integrator integrator = start(settings);
    while (integrator.time() < end_time)
      integrator.step(end_time);
    record = integrator.record();
    return {integrator.state(), integrator.state() + size};
  }

  double longest = inf, evaluations = 0;
  IntegratorState record;

private:
  static constexpr double speed = 2; ///< above any u

  std::size_t lanes_;
  std::vector<double> widths_;
  std::vector<Block> blocks_;
  std::vector<int> counts_;
};

TimeSettings multirate(Relaxation relaxation, double cfl) {
  return {Method::multirate, relaxation, StepControl::cfl, cfl};
}

/// R(z) for these couplings, from the stage formula in multirate_family.h.
std::complex<double> amplification(std::complex<double> z, const std::vector<double> &couplings) {
  std::complex<double> k = z * (1. + z);
  const auto stage = [&](double c, double a) { return k = z * (1. + c * z + a * (k - z)); };
  for (auto a = couplings.rbegin(); a != couplings.rend(); ++a)
    stage(1, *a);
  stage(0.479274057836310, 0.114851811257441);
  const std::complex<double> first = stage(0.5 + std::sqrt(3.) / 6, 0.648906880894214);
  return 1. + (first + stage(0.5 - std::sqrt(3.) / 6, 0.0283121635129678)) / 2.;
}

} // namespace

// Lowering the CFL number shortens the step and keeps each part's stages.
TEST(Multirate, HasOrderFourAcrossJumpsInTheStages) {
  const std::vector<double> exact =
      Ring(4, 30).solve(fixed_steps(Method::verner6, Relaxation::none, 0.004), 4);
  std::vector<double> errors;
  for (const double cfl : {0.2, 0.1, 0.05}) {
    Ring ring(4, 30);
    Integrator integrator = ring.start(multirate(Relaxation::none, cfl));
    for (int step = 0; step < 3; ++step)
      integrator.step(4);
    EXPECT_EQ(*std::min_element(ring.counts().begin(), ring.counts().end()), 5);
    EXPECT_EQ(*std::max_element(ring.counts().begin(), ring.counts().end()), 24);
    while (integrator.time() < 4)
      integrator.step(4);
    double error = 0;
    for (std::size_t i = 0; i < Ring::size; ++i)
      error = std::max(error, std::abs(integrator.state()[i] - exact[i]));
    errors.push_back(error);
  }
  EXPECT_NEAR(std::log2(errors[0] / errors[1]), 4, 0.3);
  EXPECT_NEAR(std::log2(errors[1] / errors[2]), 4, 0.3);
}

TEST(Multirate, DoesNotDependOnWhichPartsShareABlock) {
  for (const Relaxation relaxation : {Relaxation::none, Relaxation::local}) {
    const std::vector<double> alone = Ring(1, 30).solve(multirate(relaxation, 0.9), 5);
    for (const std::size_t lanes : {3, 4, 8})
      EXPECT_EQ(Ring(lanes, 30).solve(multirate(relaxation, 0.9), 5), alone) << lanes;
  }
}

TEST(Multirate, CountsEvaluationsByTheirShareAndForeseesItsGain) {
  Ring ring(8, 30), classical(8, 30);
  ring.solve(multirate(Relaxation::none, 0.9), 40);
  classical.solve({Method::rk4, Relaxation::none}, 40);
  EXPECT_NEAR(ring.record.rhs_evaluations + ring.record.rhs_fraction, ring.evaluations, 1e-8);
  const double gain = classical.evaluations / ring.evaluations;
  EXPECT_GT(gain, 4);
  EXPECT_NEAR(multirate_outlook(ring, ring.start({}).state()).gain, gain, 0.02 * gain);
}

TEST(Multirate, LeavesShortStepsToTheClassicalMethod) {
  Ring ring(4, 30);
  ring.longest = 1e-3;
  EXPECT_EQ(ring.solve(multirate(Relaxation::local, 0.9), 1),
            Ring(4, 30).solve({Method::rk4, Relaxation::local}, 1));
}

TEST(Multirate, GivesAFixedStepTheStagesThatItNeeds) {
  Ring ring(4, 1);
  for (const auto &[dt, stages] : {std::pair(0.5, 4), {0.8, 6}, {1.3, 8}, {3., 16}, {5., 24}})
    EXPECT_EQ(ring.start(fixed_steps(Method::multirate, Relaxation::none, dt)).step(inf).stages,
              stages);
}

TEST(Multirate, RefusesErrorControlAndAPlainOde) {
  Ring ring(4, 1);
  EXPECT_THROW(Integrator(ring, {Method::multirate, Relaxation::none, StepControl::error}),
               std::invalid_argument);
  SmallOde plain(1, 1, {}, {}, {});
  EXPECT_THROW(Integrator(plain, multirate(Relaxation::none, 0.9)), std::invalid_argument);
}

TEST(Multirate, EachMemberIsStableBesideEachLongerOne) {
  for (const stepping::MultirateFamily &family : stepping::multirate_families())
    for (auto member = family.members.begin(); member != family.members.end(); ++member)
      for (auto longer = member; longer != family.members.end(); ++longer)
        for (const double share : {0.1, 0.3, 0.45, 0.5, 0.55, 0.7, 0.9}) {
          std::vector<double> mixed = longer->couplings;
          for (std::size_t j = 0; j < mixed.size(); ++j)
            mixed[j] +=
                share * ((j < member->couplings.size() ? member->couplings[j] : 0) - mixed[j]);
          // Each side of a face weighs by its rate, and the face's mode has the mean of both.
          const double radius =
              member->radius / (longer == member ? 1 : 2 * std::max(share, 1 - share));
          double worst = 0;
          for (int sample = 0; sample <= 512; ++sample) {
            const double s = sample / 512.;
            // Upwind advection at degree 1 has the eigenvalues -1 +- root and the rate 2.3 * 1.14.
            const std::complex<double> root = std::sqrt(std::polar(2., M_PI * s) - 1.);
            std::vector<std::complex<double>> points{-s, (root - 1.) / 2.622, (-root - 1.) / 2.622};
            if (family.spectrum == Spectrum::half_disc)
              points = {-s, {0, s}, std::polar(1., M_PI * (1 + s) / 2)};
            for (const std::complex<double> z : points)
              worst = std::max(worst, std::abs(amplification(radius * z, mixed)));
          }
          EXPECT_LT(worst, 1.001) << member->stages() << ' ' << longer->stages() << ' ' << share;
        }
}
