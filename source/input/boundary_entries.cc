#include "name_notes.h"
#include "subsections.h"

#include <clausius/boundaries/boundary_condition.h>

#include <algorithm>

namespace clausius {

namespace {

bool takes(const BoundaryType &type, const std::string &entry) {
  return std::any_of(type.entries.begin(), type.entries.end(),
                     [&](const PartEntry &own) { return own.name == entry; });
}

std::string list_entries(const BoundaryType &type) {
  std::vector<std::string> names;
  names.reserve(type.entries.size());
  for (const PartEntry &entry : type.entries)
    names.push_back(entry.name);
  return names.empty() ? "no data" : join(names);
}

Entry boundary_list(const std::string &name, const std::string &meaning) {
  return {"Boundaries/" + name, "", meaning, [type = fold_case(name)](const Value &v, Case &c) {
            if (std::vector<std::string> names = v.names(); !names.empty())
              c.boundaries.push_back({v.entry, type, std::move(names), "Boundaries", {}});
          }};
}

/// An entry that stands for `datum` on all boundaries in the lists of `types`.
Entry wall_entry(const std::string &name, const std::string &datum,
                 const std::vector<std::string> &types, const std::string &meaning) {
  const auto serves = [=](const BoundaryChoice &list) {
    return list.subsection == "Boundaries" &&
           std::find(types.begin(), types.end(), list.type) != types.end();
  };
  const auto read = [=](const Value &v, Case &c) {
    for (BoundaryChoice &list : c.boundaries)
      if (serves(list) && !v.is_none())
        list.data[datum] = {v.entry, v.text, !takes_capital_t_for_time(v.entry)};
      else if (serves(list) && datum == "Temperature")
        throw v.error("An isothermal wall needs a temperature. Give one.");
  };
  return {"Boundaries/" + name, "", meaning, read, [=](const Case &c) {
            return std::any_of(c.boundaries.begin(), c.boundaries.end(), serves);
          }};
}

Entries short_form() {
  return {
      boundary_list(
          "Prescribed",
          "Every boundary that is not periodic has one condition: from a subsection "
          "Boundary NAME, or from one of these six lists, whose data are those of Flow. A "
          "box has left, right (x), bottom, top (y), back, front (z); a mesh file has its "
          "own names or numbers. Put a name that holds a comma in double quotes.\n"
          "Boundaries on which the state of Flow is imposed weakly."),
      boundary_list("Far field",
                    "Boundaries that take the incoming waves from Flow and let the others leave."),
      boundary_list("Outflow",
                    "Boundaries that take the pressure from Flow where the outflow is subsonic."),
      boundary_list("Slip wall", "Walls without friction, and planes of symmetry."),
      boundary_list("Adiabatic wall", "No-slip walls that pass no heat."),
      boundary_list("Isothermal wall", "No-slip walls at Wall temperature."),
      wall_entry("Wall velocity", "Velocity", {"adiabatic wall", "isothermal wall"},
                 "Of the no-slip walls in these lists: an expression of position and time for each "
                 "direction, separated by ';'. Its normal part is ignored. Empty: at rest."),
      wall_entry("Wall temperature", "Temperature", {"isothermal wall"},
                 "Of the isothermal walls in this list: an expression of position and time.")};
}

Entry type_entry() {
  std::vector<std::string> names;
  std::string meaning =
      "The condition on the boundary NAME. Its data are expressions of position and time. Those "
      "that are left empty come from Flow, except on walls. Choices:";
  for (const BoundaryType &type : boundary_types()) {
    names.push_back(type.name);
    meaning += "\n* " + type.name + ": " + type.meaning + ". Takes " + list_entries(type) + ".";
  }
  return {"Boundary */Type", "", meaning, [=](const Value &v, Case &c) {
            if (v.text.empty())
              throw v.error("The boundary has no type. Choose from: " + join(names) + ".");
            c.boundaries.push_back({v.entry,
                                    names[v.choice(names)],
                                    {v.member},
                                    v.entry.substr(0, v.entry.rfind('/')),
                                    {}});
          }};
}

Entry data_entry(const PartEntry &entry) {
  return {
      "Boundary */" + entry.name, "", entry.meaning, [name = entry.name](const Value &v, Case &c) {
        if (v.is_none())
          return;
        const std::string subsection = v.entry.substr(0, v.entry.rfind('/'));
        BoundaryChoice &choice =
            *std::find_if(c.boundaries.begin(), c.boundaries.end(),
                          [&](const BoundaryChoice &one) { return one.subsection == subsection; });
        const BoundaryType &type = boundary_type(choice.type);
        if (!takes(type, name))
          throw v.error("The type " + in_quotes(type.name) + " takes " + list_entries(type) +
                        ". Remove this entry, or choose another Type.");
        choice.data[name] = {v.entry, v.text};
      }};
}

} // namespace

Entries boundary_entries() {
  Entries list = short_form();
  list.push_back(type_entry());
  std::set<std::string> listed;
  for (const BoundaryType &type : boundary_types())
    for (const PartEntry &entry : type.entries)
      if (listed.insert(entry.name).second)
        list.push_back(data_entry(entry));
  return list;
}

} // namespace clausius
