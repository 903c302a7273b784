#include <clausius/base/communicator.h>
#include <clausius/base/errors.h>
#include <clausius/base/lobatto.h>
#include <clausius/checkpoint/format.h>

#include <zlib.h>

#include <cmath>
#include <cstring>
#include <string_view>

namespace clausius::checkpoint_format {
namespace {

constexpr std::string_view signature = "CLAUSIUS";
constexpr std::uint32_t largest_header = 1 << 24;
constexpr std::string_view application_prefix = "run/";
constexpr std::string_view volume_prefix = "volume_field/", boundary_prefix = "boundary_field/";

/// Calls visit(name, member) for all that the integrator remembers. A member that a file lacks
/// keeps its default, so a new one needs no new format version.
template <typename Record, typename Visit>
void for_each_member(Record &state, const Visit &visit) {
  visit("integrator/time", state.time);
  visit("integrator/steps", state.steps);
  visit("integrator/rejected_steps", state.rejected_steps);
  visit("integrator/rhs_evaluations", state.rhs_evaluations);
  visit("integrator/gamma_min", state.gamma_min);
  visit("integrator/gamma_max", state.gamma_max);
  visit("integrator/max_excess", state.max_excess);
  visit("integrator/step_fraction", state.step_fraction);
  visit("integrator/proposed_step", state.proposed_step);
  visit("integrator/previous_error", state.previous_error);
  visit("integrator/expected_gamma", state.expected_gamma);
  visit("integrator/entropy_defect", state.entropy_defect);
  visit("integrator/failed_fraction", state.failed_fraction);
  visit("integrator/fraction_ceiling", state.fraction_ceiling);
  visit("integrator/steps_since_failure", state.steps_since_failure);
  visit("integrator/max_total_rise", state.max_total_rise);
  visit("integrator/contractions", state.contractions);
  visit("integrator/contracted_entropy", state.contracted_entropy);
  visit("integrator/steps_lost_to_gamma", state.steps_lost_to_gamma);
  visit("integrator/residual", state.residual);
  visit("integrator/first_residual", state.first_residual);
  visit("integrator/rhs_fraction", state.rhs_fraction);
  visit("integrator/linear_step", state.linear_step);
}

template <typename Number>
void append(std::string &bytes, Number number) {
  bytes.append(reinterpret_cast<const char *>(&number), sizeof(number));
}

std::string_view take(std::string_view &bytes, std::size_t size) {
  require(size <= bytes.size(), "its header is malformed");
  const std::string_view taken = bytes.substr(0, size);
  bytes.remove_prefix(size);
  return taken;
}

template <typename Number>
Number take(std::string_view &bytes) {
  Number number{};
  const std::string_view taken = take(bytes, sizeof(number));
  std::memcpy(&number, taken.data(), taken.size());
  return number;
}

std::string read_bytes(std::istream &file, std::size_t size) {
  std::string bytes(size, '\0');
  require(file.read(bytes.data(), size).good(), "it is cut short");
  return bytes;
}

std::uint32_t checksum_of(const std::string &bytes) {
  Checksum checksum;
  checksum.add(bytes.data(), bytes.size());
  return checksum.value();
}

} // namespace

void require(bool is_sound, const char *cause) {
  if (!is_sound)
    throw std::runtime_error(cause);
}

void Checksum::add(const void *bytes, std::size_t size) {
  if (size > 0) // zlib takes a null pointer as a request to start anew
    value_ = crc32_z(value_, static_cast<const Bytef *>(bytes), size);
  size_ += size;
}

std::uint32_t Checksum::over_all_ranks(MPI_Comm communicator) const {
  const std::array<std::uint64_t, 2> own{value_, size_};
  std::vector<std::array<std::uint64_t, 2>> all(n_ranks(communicator));
  MPI_Allgather(own.data(), 2, MPI_UINT64_T, all.data(), 2, MPI_UINT64_T, communicator);
  std::uint32_t total = 0;
  for (const auto &[value, size] : all)
    total = crc32_combine(total, value, size);
  return total;
}

double Header::number(const std::string &name) const {
  const auto entry = numbers.find(name);
  require(entry != numbers.end(), ("its header lacks " + name).c_str());
  return entry->second;
}

std::uint64_t Header::count(const std::string &name) const {
  const double value = number(name);
  require(value >= 0 && value <= 0x1p53 && value == std::floor(value),
          ("its header has an impossible value of " + name).c_str());
  return value;
}

void Header::store(const RunRecord &record) {
  for_each_member(record.integrator, [&](const char *name, auto value) { numbers[name] = value; });
  for (const auto &[name, value] : record.numbers)
    numbers[std::string(application_prefix) + name] = value;
}

RunRecord Header::record() const {
  RunRecord record;
  for_each_member(record.integrator, [&](const char *name, auto &value) {
    if (numbers.count(name) == 0)
      return;
    if constexpr (std::is_same_v<decltype(value), double &>)
      value = number(name);
    else
      value = count(name);
  });
  require(std::isfinite(number("integrator/time")), "its time is not a number");
  for (const auto &[name, value] : numbers)
    if (name.rfind(application_prefix, 0) == 0)
      record.numbers[name.substr(application_prefix.size())] = value;
  return record;
}

void Header::store(const ExtraNames &names) {
  for (std::size_t place = 0; place < names.volume.size(); ++place)
    numbers[std::string(volume_prefix) + names.volume[place]] = place;
  for (std::size_t place = 0; place < names.boundary.size(); ++place)
    numbers[std::string(boundary_prefix) + names.boundary[place]] = place;
}

ExtraNames Header::extra_names() const {
  const auto listed = [&](std::string_view prefix) {
    std::map<std::uint64_t, std::string> by_place;
    for (const auto &[name, value] : numbers)
      if (name.rfind(prefix, 0) == 0)
        require(by_place.emplace(count(name), name.substr(prefix.size())).second,
                "two of its fields have one place");
    std::vector<std::string> names;
    names.reserve(by_place.size());
    for (const auto &[place, name] : by_place)
      names.push_back(name);
    return names;
  };
  return {listed(volume_prefix), listed(boundary_prefix)};
}

std::string Header::encode() const {
  std::string entries;
  for (const auto &[name, value] : numbers) {
    append<std::uint32_t>(entries, name.size());
    entries += name;
    append(entries, value);
  }
  std::string bytes(signature);
  append(bytes, version);
  append<std::uint32_t>(bytes, entries.size());
  bytes += entries;
  append(bytes, checksum_of(bytes));
  return bytes;
}

Header Header::read(std::istream &file) {
  const std::string start = read_bytes(file, signature.size() + 2 * sizeof(std::uint32_t));
  std::string_view rest = start;
  require(take(rest, signature.size()) == signature, "it does not begin as a checkpoint does");
  const auto its_version = take<std::uint32_t>(rest), size = take<std::uint32_t>(rest);
  require(size <= largest_header, "its header is malformed");
  const std::string entries = read_bytes(file, size), end = read_bytes(file, sizeof(std::uint32_t));
  rest = end;
  require(take<std::uint32_t>(rest) == checksum_of(start + entries),
          "the checksum of its header is wrong");
  if (its_version < 1 || its_version > newest_version)
    throw InputError("", "The checkpoint has format version " + std::to_string(its_version) +
                             ", but this program reads 1 to " + std::to_string(newest_version) +
                             ". Restart with the version of Clausius that wrote it.");

  Header header{{}, its_version};
  for (rest = entries; !rest.empty();) {
    const std::string name(take(rest, take<std::uint32_t>(rest)));
    require(header.numbers.emplace(name, take<double>(rest)).second, "its header is malformed");
  }
  return header;
}

Layout::Layout(const Header &header)
    : dim(int(std::min<std::uint64_t>(header.count("dimension"), 4))),
      start(header.encode().size()), n_cells(header.count("cells")), n_nodes(header.count("nodes")),
      node_size((dim + 2) * sizeof(double)) {
  const std::uint64_t n_trees = header.count("mesh/cells"), order = header.count("mesh/order");
  require(dim >= 1 && dim <= 3 && n_trees >= 1 && n_trees <= UINT32_MAX && order >= 1 &&
              order <= max_lobatto_degree,
          "its header describes an impossible mesh");
  if (header.version >= 2) {
    n_extras = header.count("extras");
    n_coordinates = n_trees * power(int(order) + 1, dim) * dim;
  }
}

} // namespace clausius::checkpoint_format
