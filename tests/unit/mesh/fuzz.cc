#include "file_input.h"
#include "samples.h"

#ifdef CLAUSIUS_WITH_CGNS
#include "cgns_writer.h"
#endif

#include <random>

// A damaged file must give a mesh or an InputError, and print nothing. For a long run, build with
// CLAUSIUS_SANITIZE, set CLAUSIUS_FUZZ_TRIALS, and choose --gtest_random_seed.

#ifdef CLAUSIUS_SANITIZE
/// HDF5 1.10 loses a few blocks of its own when it refuses a damaged file.
// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" const char *__lsan_default_suppressions() {
  return "leak:libhdf5";
}
#endif

namespace clausius {
namespace {

class Fuzz : public FileInput {
protected:
  /// Damages the chosen file in many ways.
  void fuzz(int dim) {
    settings.dim = dim;
    const std::string whole = content();
    make_mesh(settings);
    const char *wanted = std::getenv("CLAUSIUS_FUZZ_TRIALS");
    int n_refused = 0;
    testing::internal::CaptureStdout();
    if (wanted == nullptr) // a sanitizer's report must get through
      testing::internal::CaptureStderr();
    for (int trial = wanted == nullptr ? 200 : std::stoi(wanted); trial > 0; --trial) {
      std::string damaged = whole;
      for (int n = 1 + below(3); n > 0 && !damaged.empty(); --n)
        damage(damaged);
      write(damaged);
      try {
        make_mesh(settings);
      } catch (const InputError &) {
        ++n_refused;
      }
    }
    const std::string errors = wanted == nullptr ? testing::internal::GetCapturedStderr() : "";
    EXPECT_EQ(testing::internal::GetCapturedStdout() + errors, "");
    EXPECT_GT(n_refused, 0);
  }

private:
  std::size_t below(std::size_t n) { return random_() % n; }

  void damage(std::string &bytes) {
    static const std::vector<std::string> words{"0",
                                                "-1",
                                                "1",
                                                "2",
                                                "7",
                                                "99",
                                                "2147483647",
                                                "4294967296",
                                                "9223372036854775807",
                                                "nan",
                                                "inf",
                                                "1e308",
                                                "1e-320",
                                                "\n",
                                                ",",
                                                "-9223372036854775808"};
    const std::size_t at = below(bytes.size());
    // The bounds of the word or line around that place.
    const auto around = [&](const char *ends) {
      const std::size_t first = bytes.find_last_of(ends, at) + 1;
      return std::pair{first, std::min(bytes.find_first_of(ends, first), bytes.size()) - first};
    };
    const auto [word, word_size] = around(" ,=\n");
    const auto [line, line_size] = around("\n");
    switch (below(8)) {
    case 0:
      return bytes.resize(at);
    case 1:
      bytes[at] = static_cast<char>(random_());
      return;
    case 2:
      bytes[at] = static_cast<char>('0' + below(10));
      return;
    case 3:
      std::fill_n(&bytes[at], std::min(1 + below(8), bytes.size() - at), below(2) ? '\xff' : '\0');
      return;
    case 4:
      bytes.erase(line, line_size + 1);
      return;
    case 5:
      bytes.insert(bytes.rfind('\n', below(bytes.size())) + 1, bytes.substr(line, line_size + 1));
      return;
    default:
      bytes.replace(word, word_size, words[below(words.size())]);
    }
  }

  std::mt19937 random_{static_cast<unsigned>(GTEST_FLAG_GET(random_seed))};
};

TEST_F(Fuzz, Gmsh) {
  run_gmsh(square +
           R"(Transfinite Curve{1:4} = 2; Mesh.MeshSizeFromPoints = 0; Mesh.ElementOrder = 2;
    Periodic Curve{2} = {4} Translate{1, 0, 0}; Physical Surface(1) = {1};
    Physical Curve("wall") = {1, 3}; Physical Curve("sides") = {2, 4}; Mesh 2;)" +
           save_in_each_version);
  for (const char *name : {"22.msh", "40.msh", "41.msh", "22_binary.msh", "41_binary.msh"}) {
    choose(name);
    const std::string whole = content();
    for (std::size_t size = 24; size < whole.find("$EndElements") + 10; size += 7) {
      write(whole.substr(0, size));
      refuses("truncated");
    }
    write(whole);
    fuzz(2);
  }
}

TEST_F(Fuzz, Su2) {
  write(samples::su2);
  fuzz(2);
}

TEST_F(Fuzz, Abaqus) {
  write(samples::cubit);
  fuzz(3);
  for (int dim = 2; dim <= 3; ++dim) {
    write(samples::hohqmesh(dim, 2));
    fuzz(dim);
  }
}

TEST_F(Fuzz, Packed) {
  choose("plain");
  write(samples::su2);
  run("gzip -kn plain && xz -k plain");
  for (const char *name : {"plain.gz", "plain.xz"}) {
    choose(name);
    fuzz(2);
  }
}

#ifdef CLAUSIUS_WITH_CGNS
TEST_F(Fuzz, Cgns) {
  for (const int container : {CG_FILE_ADF, CG_FILE_HDF5}) {
    write_structured_cgns(settings.file, container);
    fuzz(3);
    write_unstructured_cgns(settings.file, container);
    fuzz(2);
  }
}
#endif

} // namespace
} // namespace clausius
