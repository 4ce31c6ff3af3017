// Seeded graphs, written in every form and read back.

#include <mspgemm/graph/generators.hpp>

#include "support/reading.hpp"
#include "support/seeds.hpp"

namespace mspgemm::test {
namespace {

/// A ring with chords, from which a few vertices are left out.
Rows random_graph(Dice& dice, std::size_t vertices) {
  Rows rows(vertices);
  std::vector<std::size_t> ring;
  for (std::size_t v = 1; v <= vertices; ++v) {
    if (!dice.one_in(20) || v < 10) ring.push_back(v);
  }
  dice.shuffle(ring);
  const auto join = [&](std::size_t u, std::size_t v) {
    if (u == v) return;
    rows[u - 1].insert(v);
    rows[v - 1].insert(u);
  };
  for (std::size_t r = 0; r < ring.size(); ++r) join(ring[r], ring[(r + 1) % ring.size()]);
  for (std::size_t chord = dice.between(vertices / 2, 3 * vertices); chord != 0; --chord)
    join(ring[dice.magnitude(1, ring.size()) - 1], ring[dice.below(ring.size())]);
  return rows;
}

void expect_read_back(const Rows& rows, const FileForm& form, const std::string& bytes) {
  SCOPED_TRACE(form.name + "\n" + bytes.substr(0, 300));
  const Labelled expected = labelled(rows, form);
  const Reading guessed(bytes);
  if (form.flag.empty() || !guessed.warns_of(form.flag)) {
    EXPECT_TRUE(guessed.graph() == expected) << guessed.notes;
    EXPECT_EQ(guessed.warnings, "");
    EXPECT_EQ(guessed.file.format, form.format);
  }
  if (form.name.rfind("%%", 0) == 0) return;
  io::ReadOptions options = read_as(form.format);
  if (form.settle) form.settle(options);
  const Reading told(bytes, options);
  EXPECT_TRUE(told.graph() == expected) << told.notes;
  EXPECT_EQ(told.warnings, "");
}

TEST(Differential, EveryFormOfFileGivesItsGraphOrNamesTheFlag) {
  for_each_seed(12, {}, [](Dice& dice, Seen& /*seen*/) {
    const Rows rows = random_graph(dice, dice.magnitude(20, 150));
    for (const FileForm& form : file_forms()) {
      const std::vector<std::string> savings = savings_of(form.write(rows));
      std::size_t saving = dice.below(savings.size());
      // The fourth doubles the line ends, but an empty line of METIS is a vertex.
      if (saving == 3 && form.format == io::Format::Metis) saving = 0;
      expect_read_back(rows, form, savings[saving]);
    }
  });
}

TEST(Large, EveryFormOfFileIsReadAcrossPieces) {
  Dice dice(1);
  const Rows many = random_graph(dice, 30000);
  const Rows few = random_graph(dice, 600);
  for (const FileForm& form : file_forms()) {
    const Rows& rows = form.format == io::Format::Table ? few : many;
    expect_read_back(rows, form, form.write(rows));
  }
}

/// Edges of a family that could be taken for something else.
Pairs plain_edges(Dice& dice) {
  const std::uint64_t n = dice.magnitude(3, 3000);
  const std::uint64_t first = dice.below(2);
  const std::size_t family = dice.below(9);
  if (family >= 6) {
    const std::string scale = std::to_string(dice.between(3, 9));
    const std::string spec = family == 6 ? "rmat:" + scale : family == 7 ? "er:" + scale + ":4" : "mesh:" + scale;
    return pairs_of(graph::generate(graph::Space(), spec, n));
  }
  Pairs pairs;
  for (std::uint64_t v = 1; v < n; ++v) {
    // A path, a star, a tree, a ring, a strip of triangles, and two sides.
    if (family == 0 || family == 3 || family == 4) pairs.emplace_back(first + v - 1, first + v);
    if (family == 1) pairs.emplace_back(first, first + v);
    if (family == 2) pairs.emplace_back(first + v, first + dice.below(v));
    if (family == 4 && v > 1) pairs.emplace_back(first + v - 2, first + v);
    if (family == 5) pairs.emplace_back(first + v / 3, n + dice.below(n));
  }
  if (family == 3) pairs.emplace_back(first + n - 1, first);
  return pairs;
}

TEST(Differential, APlainEdgeListIsReadWithoutAWord) {
  for_each_seed(150, {}, [](Dice& dice, Seen& /*seen*/) {
    Pairs pairs = plain_edges(dice);
    if (dice.one_in(3)) dice.shuffle(pairs);
    if (dice.one_in(3)) std::sort(pairs.begin(), pairs.end());
    // Such a first edge is just what a line of counts would be.
    if (pairs[0].first > pairs[0].second && pairs[0].second + 1 == pairs.size()) return;
    // And these two would be pandas's default heading, and the first edge.
    if (pairs.size() > 1 && pairs[0] == pairs[1] && pairs[0] == Pairs::value_type{0, 1}) return;
    const std::size_t weights = dice.pick({0, 0, 1, 2, 5, 100, 100000});
    // The weights of a small tree may pass for the ends of numbered edges.
    if (pairs.size() < 20 && pairs[0].first > pairs[0].second && weights > 2) return;
    // Those of a triangle may be its third vertices, as in a list of neighbours.
    if (pairs.size() == 3 && weights > 1) return;
    const std::string fraction = dice.pick({"", "", ".0", ".25"});
    const std::string gap = dice.pick({" ", "\t", ","});
    const bool has_times = weights != 0 && dice.one_in(4);
    std::string text;
    for (const auto& [u, v] : pairs) {
      text.append(number_of(u)).append(gap).append(number_of(v));
      if (weights != 0) text.append(gap).append(number_of(dice.between(1, weights))).append(fraction);
      if (has_times) text.append(gap).append(number_of(1500000000 + dice.below(1000)));
      text += "\n";
    }
    const Reading reading(text);
    EXPECT_TRUE(pairs_of(reading.file.list) == pairs) << text.substr(0, 300);
    EXPECT_EQ(reading.notes + reading.warnings, "") << text.substr(0, 300);
  });
}

}  // namespace
}  // namespace mspgemm::test
