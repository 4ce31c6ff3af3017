// The work of each call, in basic blocks, against the least that a product takes: for each entry of the mask the
// shorter of its row and its column, and one pass over the operands.

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>

#include "counted_calls.hpp"

namespace {
std::uint64_t blocks_run = 0;
}  // namespace

// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming): the compiler's name for it
extern "C" void __sanitizer_cov_trace_pc() { ++blocks_run; }

namespace mspgemm::test {
namespace {

constexpr double most_blocks_per_step = 100;

std::uint64_t least_steps(const hostile::Product& product) {
  const std::set m(product.m.begin(), product.m.end());
  const std::set a(product.a.begin(), product.a.end());
  const std::set b(product.b.begin(), product.b.end());
  std::vector<std::uint64_t> rows(product.order);
  std::vector<std::uint64_t> columns(product.order);
  for (const auto& place : a) ++rows[place.first];
  for (const auto& place : b) ++columns[place.second];
  std::uint64_t steps = product.order + m.size() + a.size() + b.size();
  for (const auto& [i, j] : m) steps += std::min(rows[i], columns[j]);
  return steps;
}

Measure within_bound(const std::string& shape, std::uint64_t steps) {
  return [=](const std::string& call, const std::function<void()>& run) {
    blocks_run = 0;
    run();
    const double per_step = static_cast<double>(blocks_run) / static_cast<double>(steps);
    // Betweenness takes 64 searches.
    EXPECT_LT(per_step, most_blocks_per_step * (call == "betweenness" ? 8 : 1)) << shape << ": " << call;
    EXPECT_GT(per_step, 0.01) << "the library's blocks are not counted";
  };
}

/// A band, and in each operand a few lines and blocks at random.
hostile::Product any_product(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const std::uint64_t order = 5000 + random() % 15000;
  const std::uint64_t side = hostile::side_of(order) * (1 + random() % 2);
  // They are placed from a short list, so that those of two operands meet.
  const auto place = [&] { return random() % 3 * (order / 3); };
  const auto operand = [&] {
    hostile::Places places = hostile::symmetric(hostile::path(order), order);
    for (std::uint64_t parts = random() % 5; parts != 0; --parts) {
      const std::uint64_t first = place();
      const std::uint64_t second = place();
      const std::uint64_t kind = random() % 5;
      const std::uint64_t step = std::uint64_t{1} << (random() % 3 * 3);
      places = kind == 0 ? hostile::with_block(places, first, second, side)
                         : hostile::with_line(places, order, first, kind % 2 == 0, step);
    }
    return places;
  };
  return {"seed " + std::to_string(seed), order, operand(), operand(), operand()};
}

TEST(Work, OfAProductFollowsTheShorterSides) {
  for (const hostile::Product& product : hostile::products(30000))
    for_each_call(product, 0, within_bound(product.name, least_steps(product)));
}

TEST(Work, OfAProductFollowsTheShorterSidesWhereverTheHubsAre) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const hostile::Product product = any_product(seed);
    for_each_call(product, 0, within_bound(product.name, least_steps(product)));
  }
}

TEST(Work, OfABorderStaysSmallWithNoRoomToTransposeB) {
  const hostile::Product product = hostile::products(30000)[0];
  for_each_call(product, 1, within_bound(product.name, least_steps(product)));
}

TEST(Work, OfAnApplicationFollowsTheShorterSides) {
  constexpr std::uint64_t vertices = 20000;
  for (const hostile::Graph& graph : hostile::graphs(vertices)) {
    const hostile::Places places = hostile::symmetric(graph.edges, 0);
    for_each_call(graph, within_bound(graph.name, least_steps({"", vertices + 2, places, places, places})));
  }
}

}  // namespace
}  // namespace mspgemm::test
