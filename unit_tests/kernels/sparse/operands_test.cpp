#include <mspgemm/masked_spgemm.hpp>

#include "support/schemes.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

template <class Mask, class A, class B>
void expect_types(unsigned seed) {
  const Operands in = mixed_operands(seed);
  const auto mask = pack_as<Mask>(with_values(in.m, [](double /*value*/) { return typename Mask::value_type(); }));
  const auto a = pack_as<A>(in.a);
  const auto b = pack_as<B>(in.b);
  const std::array<Reals, 2> expected = {reference(in.m, in.a, in.b, false), reference(in.m, in.a, in.b, true)};
  for_each_scheme_and_mode([&](const Options& options) {
    const A c = masked_spgemm(mask, a, b, options);
    EXPECT_EQ(unpack(c), expected.at(complements(options) ? 1 : 0));
  });
}

TEST(Operands, MayHave32BitOffsets) {
  expect_types<Crs<bool, int, int>, Crs<double, int, int>, Crs<double, int, unsigned>>(1);
}

TEST(Operands, MayHave64BitOrdinals) {
  using Long = Crs<double, std::int64_t, std::int64_t>;
  expect_types<Long, Long, Long>(2);
}

TEST(Operands, MayDifferInTheirIndexTypes) {
  expect_types<Crs<char, std::int64_t>, Crs<double, int, int>, Crs<double>>(3);
  expect_types<Crs<float, int, int>, Crs<double, std::int64_t, std::int64_t>, Crs<double>>(4);
}

TEST(Operands, MayHaveColumnsPast32Bits) {
  using Long = Crs<double, std::int64_t, std::int64_t>;
  constexpr std::int64_t far = std::int64_t{1} << 40U;
  // Columns 7 and far + 7 agree in their low 32 bits.
  const Reals m{2 * far, {{{7, 1}, {far, 1}}}};
  const Reals a{2, {{{0, 2}, {1, 3}}}};
  const Reals b{2 * far, {{{far, 1}, {far + 7, 5}}, {{far, 4}}}};
  for_each_scheme_and_mode([&](const Options& options) {
    EXPECT_EQ(unpack(masked_spgemm(pack_as<Long>(m), pack_as<Long>(a), pack_as<Long>(b), options)),
              reference(m, a, b, complements(options)));
  });
}

#ifdef KOKKOS_ENABLE_SERIAL
TEST(Operands, MayLiveOnTheSerialSpace) {
  using Serial = Crs<double, int, std::size_t, Kokkos::Serial>;
  expect_types<Serial, Serial, Serial>(5);
  const Operands in = mixed_operands(5);
  Report report;
  Options options;
  options.report = &report;
  EXPECT_EQ(unpack(masked_spgemm(Kokkos::Serial(), in.M, in.A, in.B, options)), reference(in.m, in.a, in.b));
  EXPECT_EQ(report.workers, 1);
}
#endif

TEST(Operands, MayBeConstantAndUnmanaged) {
  using Borrowed =
      KokkosSparse::CrsMatrix<const double, int, Crs<double>::device_type, Kokkos::MemoryUnmanaged, std::size_t>;
  const Operands in = mixed_operands(6);
  const auto borrow = [](const Crs<double>& x) {
    return Borrowed("borrowed", x.numRows(), x.numCols(), x.nnz(), x.values, x.graph.row_map, x.graph.entries);
  };
  const Crs<double> C = masked_spgemm(borrow(in.M), borrow(in.A), borrow(in.B));
  EXPECT_EQ(unpack(C), reference(in.m, in.a, in.b));
}

TEST(Operands, BMayBeGivenByItsTranspose) {
  const Operands in = mixed_operands(7);
  const Crs<double> Bt = pack(transpose(in.b));
  const std::array<Reals, 2> expected = {reference(in.m, in.a, in.b, false), reference(in.m, in.a, in.b, true)};
  for_each_scheme_and_mode([&](Options options) {
    Report report;
    options.report = &report;
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, transposed(Bt), options)), expected.at(complements(options) ? 1 : 0));
    EXPECT_FALSE(report.transposed && options.algorithm == Algorithm::Inner && !complements(options));
  });
}

/// Shuffles each row, and splits some entries into two that add up to them.
Reals scramble(Reals sparse, std::mt19937& random) {
  for (Reals::Row& row : sparse.rows) {
    for (std::size_t e = row.size(); e-- > 0;) {
      if (random() % 5 != 0) continue;
      row[e].second -= 2;
      row.emplace_back(std::int64_t{row[e].first}, 2);
    }
    std::shuffle(row.begin(), row.end(), random);
  }
  return sparse;
}

TEST(Operands, ScrambledRowsGiveTheSameResultAndStayAsTheyWere) {
  std::mt19937 random(8);
  const Operands clean = mixed_operands(8);
  const Operands in(scramble(clean.m, random), scramble(clean.a, random), scramble(clean.b, random));
  const Crs<double> Bt = pack(scramble(transpose(clean.b), random));
  const std::array<Reals, 2> expected = {reference(clean.m, clean.a, clean.b, false),
                                         reference(clean.m, clean.a, clean.b, true)};
  for_each_scheme_and_mode([&](const Options& options) {
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected.at(complements(options) ? 1 : 0));
    EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, transposed(Bt), options)), expected.at(complements(options) ? 1 : 0));
  });
  EXPECT_TRUE(unpack(in.M) == in.m && unpack(in.A) == in.a && unpack(in.B) == in.b);
}

TEST(Operands, ABadIndexIsNamedWithItsPlace) {
  const Crs<double> I = pack(identity(3));
  for (const std::int64_t column : {-1, 3}) {
    const Crs<double> bad = pack(Reals{3, {{{0, 1}}, {}, {{1, 1}, {column, 1}}}});
    const std::string place = "row 2 has column index " + std::to_string(column);
    EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm(bad, I, I); }, {"operand M", place}));
    EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm(I, bad, I); }, {"operand A", place}));
    EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm(I, I, bad); }, {"operand B", place}));
  }
}

TEST(Operands, ABadRowMapIsNamedWithItsPlace) {
  const Crs<double> I = pack(identity(3));
  const auto expect_refusal = [&](std::size_t at, std::size_t offset, const char* message) {
    const Crs<double> bad = pack(identity(3));
    const_cast<std::size_t*>(bad.graph.row_map.data())[at] = offset;
    EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm(I, bad, I); }, {"operand A", message}));
  };
  expect_refusal(0, 1, "runs from 1 to 3");
  expect_refusal(3, 9, "runs from 0 to 9");
  expect_refusal(2, 0, "row 1 the entries from 1 to 0");
  expect_refusal(1, 1000, "row 0 the entries from 0 to 1000");
}

TEST(Operands, MissingValuesAreAnError) {
  Operands in(identity(3), identity(3), identity(3));
  in.B.values = {};
  EXPECT_TRUE(
      throws<std::invalid_argument>([&] { masked_spgemm(in.M, in.A, in.B); }, {"operand B", "3 entries but 0 values"}));
}

}  // namespace
}  // namespace mspgemm::test
