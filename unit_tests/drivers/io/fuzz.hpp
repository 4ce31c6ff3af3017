#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/io/impl/parsers.hpp>
#include <mspgemm/sparse/check.hpp>
#include <optional>
#include <string_view>

#include "support/files.hpp"

namespace mspgemm::test {

/// Files of every form, for the fuzzers to mutate. Each is long enough for the parsers' quick paths.
inline std::vector<std::string> fuzz_seeds() {
  const auto repeat = [](const std::string& lines) {
    std::string text;
    for (int turn = 0; turn < 20; ++turn) text += lines;
    return text;
  };
  std::vector<std::string> seeds = savings_of("# edges\nfrom,to\n" + repeat("1,2\n\"30\";4;x\n123456789012\t5\t0.5\n"));
  const std::string banner = "%%MatrixMarket matrix ";
  seeds.insert(
      seeds.end(),
      {banner + "coordinate real general\n% note\n9 12 40\n" + repeat("1 2 -.5\n9 12 1.5D+02\n"),
       banner + "coordinate pattern symmetric\n9 9 40\n" + repeat("2 1\n9 9\n"),
       banner + "coordinate integer skew-symmetric\n9 9 20\n" + repeat("3 1 -9223372036854775808\n"),
       banner + "coordinate complex hermitian\n9 9 20\n" + repeat("4 2 1e-3 nan\n"),
       banner + "array real general\n4 5\n" + repeat("0.25\n"), banner + "array integer symmetric\n2 2\n1\n0\n3\n"});
  return seeds;
}

/// Gives bytes to both parsers, and returns whether one took them. Any other outcome than an InputError or a valid
/// result throws. So does a difference between the quick and the general way to parse a line.
inline bool parse_any_bytes(std::string_view bytes) {
  const impl::Executor executor = impl::make_executor(graph::Space());
  io::ReadOptions options;
  options.max_dimension = 1000;
  options.max_expanded_bytes = 1 << 20;
  const auto edges = [&](std::size_t max_line_bytes) -> std::optional<graph::EdgeList> {
    try {
      options.max_line_bytes = max_line_bytes;
      return impl::parse_edges(executor, impl::Text("fuzz", bytes, options));
    } catch (const io::InputError& error) {
      if (std::string_view(error.what()).substr(0, 6) != "fuzz: ")
        throw std::logic_error("a message does not name its file");
      return std::nullopt;
    }
  };
  // A line limit this low turns the quick path off.
  const auto general = edges(150);
  const auto quick = edges(0);
  const auto same_edge = [](const graph::Edge& x, const graph::Edge& y) { return x.from == y.from && x.to == y.to; };
  const auto end = [](const graph::EdgeList& list) { return list.edges.data() + list.edges.extent(0); };
  if (general &&
      !(quick && std::equal(general->edges.data(), end(*general), quick->edges.data(), end(*quick), same_edge))) {
    throw std::logic_error("the quick and the general parser disagree");
  }
  if (quick)
    impl::check_pattern(executor, "graph", impl::pattern_of(graph::make_graph(graph::Space(), *quick).adjacency));
  try {
    const auto check = [&](const auto& matrix) { impl::check_pattern(executor, "matrix", impl::pattern_of(matrix)); };
    std::visit(check, impl::parse_matrix_market(executor, impl::Text("fuzz", bytes, options)));
    return true;
  } catch (const io::InputError&) {
    return quick.has_value();
  }
}

}  // namespace mspgemm::test
