#include "subsections.h"

namespace clausius {

namespace {

void read_time_step(const Value &v, Case &c) {
  if (!v.text.empty())
    c.time.time_step = v.at_least(0);
  if (c.time.step_control == StepControl::fixed && c.time.time_step == 0)
    throw v.error("Step control = fixed needs a step. Give a number above 0.");
}

Entry step_control_entry() {
  Entry entry = choice(
      "Time/Step control", "What sets the step: CFL, Time step or Tolerance.", &Case::time,
      &TimeSettings::step_control,
      {{"cfl", StepControl::cfl}, {"fixed", StepControl::fixed}, {"error", StepControl::error}});
  entry.read = [read = entry.read](const Value &v, Case &c) {
    read(v, c);
    if (c.time.step_control == StepControl::error && c.time.method == Method::multirate)
      throw v.error(
          "Time/Method = multirate has no error estimate. Choose cfl or fixed, or another method.");
  };
  return entry;
}

/// Seconds, minutes:seconds or hours:minutes:seconds.
void read_wall_time_limit(const Value &v, Case &c) {
  const std::vector<std::string> parts = split(v.is_none() ? "0" : v.text, ':');
  if (parts.size() > 3)
    throw v.error("This has too many colons. Give seconds, or hours:minutes:seconds.");
  for (const std::string &part : parts)
    c.schedule.wall_time_limit = 60 * c.schedule.wall_time_limit + v.part(part).at_least(0);
}

void read_residual_tolerance(const Value &v, Case &c) {
  c.schedule.residual_tolerance = v.above(0);
  if (c.schedule.residual_tolerance >= 1)
    throw v.error("The first residual would meet this. Give a number between 0 and 1.");
}

} // namespace

Entries time_entries() {
  Entries list{
      choice("Time/Method",
             "The Runge-Kutta method: classical; Bogacki-Shampine of order 3 or 5; Verner of order "
             "6; Shu-Osher of order 3; Carpenter-Kennedy of order 4 in 5 stages; or multirate, "
             "of order 4, where each cell takes as many stages as it needs: faster, above all on "
             "graded meshes.",
             &Case::time, &TimeSettings::method,
             {{"rk4", Method::rk4},
              {"bs3", Method::bs3},
              {"bs5", Method::bs5},
              {"verner6", Method::verner6},
              {"ssprk3", Method::ssprk3},
              {"ck4", Method::ck4},
              {"multirate", Method::multirate}}),
      choice("Time/Relaxation",
             "Scales each step so that the entropy inequality holds in every cell (local) or for "
             "their sum (global). With contracting it holds in every cell too, but a cell in "
             "excess is drawn toward its mean, and the step is scaled only where that is not "
             "enough: the choice for shocks and steady flows.",
             &Case::time, &TimeSettings::relaxation,
             {{"local", Relaxation::local},
              {"global", Relaxation::global},
              {"none", Relaxation::none},
              {"contracting", Relaxation::contracting}}),
      {"Time/Entropy audit", "true",
       "Whether to measure max_cell_entropy_excess without relaxation too; with it, it always is.",
       [](const Value &v, Case &c) { c.time.audit = v.boolean(); },
       [](const Case &c) { return c.time.relaxation == Relaxation::none; }},
      step_control_entry(),
      {"Time/CFL", format_number(TimeSettings().cfl),
       "The fraction of the stable step: 1 is stable for every degree and method. It also "
       "sets the first step under error control.",
       [](const Value &v, Case &c) { c.time.cfl = v.above(0); },
       [](const Case &c) { return c.time.step_control != StepControl::fixed; }},
      {"Time/Time step", "", "In simulated time, for Step control = fixed.", read_time_step,
       [](const Case &c) { return c.time.step_control == StepControl::fixed; }},
      {"Time/Tolerance", "1e-6",
       "The error of a step relative to the local density and energy, for Step control = error.",
       [](const Value &v, Case &c) { c.time.tolerance = v.above(0); },
       [](const Case &c) { return c.time.step_control == StepControl::error; }},
      {"Time/End time", "1", "The simulated time at which the run ends. It starts at 0.",
       [](const Value &v, Case &c) { c.schedule.end_time = v.at_least(0); }},
      {"Time/Maximum steps", "0",
       "The run also ends after this many steps in all: normally if it marches, and unconverged if "
       "it is steady. 0: no limit.",
       [](const Value &v, Case &c) { c.schedule.maximum_steps = v.integer(0); }},
      {"Time/Wall time limit", "0",
       "Seconds, or hours:minutes:seconds, after which the program writes a checkpoint and stops. "
       "0: no limit.",
       read_wall_time_limit}};
  // Only the two limits at the end hold for a steady run too.
  for (auto entry = list.begin(); entry != list.end() - 2; ++entry)
    entry->applies = [otherwise = entry->applies](const Case &c) {
      return !c.schedule.is_steady && (!otherwise || otherwise(c));
    };
  list.push_back({"Time/Steady", "false",
                  "Whether to solve for the steady state by Newton's method, in place of marching "
                  "in time. An iteration counts as a step.",
                  [](const Value &v, Case &c) { c.schedule.is_steady = v.boolean(); }});
  list.push_back({"Time/Residual tolerance", "1e-10",
                  "A steady run ends when its residual has fallen to this share of the first, or "
                  "to round-off.",
                  read_residual_tolerance, [](const Case &c) { return c.schedule.is_steady; }});
  return list;
}

} // namespace clausius
