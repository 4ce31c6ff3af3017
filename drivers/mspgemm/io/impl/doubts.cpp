#include <algorithm>
#include <mspgemm/io/impl/collector.hpp>
#include <mspgemm/io/impl/doubts.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>
#include <set>

namespace mspgemm::impl {
namespace {

std::set<std::string_view> names_in(const Layout& layout, std::size_t c) {
  std::set<std::string_view> names;
  for (const Record& row : layout.sample) {
    if (c < row.size() && !is_numeral(row[c])) names.insert(row[c]);
  }
  return names;
}

bool share_names(const Layout& layout, std::size_t c, std::size_t other) {
  const std::set<std::string_view> own = names_in(layout, c);
  const std::set<std::string_view> others = names_in(layout, other);
  return std::any_of(own.begin(), own.end(), [&](std::string_view name) { return others.count(name) != 0; });
}

bool is_syntax(std::string_view cell) {
  return is_one_of(cell, "-- -> <- <-> => = - : [ ] { } ( )") || starts_with(cell, "<") || starts_with(cell, "{") ||
         ends_with(cell, "{") || ends_with(cell, "[") || ends_with(cell, ":") || ends_with(cell, ";") ||
         cell.find("=\"") != std::string_view::npos;
}

}  // namespace

bool may_start_with_counts(const Head& head) {
  if (head.rows.size() < head.titles + 3 || head.numbers.empty()) return false;
  const Numbers& counts = head.numbers[0];
  if (counts.size() < 2 || counts.size() > 4) return false;
  const std::uint64_t most = std::max(counts[0], counts[1]);
  constexpr std::uint64_t most_counted = std::uint64_t{1} << 40U;
  if (most > most_counted) return false;
  return std::all_of(
      head.rows.begin() + static_cast<std::ptrdiff_t>(head.titles) + 1, head.rows.end(),
      [most](std::string_view row) { return parse_id(take_field(row)) <= most && parse_id(take_field(row)) <= most; });
}

Doubt doubt_counts(const Head& head, const Layout& layout, const graph::EdgeList& list) {
  const std::size_t rest = list.edges.extent(0) - 1;
  if (!may_start_with_counts(head) || rest < 2) return std::nullopt;
  const Numbers& counts = head.numbers[0];
  graph::VertexId last = 0;
  std::for_each_n(list.edges.data() + 1, rest, [&](const graph::Edge& edge) {
    last = std::max({last, edge.from, edge.to});
  });
  const bool is_narrower = counts.size() < layout.width && head.count_widths(1) <= 1;
  const auto counts_rest = [&](std::uint64_t edges) {
    return edges == rest || (2 * edges == rest && lists_both_ways({slice(list.edges, 1, rest + 1)}));
  };
  const auto are_counts = [&](std::uint64_t vertices, std::uint64_t edges) {
    if (vertices < last) return false;
    // Beyond the last id, the count is no vertex of the graph, but would make one.
    if (is_narrower || (edges > vertices && edges / 2 > last)) return is_narrower || counts_rest(edges);
    // The first edge of a path or a tree may have these numbers by chance, and then the next one goes on from it.
    return counts_rest(edges) && vertices <= 2 * last && list.edges(1).from != edges;
  };
  const bool has_three = counts.size() == 3 && counts[2] == rest && std::max(counts[0], counts[1]) >= last &&
                         (counts[0] == counts[1] || layout.width == 2);
  const bool is_swapped = counts[0] > counts[1] + 1 && counts[0] == rest && counts[1] - last <= 1;
  if (!has_three && !is_swapped && !are_counts(counts[0], counts[1])) return std::nullopt;
  return "this row was read as an edge, but seems to count the vertices and edges; --skip-rows " +
         std::to_string(head.titles + 1) + " leaves it out" +
         (is_narrower && counts[1] != rest ? ", and --format metis reads the rest as neighbours" : "");
}

Doubt doubt_table(const Layout& layout) {
  const std::vector<Record>& rows = layout.sample;
  const auto are_most = [&](std::size_t quarters, const auto& is_so) {
    const auto count = static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), is_so));
    return count >= quarters + 1 && 4 * count >= quarters * rows.size();
  };
  const auto is_bit = [](std::string_view cell) { return parse_id(cell).value_or(2) < 2; };
  const auto is_bits = [&](const Record& row) {
    return row.size() > 4 && is_bit(cell_of(row, layout.to)) &&
           static_cast<std::size_t>(std::count_if(row.begin(), row.end(), is_bit)) + 1 >= row.size();
  };
  const auto is_at_zero = [&](const Record& row) {
    const auto is_zero = [](std::string_view cell) { return parse_id(cell) == 0U; };
    // With fewer zeros, it may be a loop that has a weight and a time.
    return row.size() > 3 && is_zero(cell_of(row, layout.from)) && is_zero(cell_of(row, layout.to)) &&
           std::count_if(row.begin(), row.end(), is_zero) > 2;
  };
  // Blanks between empty cells run together, and leave rows of any length.
  const auto is_ones = [](const Record& row) {
    return row.size() > 1 && std::all_of(row.begin() + 1, row.end(), [](auto& cell) { return parse_id(cell) == 1U; });
  };
  const auto is_longer = [&](const Record& row) { return row.size() > layout.width; };
  const bool has_lost_cells = are_most(3, is_ones) && std::any_of(rows.begin(), rows.end(), is_longer);
  if (!are_most(3, is_bits) && !are_most(1, is_at_zero) && !has_lost_cells) return std::nullopt;
  return "two columns were read as edges, but the rows seem to be a table of numbers; --format table reads one that is "
         "square, with any labels above it and to its left";
}

Doubt doubt_first_numbers(const Layout& layout, const graph::EdgeList& list) {
  const std::size_t edges = list.edges.extent(0);
  if (layout.has_heading_row || edges < 8 || layout.sample.empty()) return std::nullopt;
  const Record& first = layout.sample[0];
  for (std::size_t c = 0; c < layout.width; ++c) {
    if (cell_of(first, c) != std::to_string(c) && (c < 2 || is_numeral(cell_of(first, c)))) return std::nullopt;
  }
  const auto has_either = [](const graph::Edge& edge) { return std::min(edge.from, edge.to) < 2; };
  const auto is_the_same = [](const graph::Edge& edge) { return edge.from == 0 && edge.to == 1; };
  const graph::Edge* const rest = list.edges.data() + 1;
  // In a list of separate pairs, the next edge would have the next ids.
  const bool is_alone = std::none_of(rest, rest + edges - 1, has_either) && rest->from + rest->to != 5;
  if (!is_alone && !(is_the_same(rest[0]) && !is_the_same(rest[1]))) return std::nullopt;
  return "this row was read as an edge, but may number the columns, as pandas does; --skip-rows 1 leaves it out";
}

Doubt doubt_last_row(const Text& text, const Layout& layout) {
  std::string_view last = text.view().substr(0, text.view().find_last_not_of(" \t\r\n,;") + 1);
  last.remove_prefix(last.find_last_of("\r\n") + 1);
  std::string_view rest = last;
  if (layout.from == 0 || layout.to == 0 || !is_one_of(lower_case(take_field(rest)), "total totals sum grand"))
    return std::nullopt;
  return "the last row, " + excerpt(last) + ", was read as an edge, but seems to hold totals; if so, remove it";
}

bool is_closed(const graph::EdgeList& list) {
  const graph::Edge* const edges = list.edges.data();
  Numbers listed(list.lone_ids.data(), list.lone_ids.data() + list.lone_ids.extent(0));
  for (std::size_t e = 0; e < list.edges.extent(0); ++e) {
    if (e == 0 || edges[e].from != edges[e - 1].from) listed.push_back(edges[e].from);
  }
  std::sort(listed.begin(), listed.end());
  return std::all_of(edges, edges + list.edges.extent(0), [&](const graph::Edge& edge) {
    return std::binary_search(listed.begin(), listed.end(), edge.to);
  });
}

Doubt doubt_adjacency(const Executor& executor, const Text& text, const Head& head) {
  const std::string doubt =
      "only the first two ids of each line were read, but the lines seem to list neighbours; --format adjlist reads "
      "all";
  if (!head.is_numeric() || head.numbers.size() < 3 || !head.has_distinct_starts()) return std::nullopt;
  const bool is_ragged = head.count_widths() > 2;
  std::size_t widest = 0;
  Numbers starts;
  Numbers lasts;
  for (const Numbers& row : head.numbers) {
    if (count_distinct(row) + (is_ragged ? row.size() / 2 : 0) < row.size()) return std::nullopt;
    widest = std::max(widest, row.size());
    starts.push_back(row[0]);
    lasts.push_back(row.back());
  }
  if (is_ragged) return doubt;
  // With one or two lengths, the lines may as well be edges with weights, which only the whole file tells.
  if (widest < 3 || (!std::is_sorted(starts.begin(), starts.end()) && !head.is_whole)) return std::nullopt;
  try {
    const graph::EdgeList list = parse_adjacency_list(executor, text.quiet(), head).list;
    const bool has_nearest = widest > 3 && starts.size() >= 20 && 4 * count_distinct(lasts) > starts.size();
    return lists_both_ways(list) || (has_nearest && is_closed(list)) ? Doubt(doubt) : std::nullopt;
  } catch (const io::InputError&) {
    return std::nullopt;
  }
}

Doubt doubt_names(const Layout& layout) {
  const std::vector<Record>& rows = layout.sample;
  const auto count = [&](const auto& is_so) {
    return static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), is_so));
  };
  const std::string forced = "; if it lists edges between names, use --names";
  if (!layout.are_ends_known && layout.from == 0) {
    const auto has_syntax = [](const Record& row) {
      return std::any_of(row.begin(), row.begin() + (row.size() > 1 ? 2 : 1), is_syntax);
    };
    if (5 * count(has_syntax) > rows.size())
      return "this seems to be a part of a format that mspgemm does not read; export the graph as an edge list" +
             forced;
    if (rows.size() == 1 && !layout.has_heading_row) return "this row may be a heading, and there is no other" + forced;
    const auto has_other_width = [&](const Record& row) {
      const bool lacks_end = row.size() == 1 && layout.delimiter != ' ';
      return row.size() != layout.width && !lacks_end && !(row.size() >= 2 && is_numeral(row[row.size() - 1])) &&
             !(row.size() == 2 && layout.width == 3);
    };
    if (10 * count(has_other_width) > rows.size() && !layout.has_heading_row) {
      return "the lines have words, and differ in their number; use --format adjlist if they list neighbours, or else "
             "separate two names with a tab or a comma";
    }
  }
  if (layout.are_ends_known || layout.from != 0 || layout.width < 3 || names_in(layout, 2).empty()) return std::nullopt;
  const bool first_two = share_names(layout, 0, 1);
  const bool outer_two = share_names(layout, 0, 2);
  const bool last_two = share_names(layout, 1, 2);
  if (!outer_two && !last_two && (first_two || layout.has_heading_row)) return std::nullopt;
  const char* const likeliest = first_two ? "1,2" : outer_two ? "1,3" : last_two ? "2,3" : "1,2";
  return std::string("several columns have names; say which are the ends, as in --columns ") + likeliest +
         ", or use --format adjlist if the lines list neighbours";
}

Doubt doubt_first_names(const Layout& layout, const graph::EdgeList& list) {
  const std::size_t edges = list.edges.extent(0);
  if (layout.has_heading_row || !layout.heading.empty() || layout.is_own || edges < 3) return std::nullopt;
  std::vector<std::uint8_t> mentions(list.vertices);
  const auto mention = [&](graph::VertexId id) { mentions[id] = mentions[id] == 0 ? 1 : 2; };
  const auto is_alone = [&](const graph::Edge& edge) { return mentions[edge.from] == 1 && mentions[edge.to] == 1; };
  const graph::Edge* const first = list.edges.data();
  for (std::size_t e = 0; e < edges; ++e) {
    mention(first[e].from);
    mention(first[e].to);
    if (!is_alone(*first)) return std::nullopt;
  }
  // Where many edges stand alone, the first may too.
  if (20 * static_cast<std::size_t>(std::count_if(first + 1, first + edges, is_alone)) > edges) return std::nullopt;
  return "this row was read as an edge, but no other has its names; if it is a heading, use --skip-rows " +
         std::to_string(layout.skipped.size() + 1);
}

}  // namespace mspgemm::impl
