#pragma once

#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/io/impl/parsers.hpp>
#include <mspgemm/sparse/check.hpp>
#include <optional>
#include <string_view>

#include "support/graph_files.hpp"
#include "support/packing.hpp"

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
  const Rows rows = {{2, 3, 4}, {1, 3, 4}, {1, 2, 4}, {1, 2, 3, 5, 6}, {4, 6}, {4, 5, 7}, {6, 8}, {7}, {}};
  for (const FileForm& form : file_forms()) seeds.push_back(form.write(rows));
  seeds.push_back("p sp 9 40\n" + repeat("a 1 2 5\na 9 3 77\n"));
  seeds.emplace_back("# u\tv\n'=a\t\"b\n\"\"\"\n'7\tc\n");
  const Members members = {{"g/README", "words"}, {"g/g.mtx", seeds[14]}};
  if (MSPGEMM_TEST_LIBARCHIVE != 0)
    seeds.insert(seeds.end(), {tar(members), gzip(tar(members)), zip(members), zstd("1 2\n")});
  return seeds;
}

/// The flags follow from the length, so that the fuzzers try them all. Half of the lengths get none.
inline io::ReadOptions flags_for(std::size_t length) {
  io::ReadOptions options;
  const std::size_t choice = length % 32;
  if (choice < 16) options.format = static_cast<io::Format>(choice % io::format_names.size());
  options.names = choice >= 8 && choice < 16;
  if (choice == 0) options.columns = {"3", "source"};
  if (choice == 1) options.columns = {"2", "3"};
  options.skip_rows = choice == 16 ? 1 : 0;
  return options;
}

/// Gives bytes to the readers of graphs and of matrices, and returns whether one took them. Any other outcome than an
/// InputError or a valid result throws. So does a difference between the quick and the general way to parse a line.
inline bool parse_any_bytes(std::string_view bytes, io::ReadOptions options = {}) {
  const impl::Executor executor = impl::make_executor(graph::Space());
  options.warn = [](const std::string& /*warning*/) {};
  options.max_dimension = 1000;
  options.max_expanded_bytes = 1 << 20;
  const auto edges = [&](std::size_t max_line_bytes) -> std::optional<graph::EdgeList> {
    try {
      options.max_line_bytes = max_line_bytes;
      return impl::parse_graph(executor, impl::Text("fuzz", bytes, options)).list;
    } catch (const io::InputError& error) {
      if (std::string_view(error.what()).substr(0, 6) != "fuzz: ")
        throw std::logic_error("a message does not name its file");
      return std::nullopt;
    }
  };
  // A line limit this low turns the quick path off.
  constexpr std::size_t low_limit = 150;
  const auto general = edges(low_limit);
  // It also ends the search for a closing quote.
  const bool is_comparable = bytes.size() <= low_limit || bytes.find('"') == std::string_view::npos;
  const auto quick = edges(0);
  const auto same_edge = [](const graph::Edge& x, const graph::Edge& y) { return x.from == y.from && x.to == y.to; };
  const auto end = [](const graph::EdgeList& list) { return list.edges.data() + list.edges.extent(0); };
  if (general && is_comparable &&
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
