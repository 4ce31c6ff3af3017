// Adjacency lists: each line has a vertex, perhaps a colon, and its neighbours.

#include <mspgemm/io/impl/cells.hpp>
#include <mspgemm/io/impl/collector.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>

namespace mspgemm::impl {
namespace {

/// Where the colon after the first word is, if a blank or the line's end follows it.
std::size_t find_colon(std::string_view row) {
  const std::size_t colon = row.find(':');
  if (colon == std::string_view::npos) return colon;
  std::string_view before = row.substr(0, colon);
  const std::string_view vertex = take_field(before);
  const bool ends_word = colon + 1 == row.size() || is_blank(row[colon + 1]);
  const bool is_time = !ends_word && (!parse_id(vertex) || row.find(':', colon + 1) != std::string_view::npos);
  return !vertex.empty() && before.find_first_not_of(" \t") == std::string_view::npos && !is_time ? colon : row.npos;
}

bool has_colons(const Head& head) {
  const auto has_one = [](std::string_view row) { return find_colon(row) != std::string_view::npos; };
  const auto count = static_cast<std::size_t>(std::count_if(head.rows.begin(), head.rows.end(), has_one));
  return count != 0 && count + (head.rows.size() > 2 ? 1 : 0) >= head.rows.size();
}

bool is_mostly_names(const Head& head) {
  std::ptrdiff_t balance = 0;
  for (std::size_t r = head.rows.size() / 2; r < head.rows.size(); ++r) {
    std::string_view rest = head.rows[r];
    for (std::string_view field = take_field(rest); !field.empty(); field = take_field(rest))
      balance += is_numeral(field.substr(0, field.find(':'))) || field == ":" ? -1 : 1;
  }
  return balance > 0;
}

}  // namespace

bool is_marked_adjacency_list(const Head& head) {
  const auto is_time_stamp = [](std::string_view comment) { return starts_with(comment, "# GMT "); };
  return std::any_of(head.comments.begin(), head.comments.end(), is_time_stamp) ||
         (has_colons(head) && !is_mostly_names(head));
}

io::GraphFile parse_adjacency_list(const Executor& executor, const Text& text, const Head& head) {
  const bool has_names = text.options().names || is_mostly_names(head);
  const bool is_colon_form = has_colons(head);
  std::size_t titles = !has_names && !is_colon_form && !head.numbers.empty() ? head.titles : 0;
  if (is_colon_form && find_colon(head.rows[0]) == std::string_view::npos) titles = 1;
  for (const std::string_view row : head.rows) {
    if (!ends_with(trim(row), "}")) continue;
    text.fail(row.data(),
              "this is a multi-line adjacency list, or an edge list with attributes, and no adjacency list; "
              "convert the first with NetworkX's read_multiline_adjlist and write_edgelist");
  }
  head.note_titles(text, titles);
  const char delimiter = choose_delimiter(head.rows);
  const std::vector<const char*> cuts = cut_into_pieces(text, head.rows.at(titles).data());

  const auto read = [&](std::size_t p, Collector& collector) {
    Cells cells(delimiter);
    std::vector<std::string_view> ids;
    for (const char* at = cuts[p]; at < cuts[p + 1];) {
      const std::string_view line = take_line(text, at);
      if (is_empty_row(line)) continue;
      const std::size_t colon = is_colon_form ? find_colon(line) : std::string_view::npos;
      std::string_view rest = line.substr(colon + 1);
      ids.assign(colon != std::string_view::npos ? 1 : 0, trim(line.substr(0, colon)));
      if (has_names) {
        if (cells.read(rest) == Cells::Kind::BadQuote) text.fail(line.data(), "a quote is not closed on its line");
        for (std::size_t c = 0; c < cells.filled(); ++c) ids.push_back(cells[c]);
      } else {
        for (std::string_view field = take_field(rest); !field.empty(); field = take_field(rest)) ids.push_back(field);
      }
      if (ids.size() < 2) collector.add_vertex(line, ids.empty() ? "" : ids[0]);
      for (std::size_t n = 1; n < ids.size(); ++n) collector.add(line, ids[0], ids[n]);
    }
  };
  return {collect_edges(executor, text, cuts.size() - 1, has_names, read), io::Format::AdjacencyList};
}

}  // namespace mspgemm::impl
