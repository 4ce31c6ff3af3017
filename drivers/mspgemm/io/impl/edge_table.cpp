// A list of edges as a table: with one delimiter, quotes as in CSV, the ends in any two columns, and names or numbers.

#include <atomic>
#include <mspgemm/io/impl/collector.hpp>
#include <mspgemm/io/impl/edge_weights.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/layout.hpp>
#include <mspgemm/io/impl/lines.hpp>

namespace mspgemm::impl {
namespace {

/// Pieces of whole rows. Only a walk from the start can tell which line ends lie within quotes.
std::vector<const char*> cut_between_rows(const Text& text, const Layout& layout) {
  const std::vector<const char*> lines = cut_into_pieces(text, layout.start);
  std::vector<const char*> cuts{layout.start};
  Cells cells(layout.delimiter);
  for (const char* const next : lines) {
    const char* at = cuts.back();
    if (at >= next) continue;
    if (std::memchr(at, '"', next - at) == nullptr) at = next;
    while (at < next) cells.read(text, at);
    cuts.push_back(at);
  }
  return cuts;
}

/// A name with the delimiter in it, but without quotes, would shift the others.
void check_width(const Text& text, const Layout& layout, const Cells& cells) {
  const std::size_t width = std::max(layout.width, layout.has_heading_row ? layout.heading.size() : 0);
  for (std::size_t c = width; c < cells.size(); ++c) {
    if (cells[c].empty() || (width == 2 && is_numeral(cells[c]) && layout.delimiter != ' ')) continue;
    text.fail(cells.row().data(), "the row has " + std::to_string(cells.filled()) + " fields, but others have " +
                                      std::to_string(width) +
                                      "; put quotes around a name that holds the separator, "
                                      "or use --format adjlist if the line lists neighbours");
  }
}

/// A number with a comma in it, but without quotes, would be cut in two.
void check_commas(const Text& text, const Layout& layout, const Cells& cells) {
  const std::size_t width = std::max(layout.width, layout.heading.size());
  if (cells.filled() <= width) return;
  text.fail(cells.row().data(), "the row has " + std::to_string(cells.filled()) + " fields, but others have " +
                                    std::to_string(width) + ", so its weight may hold a comma");
}

}  // namespace

io::GraphFile parse_edge_table(const Executor& executor, const Text& text, const Layout& layout,
                               std::optional<std::size_t> weight_column) {
  const std::vector<const char*> cuts = cut_between_rows(text, layout);
  const std::string_view heading = layout.has_heading_row ? layout.skipped.back() : std::string_view();
  std::vector<std::string_view> marked(cuts.size() - 1);
  std::atomic<std::size_t> missing{0};
  // A name may well be NA or None, so it is taken for a missing one only if the options say so.
  const bool takes_marks = layout.has_names && (layout.is_own || !text.options().skip_missing);
  const std::string key = text.options().weight_column.empty() ? "weight" : text.options().weight_column;
  const auto read = [&](std::size_t p, Collector& collector) {
    Cells cells(layout.delimiter);
    for (const char* at = cuts[p]; at < cuts[p + 1];) {
      const Cells::Kind kind = cells.read(text, at);
      const std::string_view row = cells.row();
      if (kind == Cells::Kind::BadQuote)
        text.fail(row.data(), "a quote is not closed, or text follows it, in " + excerpt(row));
      if (!layout.is_row(kind, cells)) {
        if (kind == Cells::Kind::Marked && cells.filled() == layout.width && marked[p].empty()) marked[p] = row;
        continue;
      }
      const std::string_view from = cells[layout.from];
      const std::string_view to = cells[layout.to];
      if (takes_marks ? from.empty() || to.empty() : is_missing(from) || is_missing(to)) {
        if (!text.options().skip_missing) refuse_missing_end(text, row);
        ++missing;
        continue;
      }
      if (text.reads_weights()) {
        if (weight_column && layout.delimiter == ',') check_commas(text, layout, cells);
        const std::string_view field = weight_column ? cells[*weight_column] : dictionary_value(row, key);
        collector.weights.push_back(read_weight(text, row, field, from == to, layout.delimiter));
      }
      if (!layout.has_names) {
        collector.add(row, from, to);
        continue;
      }
      if (cells.size() > layout.width) check_width(text, layout, cells);
      if (row == heading) text.fail(row.data(), "the row repeats the heading, as where files were joined; remove it");
      if (!layout.is_own && (is_spreadsheet_error(from) || is_spreadsheet_error(to)))
        text.fail(row.data(),
                  excerpt(row) + " has a spreadsheet's error in place of a name; --skip-missing drops rows with #N/A");
      layout.is_own ? collector.add(row, without_guard(from), without_guard(to)) : collector.add(row, from, to);
    }
  };
  graph::EdgeList list = collect_edges(executor, text, cuts.size() - 1, layout.has_names, read);
  if (list.edges.extent(0) == 0) text.fail(nullptr, "the file has no edges");
  for (const std::string_view row : layout.skipped) text.note_skipped(row);
  const auto first = std::find_if(marked.begin(), marked.end(), [](std::string_view row) { return !row.empty(); });
  if (first != marked.end() && layout.has_names)
    text.warn(first->data(), excerpt(*first) + " was taken as a comment; with --names, it and its like are edges");
  for (const std::string_view mark : missing_marks) {
    if (layout.is_own || !list.names.find(mark)) continue;
    text.warn(nullptr,
              excerpt(mark) + " was taken for a vertex; if it stands for a missing end, --skip-missing drops its rows");
    break;
  }
  io::GraphFile file{list};
  file.missing = missing;
  return file;
}

}  // namespace mspgemm::impl
