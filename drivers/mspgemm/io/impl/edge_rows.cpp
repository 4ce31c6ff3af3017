// One row of sources and one of targets, as PyTorch Geometric has them, and perhaps one of weights. Each may start with
// a label.

#include <mspgemm/io/impl/cells.hpp>
#include <mspgemm/io/impl/collector.hpp>
#include <mspgemm/io/impl/edge_weights.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/layout.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>

namespace mspgemm::impl {
namespace {

/// The rows below any titles, which have fewer cells than the last row, and no number after the first.
struct EdgeRows {
  explicit EdgeRows(const Head& head) : cells(3, Cells(choose_delimiter(head.rows))) {
    if (!head.is_whole || head.rows.size() < 2 || head.rows.size() > Head::most_titles) return;
    cells[0].read(head.rows.back());
    const std::size_t width = cells[0].filled();
    for (; titles + 2 < head.rows.size(); ++titles) {
      cells[0].read(head.rows[titles]);
      if (cells[0].filled() == width || is_numeral(cells[0][0])) break;
    }
    count = head.rows.size() - titles;
    for (std::size_t r = 0; r < count && r < cells.size(); ++r)
      has_bad_quote = cells[r].read(head.rows[titles + r]) == Cells::Kind::BadQuote || has_bad_quote;
    const bool are_numbered = is_numeral(cells[0][1]) && is_numeral(cells[1][1]);
    const bool are_words = !is_numeral(cells[0][0]) && !is_numeral(cells[1][0]);
    first = (are_numbered && are_words) || pair_of_headings(cells[0][0], cells[1][0]) == Pairing::Sure ? 1 : 0;
  }

  bool are_two_or_three() const { return count == 2 || count == 3; }

  std::vector<Cells> cells;
  std::size_t titles = 0;
  std::size_t count = 0;
  /// The cell after any label.
  std::size_t first = 0;
  bool has_bad_quote = false;
};

}  // namespace

std::size_t edge_row_length(const Head& head) {
  const EdgeRows rows(head);
  const std::size_t width = rows.cells[0].filled();
  if (!rows.are_two_or_three() || rows.cells[1].filled() != width || width <= rows.first) return 0;
  if (rows.count == 3 && rows.cells[2].filled() != width) return 0;
  for (std::size_t c = rows.first; c < width; ++c) {
    if (!parse_id(rows.cells[0][c]) || !parse_id(rows.cells[1][c])) return 0;
  }
  return width - rows.first;
}

io::GraphFile parse_edge_rows(const Executor& executor, const Text& text, const Head& head) {
  const EdgeRows rows(head);
  if (!rows.are_two_or_three())
    text.fail(nullptr, "the format edge-rows has a row of sources, one of targets, and at most one more");
  const std::string_view line = head.rows[rows.titles];
  for (const char* at = line.data(); at != text.end();) take_line(text, at);
  if (rows.has_bad_quote) text.fail(line.data(), "a quote is not closed on its line");
  const Cells& sources = rows.cells[0];
  const Cells& targets = rows.cells[1];
  const std::size_t width = sources.filled();
  if (targets.filled() != width) {
    text.fail(targets.row().data(), "there are " + std::to_string(width - rows.first) + " sources, but " +
                                        std::to_string(targets.filled() - rows.first) + " targets");
  }
  head.note_titles(text, rows.titles);
  std::size_t numerals = 0;
  for (std::size_t c = rows.first; c < width; ++c) numerals += is_numeral(sources[c]) ? 1 : 0;
  const bool has_names = text.options().names || 2 * numerals < width - rows.first;
  const auto read = [&](std::size_t /*piece*/, Collector& collector) {
    for (std::size_t c = rows.first; c < width; ++c)
      collector.add(has_names || !parse_id(sources[c]) ? line : targets.row(), sources[c], targets[c]);
    const Cells& weights = rows.cells[2];
    for (std::size_t c = rows.first; c < width && rows.count == 3 && text.reads_weights(); ++c)
      collector.weights.push_back(read_weight(text, weights.row(), weights[c], sources[c] == targets[c]));
  };
  return {collect_edges(executor, text, 1, has_names, read), io::Format::EdgeRows, rows.count == 3};
}

}  // namespace mspgemm::impl
