#include <clausius/base/communicator.h>
#include <clausius/base/files.h>
#include <clausius/base/text.h>
#include <clausius/output/snapshot_files.h>
#include <clausius/output/snapshots.h>
#include <clausius/output/vtu.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace clausius {
namespace {

constexpr std::string_view time_attribute = "timestep=\"";

/// Unless the user sets the number of files. A rank writes one of this size in about 0.2 s.
constexpr double nodes_per_file = 1 << 17;

std::vector<double> recorded_times(const std::filesystem::path &pvd, double until) {
  std::vector<double> times;
  read_whole_lines(pvd, [&](const std::string &line) {
    const std::size_t place = line.find(time_attribute);
    if (place == std::string::npos)
      return true;
    double time = 0;
    std::from_chars(line.data() + place + time_attribute.size(), line.data() + line.size(), time);
    if (time <= until)
      times.push_back(time);
    return time <= until;
  });
  return times;
}

std::size_t count_files(const std::filesystem::path &pvtu) {
  std::size_t count = 0;
  read_whole_lines(pvtu, [&](const std::string &line) {
    count += line.find("<Piece ") != std::string::npos;
    return true;
  });
  return count;
}

} // namespace

Snapshots::Snapshots(std::filesystem::path directory, std::string name, std::size_t n_files,
                     MPI_Comm communicator, std::size_t nodes_per_piece)
    : directory_(std::move(directory)), name_(std::move(name)), n_files_(n_files),
      communicator_(communicator), nodes_per_piece_(nodes_per_piece) {}

std::string Snapshots::stem(std::size_t snapshot) const {
  const std::string digits = std::to_string(snapshot);
  return name_ + '-' + std::string(5 - std::min<std::size_t>(5, digits.size()), '0') + digits;
}

std::string Snapshots::file_name(std::size_t snapshot, std::size_t file) const {
  return stem(snapshot) + '.' + std::to_string(file) + ".vtu";
}

/// Only files whose names are exactly ours.
void Snapshots::remove_snapshots_from(std::size_t first) const {
  std::vector<std::filesystem::path> stale;
  for (const auto &entry : std::filesystem::directory_iterator(directory_)) {
    const std::string name = entry.path().filename();
    std::size_t snapshot = 0, file = 0;
    const char *end = name.data() + name.size();
    const char *dot =
        std::from_chars(name.data() + std::min(name_.size() + 1, name.size()), end, snapshot).ptr;
    if (dot != end)
      std::from_chars(dot + 1, end, file);
    if (snapshot >= first && (name == record_name(snapshot) || name == file_name(snapshot, file)))
      stale.push_back(entry.path());
  }
  for (const std::filesystem::path &path : stale)
    remove_file(path);
}

void Snapshots::keep_until(double time) {
  on_first_rank(communicator_, [&] {
    times_ = recorded_times(directory_ / (name_ + ".pvd"), time);
    write_records(); // first, so that they never name a missing file
    remove_snapshots_from(times_.size());
    if (n_files_ == 0 && !times_.empty())
      n_files_ = count_files(directory_ / record_name(0));
  });
  std::array<std::uint64_t, 2> counts{times_.size(), n_files_};
  MPI_Bcast(counts.data(), 2, MPI_UINT64_T, 0, communicator_);
  times_.resize(counts[0]);
  n_files_ = counts[1];
  MPI_Bcast(times_.data(), int(times_.size()), MPI_DOUBLE, 0, communicator_);
}

void Snapshots::write(const Drawing &drawing, double time) {
  if (n_files_ == 0)
    n_files_ = std::size_t(
        std::ceil(all_reduce(double(drawing.n_nodes), MPI_SUM, communicator_) / nodes_per_file));
  const std::size_t snapshot = times_.size();
  std::vector<std::string> names;
  std::vector<std::filesystem::path> paths;
  paths.reserve(n_files_);
  for (std::size_t file = 0; file < n_files_; ++file)
    paths.push_back(directory_ / names.emplace_back(file_name(snapshot, file)));
  write_snapshot_files(paths, drawing, time, nodes_per_piece_, communicator_);

  times_.push_back(time);
  on_first_rank(communicator_, [&] {
    write_file(directory_ / record_name(snapshot), pvtu_text(drawing.fields, names));
    write_records();
  });
}

// deal.II's writers of these records round the times, and a restart compares them exactly.
void Snapshots::write_records() const {
  const std::string pvd_name = name_ + ".pvd", visit_name = name_ + ".visit";
  if (times_.empty()) {
    for (const std::string &name : {pvd_name, visit_name}) {
      remove_file(directory_ / name);
      remove_file(draft_of(directory_ / name));
    }
    return;
  }
  std::string data_sets, visit_times, visit_files;
  for (std::size_t snapshot = 0; snapshot < times_.size(); ++snapshot) {
    const std::string time = format_number(times_[snapshot]);
    data_sets.append("    <DataSet ").append(time_attribute).append(time);
    data_sets += "\" part=\"0\" file=\"" + record_name(snapshot) + "\"/>\n";
    visit_times += "!TIME " + time + '\n';
    visit_files += record_name(snapshot) + '\n';
  }
  replace_file(directory_ / pvd_name,
               "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n"
               "  <Collection>\n" +
                   data_sets + "  </Collection>\n</VTKFile>\n");
  replace_file(directory_ / visit_name, visit_times + "!NBLOCKS 1\n" + visit_files);
}

} // namespace clausius
