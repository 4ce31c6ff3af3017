// Every vector path that this build has, against the portable one. Their widths differ, so each operation is run over
// the same 16 numbers, a vector at a time.

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <mspgemm/simd/bit_lists.hpp>
#include <mspgemm/simd/level_sums.hpp>
#include <mspgemm/simd/simd.hpp>
#include <numeric>
#include <random>
#include <vector>

namespace mspgemm::test {
namespace {

using impl::BitmapWord;

struct Numbers {
  explicit Numbers(unsigned seed) : count(seed % 17) {
    std::mt19937 random(seed);
    const auto fill = [&](auto& items, unsigned modulus) {
      for (auto& item : items) item = modulus != 0 ? random() % modulus : random();
    };
    fill(keys, seed % 3 == 0 ? 24 : seed % 3 == 1 ? 6000 : INT32_MAX);
    fill(words, 0);
    fill(reals, 100);
    std::copy(keys.begin(), keys.end(), wide_keys.begin());
    std::iota(table.begin(), table.end(), 0);
    std::shuffle(table.begin(), table.end(), random);
    table.resize(count);
    std::sort(table.begin(), table.end());
  }

  /// How many of the keys are there.
  std::size_t count;
  std::vector<std::int32_t> keys = std::vector<std::int32_t>(16);
  std::vector<std::int64_t> wide_keys = std::vector<std::int64_t>(16);
  std::vector<std::int32_t> table = std::vector<std::int32_t>(24);
  std::vector<BitmapWord> words = std::vector<BitmapWord>(128);
  std::vector<double> reals = std::vector<double>(64);
};

using Results = std::map<std::string, std::vector<double>>;

/// Two steps of the table's columns. What follows a step's last repeats them, as the next row of a matrix may.
template <class Path, class Sum, std::size_t Step, class Integer>
void add_keyed_sums(const std::vector<Integer>& keys, const Numbers& in, std::vector<double>& results) {
  using Keyed = typename Path::template KeyedSums<Sum>;
  const std::vector<Sum> values(in.reals.begin(), in.reals.end());
  for (std::size_t at = 0; at < in.count; at += Keyed::lanes) {
    const std::size_t count = std::min(in.count - at, Keyed::lanes);
    Keyed keyed;
    keyed.start(&keys[at], count);
    for (const std::size_t length : {std::min(in.count, Step), in.words[0] % std::min(in.count, Step)}) {
      std::array<Integer, Step> columns;
      for (std::size_t q = 0; q < Step; ++q)
        columns[q] = in.table[(q < length ? length - 1 - q : q - length) % in.count];
      keyed.template add<Step>(columns.data(), &values[length], 3, length);
    }
    std::array<Integer, Keyed::lanes> kept;
    std::array<Sum, Keyed::lanes> sums;
    keyed.store(sums.data());
    for (std::size_t l = 0; l < count; ++l) results.insert(results.begin() + at + l, sums[l]);
    const unsigned reached = keyed.reached() & ((1U << count) - 1);
    keyed.compress(reached, kept.data(), sums.data());
    for (std::size_t l = 0; l < static_cast<std::size_t>(impl::popcount(reached)); ++l)
      results.insert(results.end(), {double(kept[l]), double(sums[l])});
  }
}

template <class Path>
Results run_all(const Numbers& in) {
  Results results;
  const auto keep = [&](const char* operation, const typename Path::Vector& v, typename Path::Lanes lanes) {
    std::array<std::int32_t, Path::width> packed{};
    Path::compress(packed.data(), v, lanes);
    results[operation].insert(results[operation].end(), packed.begin(),
                              packed.begin() + impl::popcount(Path::bits(lanes)));
  };
  for (std::size_t at = 0; at < 16; at += Path::width) {
    const std::size_t left = in.count - std::min(at, in.count);
    const auto lanes = Path::first(left);
    const auto keys = Path::load(in.keys.data() + at, lanes, 7);
    const auto places = Path::counting_from(static_cast<std::int32_t>(at));
    keep("load", keys, Path::all());
    keep("equal", places, Path::equal(keys, places));
    keep("replace", Path::replace(keys, lanes, places), Path::all());
    keep("load wide", Path::load(in.wide_keys.data() + at, Path::first(left), -1), Path::all());
    keep("first of many", places, Path::first(in.count * in.count * 16 + (in.count << 32U)));
    keep("load whole", Path::load(in.wide_keys.data() + at), Path::all());
    keep("nonzero", places, Path::nonzero(keys));
    keep("increment", Path::increment(places, lanes), Path::all());
    keep("less", places, Path::less(keys, Path::splat(12)));
    keep("having", places, Path::having(Path::load(in.words.data() + at), 1U << in.keys[0] % 32));
    keep("among", places, Path::among(keys, lanes, 9, 2000));
    keep("coarse window", places, typename Path::template Window<1024>(in.words.data()).probe(keys, lanes));
    keep("fine window", places, typename Path::template Window<4096>(in.words.data()).probe(keys, lanes));
    std::vector<double>& found = results["find"];
    found.resize(16, -1);
    std::vector<double>& sums = results["multiply add"];
    sums.resize(16, 0.5);
    for (std::size_t t = 0; t < in.table.size(); t += Path::width) {
      typename Path::Vector positions{};
      const auto hits = Path::find(
          Path::load(in.table.data() + t, Path::first(in.table.size() - t), impl::table_padding), keys, positions);
      Path::multiply_add(&sums[at], 3, &in.reals[t], Path::first(in.table.size() - t), positions, hits);
      std::array<std::int32_t, Path::width> stored{};
      Path::store(stored.data(), positions);
      for (std::size_t l = 0; l < Path::width; ++l) {
        if ((Path::bits(hits) >> l & 1U) != 0) found[at + l] = static_cast<double>(t + stored[l]);
      }
    }
  }
  const std::array<const BitmapWord*, 3> rows = {&in.words[32], &in.words[64], &in.words[96]};
  results["count common"] = {
      static_cast<double>(Path::count_common(in.words.data(), rows.data(), in.count % 4, 1 + in.count % 2))};
  const std::uint64_t top_bits = Path::top_bits(in.words.data());
  std::array<std::int64_t, 72> listed{};
  for (const std::uint64_t bits : {top_bits, top_bits & top_bits << 1U & top_bits << 2U & top_bits >> 3U})
    results["top bits"].insert(results["top bits"].end(), listed.data(),
                               impl::isa::list_bits(bits, std::int64_t{64}, listed.data()));
  add_keyed_sums<Path, double, 4>(in.keys, in, results["keyed doubles"]);
  add_keyed_sums<Path, double, 6>(in.wide_keys, in, results["keyed doubles"]);
  add_keyed_sums<Path, float, 6>(in.keys, in, results["keyed floats"]);
  add_keyed_sums<Path, float, 8>(in.wide_keys, in, results["keyed floats"]);
  add_keyed_sums<Path, std::uint32_t, 8>(in.keys, in, results["keyed counts"]);
  add_keyed_sums<Path, std::uint32_t, 4>(in.wide_keys, in, results["keyed counts"]);
  results["add lanes"] = in.reals;
  Path::template add_lanes<32>(results["add lanes"].data(), &in.reals[32], in.words[0]);
  return results;
}

template <class Path>
void expect_portable_results() {
  for (unsigned seed = 0; seed < 300; ++seed)
    ASSERT_EQ(run_all<Path>(Numbers(seed)), run_all<impl::isa::simd::Portable>(Numbers(seed))) << seed;
}

TEST(VectorPaths, Avx2EqualsThePortableOne) {
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX2
  expect_portable_results<impl::isa::simd::Avx2>();
#else
  GTEST_SKIP() << "this build has no AVX2";
#endif
}

TEST(VectorPaths, Avx512EqualsThePortableOne) {
#if MSPGEMM_IMPL_PATH >= MSPGEMM_IMPL_AVX512F
  expect_portable_results<impl::isa::simd::Avx512>();
#else
  GTEST_SKIP() << "this build has no AVX-512";
#endif
}

TEST(LevelSums, AddTheLevelOfEachColumnsCodeAndStopAt255) {
  using impl::LevelRow;
  constexpr std::size_t columns = 3 * LevelRow::block;
  std::mt19937 random(1);
  std::vector<std::uint8_t> codes(5 * columns / 2);
  std::array<LevelRow, 5> rows{};
  std::vector<int> totals(columns);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    std::uint8_t* const own = codes.data() + r * columns / 2;
    rows[r].codes = own;
    for (std::uint8_t& level : rows[r].levels) level = random() % 100;
    for (std::size_t j = 0; j < columns; ++j) {
      const unsigned code = random() % 16;
      own[LevelRow::byte_of(j)] |= code << LevelRow::shift_of(j);
      totals[j] = std::min(totals[j] + rows[r].levels[code], 255);
    }
  }
  for (const auto add : {impl::isa::simd::add_levels, impl::isa::simd::add_levels_portably}) {
    std::vector<std::uint8_t> sums(columns, 77);
    add(sums.data(), columns, rows.data(), 3, false);
    add(sums.data(), columns, rows.data() + 3, 2, true);
    EXPECT_EQ(std::vector<int>(sums.begin(), sums.end()), totals);
  }
}

}  // namespace
}  // namespace mspgemm::test
