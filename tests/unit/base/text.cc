#include "support/refusal.h"

#include <clausius/base/memory.h>
#include <clausius/base/text.h>

#include <sys/resource.h>

#include <cmath>
#include <random>

using namespace clausius;
using namespace std::string_literals;

const std::string this_file = CLAUSIUS_SOURCE_DIR "/tests/unit/base/text.cc";

TEST(Text, DecodesEveryEncodingToTheSameText) {
  const std::string clean = "a\u00e9\nb\n";
  for (const std::string &bytes :
       {clean, "\xef\xbb\xbf" + clean, "a\xe9\r\nb\r\n"s, "a\xe9\rb\r"s,
        "\xff\xfe"
        "a\0\xe9\0\r\0\n\0b\0\n\0"s,
        "\xfe\xff\0a\0\xe9\0\n\0b\0\n"s, "a\0\xe9\0\n\0b\0\n\0"s, "\0a\0\xe9\0\n\0b\0\n"s})
    EXPECT_EQ(decode_text(bytes), clean);
  EXPECT_EQ(decode_text("\xff\xfe\x35\xd8\xfe\xde"), "\U0001d6fe");
  EXPECT_EQ(decode_text("\xe9 \xc3\xa9 \x96"), "\u00e9 \u00e9 \u2013");
}

TEST(Text, DecodingAnyBytesGivesValidText) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    std::string bytes(random() % 12, ' ');
    for (char &byte : bytes)
      byte = static_cast<char>(random() % 4 == 0 ? 0 : 0x80 | random());
    // Invalid UTF-8 would be taken for Latin-1 and change.
    const std::string text = "ab" + decode_text(bytes);
    EXPECT_EQ(decode_text(text), text);
  }
}

TEST(Text, RefusesWhatIsNotASmallRegularFile) {
  EXPECT_TRUE(refuses([] { read_file(this_file, 100, "Mesh/File"); }, "limit of 100 bytes"));
  EXPECT_TRUE(refuses([] { read_file(CLAUSIUS_SOURCE_DIR, 100); }, "folder"));
  EXPECT_TRUE(refuses([] { read_file("/dev/zero", 100); }, "device"));
  EXPECT_TRUE(refuses([] { read_file(this_file + ".missing", 100); }, "No such file"));
  EXPECT_EQ(read_text_file(this_file, 100000).substr(0, 8), "#include");
}

TEST(Text, NumbersAreShortAndReadBack) {
  EXPECT_EQ(format_number(0.1), "0.1");
  EXPECT_EQ(format_number(2. / 3, 3), "0.667");
  std::mt19937_64 random(2);
  for (int trial = 0; trial < 1000; ++trial) {
    const double value =
        std::ldexp(static_cast<double>(random()), static_cast<int>(random() % 1800) - 1000);
    EXPECT_EQ(std::strtod(format_number(value).c_str(), nullptr), value);
  }
}

TEST(Text, SuggestsOnlyNearNames) {
  const std::vector<std::string> names{"End time", "Time step", "Method", "Heat capacity ratio"};
  EXPECT_EQ(nearest_name("end tmie", names), "End time");
  EXPECT_EQ(nearest_name("TIMESTEP", names), "Time step");
  EXPECT_EQ(nearest_name("heat", names), "Heat capacity ratio");
  EXPECT_EQ(did_you_mean("colour", names), "");
  EXPECT_EQ(fold_case("ENTR\u00c9E \u00d7"), "entr\u00e9e \u00d7");
}

TEST(Memory, FollowsTheProcessAndItsLimit) {
  const std::vector<char> block(32 << 20, 1);
  [[maybe_unused]] const char *volatile seen = block.data(); // or Clang leaves the block out
  EXPECT_GE(peak_memory(), static_cast<double>(block.size()));
  EXPECT_LE(peak_memory(), machine_memory());
  EXPECT_EQ(format_bytes(1536. * 1024 * 1024), "1.5 GiB");

#ifndef CLAUSIUS_SANITIZE // its shadow memory exceeds any limit
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  const rlimit small{1 << 30, before.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_AS, &small), 0);
  const double available = available_memory();
  setrlimit(RLIMIT_AS, &before);
  EXPECT_LT(available, static_cast<double>(small.rlim_cur - block.size()));
#endif
}
