#include <clausius/base/communicator.h>
#include <clausius/base/files.h>
#include <clausius/output/log.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace clausius {
namespace {

/// Progress lines alone begin with blanks and a whole number, their step.
bool is_progress_after(const std::string &line, std::uint64_t step) {
  const std::size_t first = line.find_first_not_of(' ');
  std::uint64_t line_step = 0;
  if (first != 0 && first != std::string::npos)
    std::from_chars(line.data() + first, line.data() + line.size(), line_step);
  return line_step > step;
}

} // namespace

std::string program_version() {
  return "Clausius " CLAUSIUS_VERSION;
}

std::string library_versions() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> mpi{};
  int length = 0;
  MPI_Get_library_version(mpi.data(), &length);
  std::string name = mpi.data();
  name.resize(std::min(name.size(), name.find_first_of(",\n")));
  return "deal.II " CLAUSIUS_DEAL_II_VERSION ", " + name + ", " CLAUSIUS_COMPILER;
}

Log::Log(MPI_Comm communicator, std::ostream &console)
    : console_(this_rank(communicator) == 0 ? &console : nullptr) {}

void Log::copy_to(const std::filesystem::path &path, std::optional<std::uint64_t> restart_step) {
  if (console_ == nullptr)
    return;
  std::string text;
  if (restart_step)
    read_whole_lines(path, [&](const std::string &line) {
      if (!is_progress_after(line, *restart_step))
        text += line + '\n';
      return true;
    });
  if (!text.empty())
    text += '\n';
  replace_file(path, text + unwritten_);
  unwritten_.clear();
  file_ = std::ofstream(path, std::ios::app);
}

void Log::print(const std::string &text) {
  if (console_ != nullptr)
    *console_ << text << '\n' << std::flush;
  print_to_file(text);
}

void Log::print_to_file(const std::string &text) {
  if (file_.is_open())
    file_ << text << '\n' << std::flush;
  else if (console_ != nullptr)
    unwritten_ += text + '\n';
}

void Log::table(const LogTable &rows) {
  std::size_t width = 0;
  for (const auto &row : rows)
    width = std::max(width, row.first.size());
  for (const auto &[label, value] : rows)
    print(("  " + label).append(width + 2 - label.size(), ' ').append(value));
}

} // namespace clausius
