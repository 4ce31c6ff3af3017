// The one place that decides how a graph's text is read.

#include <mspgemm/io/impl/columns.hpp>
#include <mspgemm/io/impl/doubts.hpp>
#include <mspgemm/io/impl/foreign.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/likely_ends.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>
#include <mspgemm/support/kokkos_shims.hpp>

namespace mspgemm::impl {
namespace {

using io::Format;
using io::GraphFile;

/// Two rows longer than this are no two edges.
constexpr std::size_t widest_edge = 16;

void check_options(const io::ReadOptions& options) {
  if (parse_integer(options.weight_column).value_or(1) < 1)
    throw std::invalid_argument("the column of weights must be a number from 1 on or a heading");
  if (options.columns.empty()) return;
  check_columns(options.columns);
  if (options.format != Format::Auto && options.format != Format::Edges)
    throw std::invalid_argument(std::string("--columns is for the format edges, not ") + io::name(options.format));
}

Text without_skipped_rows(const Text& text) {
  const std::size_t count = text.options().skip_rows;
  if (count == 0) return text;
  const Text unlimited = text.with_long_lines();
  const char* at = text.begin();
  std::string_view row;
  for (std::size_t r = 0; r < count; ++r) {
    row = take_row(unlimited, at);
    if (row.empty()) text.fail(nullptr, "--skip-rows leaves no edges: the file has " + std::to_string(r) + " rows");
  }
  text.note(row.data(), "skipped the rows up to " + excerpt(row));
  return text.from(at);
}

/// The formats that their first rows show beyond doubt.
std::optional<Format> evident_format(const Text& text, const Head& head) {
  if (const auto refusal = foreign_text(head)) text.fail(nullptr, *refusal);
  if (!text.options().columns.empty()) return std::nullopt;
  if (is_matrix_market(text)) return Format::MatrixMarket;
  if (head.rows.empty()) return std::nullopt;
  if (is_dimacs(head)) return Format::Dimacs;
  if (is_marked_adjacency_list(head)) return Format::AdjacencyList;
  if (is_square_table(text, head)) return Format::Table;
  // With labels, no row is only numbers.
  if (edge_row_length(head) > (head.numbers.empty() ? 4 : widest_edge)) return Format::EdgeRows;
  return std::nullopt;
}

GraphFile parse_as(Format format, const Executor& executor, const Text& text, const Head& head) {
  if (format == Format::MatrixMarket) {
    GraphFile file{parse_matrix_market_edges(executor, text), format};
    const MarketHeader header = parse_market_header(text);
    const Text body = text.from(header.body);
    file.has_weights = !header.is_array && shows_weights(Layout(body.quiet(), Head(body)));
    return file;
  }
  if (head.rows.empty()) skip_heading(text);
  if (format == Format::Dimacs) return parse_dimacs(executor, text, head);
  if (format == Format::Metis) return parse_metis(executor, text.with_long_lines(), head);
  if (format == Format::Table) return parse_square_table(executor, text.with_long_lines(), head);
  if (format == Format::EdgeRows) return parse_edge_rows(executor, text.with_long_lines(), head);
  return parse_adjacency_list(executor, text.with_long_lines(), head);
}

GraphFile announce(const Text& text, GraphFile file) {
  const bool is_numbered = file.list.names.empty() && file.list.vertices != 0;
  switch (file.format) {
    case Format::Metis: text.note(nullptr, "read as a METIS graph"); break;
    case Format::Dimacs: text.note(nullptr, "read as a DIMACS graph"); break;
    case Format::AdjacencyList: text.note(nullptr, "read as an adjacency list"); break;
    case Format::EdgeRows: text.note(nullptr, "read as a row of sources and a row of targets"); break;
    case Format::Table:
      text.note(nullptr, std::string("read as a square table, whose zeros are not edges") +
                             (is_numbered ? " and whose rows are the vertices from 1 on" : ""));
      break;
    default: break;
  }
  return file;
}

void note_layout(const Text& text, const Layout& layout) {
  const io::ReadOptions& options = text.options();
  std::string note = layout.has_names && !options.names ? "the ids are names" : "";
  if ((layout.from != 0 || layout.to != 1) && options.columns.empty()) {
    note += (note.empty() ? "" : ", and ") + ("the ends are in columns " + std::to_string(layout.from + 1)) + " and " +
            std::to_string(layout.to + 1);
  }
  if (!note.empty()) text.note(nullptr, note);
}

Doubt doubt_shape(const Executor& executor, const Text& text, const Head& head, const Layout& layout) {
  const std::size_t length = edge_row_length(head);
  const auto is_small = [&](const Numbers& row) { return *std::max_element(row.begin(), row.end()) < 2 * length; };
  if (length > 4 || (length == 4 && head.rows.size() == head.titles + 2 &&
                     std::all_of(head.numbers.begin(), head.numbers.end(), is_small))) {
    return "each row was read as one edge; if the first has the sources and the second the targets, use --format "
           "edge-rows";
  }
  if (layout.are_ends_known) return std::nullopt;
  if (Doubt doubt = doubt_table(layout)) return doubt;
  return layout.is_plain() ? doubt_adjacency(executor, text, head) : std::nullopt;
}

/// What the first rows of a plain list have in the ends. Other readers see each id's spelling, and note this
/// themselves.
void note_padded_ends(const Text& text, const Layout& layout) {
  for (const Record& row : layout.sample) {
    for (const std::size_t c : {0, 1}) {
      if (is_padded(cell_of(row, c))) return note_padded(text, row[c]);
    }
  }
}

/// `doubt` is one that the caller has already.
GraphFile parse_edges(const Executor& executor, const Text& text, const Head& head, Doubt doubt = std::nullopt) {
  const io::ReadOptions& options = text.options();
  const bool guesses = options.format == Format::Auto && options.columns.empty();
  const Layout layout(text, head);
  GraphFile file;
  if (layout.is_own && layout.sample.empty()) return file;
  if (layout.has_heading_row && layout.start == text.end()) text.fail(nullptr, "the file has no edges, only a heading");
  if (layout.width == 1 && !layout.sample.empty() && !is_digit(layout.sample.back()[0].c_str()[0])) {
    text.fail(layout.start,
              "most lines have one field, but an edge needs two vertex ids, with a blank, tab, comma, "
              "semicolon or bar between them");
  }
  const auto advice = guesses && !layout.are_ends_known ? advise_columns(text, layout) : std::nullopt;
  if (const Doubt refusal = layout.has_names && guesses && !options.names ? doubt_names(layout) : std::nullopt)
    text.fail(layout.start, *refusal);
  try {
    file = layout.is_plain() ? parse_edge_lines(executor, text, skip_heading(text), layout.count_tabs())
                             : parse_edge_table(executor, text, layout);
  } catch (const io::InputError&) {
    if (advice && !advice->is_readable) text.fail(layout.start, advice->message);
    throw;
  }
  const auto has_dictionary = [](std::string_view row) { return row.find("'weight'") != std::string_view::npos; };
  file.has_weights = shows_weights(layout) || std::any_of(head.rows.begin(), head.rows.end(), has_dictionary);
  layout.is_plain() ? note_padded_ends(text, layout) : note_layout(text, layout);
  if (file.missing != 0) text.note(nullptr, "dropped " + std::to_string(file.missing) + " rows that lack an end");
  if (file.list.edges.extent(0) == 0) text.fail(nullptr, "the file has no edges");

  // Only the first doubt is told. Some are about the first edge's line.
  const char* place = nullptr;
  const auto consider = [&](bool applies, const char* at, const auto& find) {
    if (doubt || !applies) return;
    doubt = find();
    place = at;
  };
  const bool is_open = guesses && !layout.is_own;
  const bool has_first_row = options.skip_rows == 0 && !options.names;
  // Where every name starts as a comment does, the head has no rows.
  consider(is_open && layout.is_plain(), head.titles < head.rows.size() ? head.rows[head.titles].data() : nullptr,
           [&] { return doubt_counts(head, layout, file.list); });
  consider(is_open && !layout.has_names, nullptr, [&] { return doubt_shape(executor, text, head, layout); });
  consider(advice.has_value(), nullptr, [&] { return advice->message; });
  consider(is_open && has_first_row && !layout.has_names, layout.start,
           [&] { return doubt_first_numbers(layout, file.list); });
  consider(has_first_row && layout.has_names, layout.start, [&] { return doubt_first_names(layout, file.list); });
  consider(!layout.is_plain(), nullptr, [&] { return doubt_last_row(text, layout); });
  if (doubt) text.warn(place, *doubt);
  return file;
}

/// Rows of whole numbers: METIS, an adjacency list, or edges.
GraphFile parse_numbers(const Executor& executor, const Text& text, const Head& head) {
  const double likeness = metis_likeness(text, head);
  const bool is_ragged = head.count_widths(1) > 2;
  const bool is_begun = starts_as_metis(head);
  if (likeness == 1 || (likeness >= 0.75 && is_ragged) || is_begun) {
    std::optional<GraphFile> metis;
    const bool is_even = head.count_widths() == 1;
    try {
      metis = parse_as(Format::Metis, executor, is_even ? text.quiet() : text, head);
    } catch (const io::InputError& error) {
      if (is_begun && is_even)
        return parse_edges(executor, text, head,
                           "read as an edge list, but it also fits a METIS file that is cut short");
      if (is_begun || (is_ragged && !head.has_distinct_starts()))
        throw io::InputError(error.what() + std::string("; if it is no METIS file, use --format edges or adjlist"));
    }
    // Any few edges between small ids would pass for METIS with each edge at one end.
    if (metis && is_even && !metis->list.is_symmetric) metis.reset();
    if (metis && (!is_even || 2 * metis->list.edges.extent(0) != metis->list.vertices * head.numbers[0].size()))
      return announce(text, *metis);
    if (metis) return parse_edges(executor, text, head, "read as an edge list, but it also fits --format metis");
  }
  try {
    return parse_edges(executor, text, head);
  } catch (const io::InputError& error) {
    const auto is_alone = [](const Numbers& row) { return row.size() == 1; };
    if (head.count_widths() < 2 || std::none_of(head.numbers.begin(), head.numbers.end(), is_alone) ||
        !head.has_distinct_starts())
      throw;
    const std::string hint = error.what() + std::string("; if the lines list neighbours, use --format adjlist");
    try {
      GraphFile file = parse_as(Format::AdjacencyList, executor, text, head);
      if (head.count_widths() > 2 && is_closed(file.list)) return announce(text, file);
    } catch (const io::InputError&) {
      throw io::InputError(hint);
    }
    throw io::InputError(hint);
  }
}

GraphFile guess_and_parse(const Executor& executor, const Text& text, const Head& head) {
  if (is_own_table(text)) return parse_edges(executor, text, head);
  const auto format = evident_format(text, head);
  if (format == Format::MatrixMarket) {
    try {
      return parse_as(*format, executor, text, head);
    } catch (const io::InputError&) {
      if (auto file = parse_sizeless_market(executor, text, head)) return *file;
      throw;
    }
  }
  if (format) return announce(text, parse_as(*format, executor, text, head));
  const bool is_open = text.options().columns.empty() && !text.options().names && !head.numbers.empty();
  return is_open ? parse_numbers(executor, text, head) : parse_edges(executor, text, head);
}

/// Reads the text again, in the format that was found, so that asking for weights cannot change which graph it is.
graph::Vector<double> parse_weights(const Executor& executor, const Text& text, const Head& head,
                                    const GraphFile& file) {
  const Text again = text.quiet().with_weights();
  graph::EdgeList list;
  if (file.format == Format::Edges) {
    const Layout layout(again, head);
    const std::optional<std::size_t> column = choose_weights(again, layout);
    list = parse_edge_table(executor, again, layout, column).list;
    if (column && text.options().weight_column.empty() && layout.width > 3)
      text.note(nullptr, "the weights are in column " + std::to_string(*column + 1));
  } else if (text.options().weight_column.empty()) {
    list = parse_as(file.format, executor, again, head).list;
  } else {
    text.fail(nullptr, std::string("--weight-column is for the format edges, not ") + io::name(file.format) +
                           "; use --weighted");
  }
  if (list.weights.size() == 0) text.fail(nullptr, "the file gives its edges no weights");
  const auto are_same = [](const graph::Edge& x, const graph::Edge& y) { return x.from == y.from && x.to == y.to; };
  const auto& edges = file.list.edges;
  if (!std::equal(edges.data(), edges.data() + edges.size(), list.edges.data(), list.edges.data() + list.edges.size(),
                  are_same))
    text.fail(nullptr, "the weights cannot be matched with the edges; give every row the same columns and separator");
  return list.weights;
}

}  // namespace

GraphFile parse_graph(const Executor& executor, const Text& whole) {
  const io::ReadOptions& options = whole.options();
  check_options(options);
  const Text text = without_skipped_rows(whole);
  const Head head(text);
  GraphFile file = options.format == Format::Auto    ? guess_and_parse(executor, text, head)
                   : options.format == Format::Edges ? parse_edges(executor, text, head)
                                                     : parse_as(options.format, executor, text, head);
  if (options.names && file.list.names.empty() && file.list.vertices != 0)
    text.warn(nullptr, "--names has no effect, since this file numbers its vertices");
  if ((options.weighted || !options.weight_column.empty()) && file.list.edges.size() != 0) {
    file.list.weights = parse_weights(executor, text, head, file);
    file.has_weights = true;
  }
  return file;
}

bool starts_plain_edge_list(const Text& start) {
  const Head head(start);
  if (evident_format(start, head) || may_start_with_counts(head) || metis_likeness(start, head) >= 0.75 ||
      starts_as_metis(head))
    return false;
  const Layout layout(start, head);
  return layout.is_plain() && layout.width <= widest_edge && head.count_widths() <= 2 &&
         !advise_columns(start, layout) && !doubt_shape(make_executor(graph::Space(), 1), start, head, layout);
}

bool starts_plain_market(const Text& start, const MarketHeader& header) {
  const Numbers commented = commented_sizes(Head(start));
  return !header.is_array && (commented.empty() || header.rows >= commented[0]);
}

}  // namespace mspgemm::impl
