#include "read_flags.hpp"

#include <algorithm>
#include <mspgemm/io/impl/cells.hpp>
#include <mspgemm/io/impl/columns.hpp>
#include <mspgemm/io/impl/fields.hpp>

namespace mspgemm::cli {
namespace {

void set_format(io::ReadOptions& options, const std::string& value) {
  const auto* const found = std::find(io::format_names.begin(), io::format_names.end(), impl::lower_case(value));
  if (found == io::format_names.end()) throw std::invalid_argument("'" + value + "' is not a format that can be read");
  options.format = static_cast<io::Format>(found - io::format_names.begin());
}

void set_columns(io::ReadOptions& options, const std::string& value) {
  options.columns = split_list(value);
  impl::check_columns(options.columns);
}

void set_skip_rows(io::ReadOptions& options, const std::string& value) {
  const auto rows = impl::parse_unsigned(value);
  if (!rows) throw std::invalid_argument("'" + value + "' is not a whole number from 0 on");
  options.skip_rows = *rows;
}

}  // namespace

const std::vector<ReadFlag>& read_flags() {
  static const std::vector<ReadFlag> flags = {
      {"--format", "auto|edges|mtx|metis|dimacs|adjlist|table|edge-rows", "The file's format (default auto)",
       set_format},
      {"--columns", "FROM,TO", "The columns of an edge's ends, by number or by heading", set_columns},
      {"--skip-rows", "N", "Rows to leave out at the top, not counting comments and empty lines", set_skip_rows},
      {"--names", nullptr, "Take all ids as text",
       [](io::ReadOptions& options, const std::string& /*value*/) { options.names = true; }},
      {"--skip-missing", nullptr, "Drop the rows of an edge list that lack an end: an empty one, NA, \\N or the like",
       [](io::ReadOptions& options, const std::string& /*value*/) { options.skip_missing = true; }},
      {"--member", "NAME", "The file to read from an archive",
       [](io::ReadOptions& options, const std::string& value) { options.member = value; }}};
  return flags;
}

std::vector<std::string> split_list(const std::string& list) {
  // The first cell keeps an item that starts with # from being a comment.
  const std::string row = "list," + list;
  impl::Cells cells(',');
  if (cells.read(row) == impl::Cells::Kind::BadQuote || cells.row().size() != row.size())
    throw std::invalid_argument("a quote or a line end is out of place in " + impl::excerpt(list));
  std::vector<std::string> items;
  for (std::size_t c = 1; c < cells.size(); ++c) items.emplace_back(cells[c]);
  return items;
}

}  // namespace mspgemm::cli
