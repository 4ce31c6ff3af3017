#include <initializer_list>
#include <limits>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/market_header.hpp>
#include <mspgemm/io/impl/parsers.hpp>

namespace mspgemm::impl {
namespace {

/// The words of the banner after its first, if the comments and titles at the top have one. `at` moves past it.
std::optional<std::string_view> find_banner(const Text& text, const char*& at) {
  const Text unlimited = text.with_line_limit(text.size());
  for (std::size_t titles = 0; at != text.end();) {
    std::string_view line = trim(take_line(unlimited, at));
    if (line.empty()) continue;
    if (is_digit(line[0]) || (!is_comment_mark(line[0]) && ++titles > Head::most_titles)) break;
    if (!is_comment_mark(line[0])) continue;
    line.remove_prefix(std::min(line.find_first_not_of('%'), line.size()));
    if (lower_case(take_word(line)) == "matrixmarket") return line;
  }
  return std::nullopt;
}

/// The place of the banner's next word among `words`.
int choose(const Text& text, std::string_view& rest, const char* what, std::initializer_list<const char*> words) {
  const char* const line = rest.data();
  const std::string word = lower_case(take_word(rest));
  const auto* found = std::find(words.begin(), words.end(), word);
  if (found != words.end()) return static_cast<int>(found - words.begin());
  std::string known;
  for (const char* other : words) known += (known.empty() ? "" : ", ") + std::string(other);
  text.fail(line, std::string("the banner's ") + what + " is " + (word.empty() ? "missing" : excerpt(word)) +
                      ", but must be one of: " + known);
}

void parse_sizes(const Text& text, std::string_view line, MarketHeader& header) {
  std::string_view rest = line;
  const auto rows = parse_unsigned(take_word(rest));
  const auto columns = parse_unsigned(take_word(rest));
  const auto entries = header.is_array ? std::optional<std::uint64_t>(0) : parse_unsigned(take_word(rest));
  rest = trim(rest);
  if (!rows || !columns || !entries || (!rest.empty() && rest[0] != '%')) {
    text.fail(line.data(), std::string("the size line must give ") +
                               (header.is_array ? "rows and columns" : "rows, columns and entries") + ", but is " +
                               excerpt(line));
  }
  const std::string shape = std::to_string(*rows) + "x" + std::to_string(*columns);
  if (std::max(*rows, *columns) > std::numeric_limits<graph::Vertex>::max()) {
    text.fail(line.data(), "the matrix is " + shape + ", but a dimension can be at most 2^31 - 1");
  }
  if (const std::size_t limit = most_rows(text.options(), text.size()); *rows > limit) {
    text.fail(line.data(), "the matrix is " + shape + ", over the limit of " + std::to_string(limit) +
                               " rows for a file of this size; --max-dimension raises it");
  }
  using Symmetry = MarketHeader::Symmetry;
  if (header.symmetry != Symmetry::General && *rows != *columns)
    text.fail(line.data(), "the matrix is " + shape + ", so it cannot be symmetric");
  header.rows = *rows;
  header.columns = *columns;
  header.entries = *entries;
  if (header.is_array) {
    const std::size_t triangle = *rows * (*rows + 1) / 2;
    header.entries = header.symmetry == Symmetry::General ? *rows * *columns
                                                          : triangle - (header.symmetry == Symmetry::Skew ? *rows : 0);
  }
}

}  // namespace

bool is_matrix_market(const Text& text) {
  const char* at = text.begin();
  return find_banner(text, at).has_value();
}

MarketHeader parse_market_header(const Text& text) {
  const char* at = text.begin();
  auto banner = find_banner(text, at);
  if (!banner) text.fail(text.begin(), "this is not a Matrix Market file: it has no %%MatrixMarket banner");
  MarketHeader header;
  choose(text, *banner, "object", {"matrix"});
  header.is_array = choose(text, *banner, "format", {"coordinate", "array"}) == 1;
  // Some writers say double for real, and SciPy has a word for integers without a sign.
  header.field = static_cast<MarketHeader::Field>(
      choose(text, *banner, "field", {"real", "integer", "complex", "pattern", "double", "unsigned-integer"}) % 4);
  header.symmetry = static_cast<MarketHeader::Symmetry>(
      choose(text, *banner, "symmetry", {"general", "symmetric", "skew-symmetric", "hermitian"}));
  if (header.is_array && header.field == MarketHeader::Field::Pattern)
    text.fail(banner->data(), "an array cannot be a pattern");

  while (at != text.end()) {
    const std::string_view line = trim(take_line(text, at));
    if (line.empty() || line[0] == '%' || line[0] == '#') continue;
    parse_sizes(text, line, header);
    header.size_line = line.data();
    header.body = at;
    return header;
  }
  text.fail(nullptr, "the file ends before its size line");
}

MarketHeader parse_graph_header(const Text& text) {
  const MarketHeader header = parse_market_header(text);
  if (header.rows == header.columns) return header;
  text.fail(header.size_line, "the matrix is " + std::to_string(header.rows) + "x" + std::to_string(header.columns) +
                                  ", but a graph needs a square one");
}

void check_entry_count(const Text& text, const MarketHeader& header, std::size_t entries) {
  if (entries == header.entries) return;
  text.fail(header.size_line, "the size line promises " + std::to_string(header.entries) +
                                  " entries, but the file has " + std::to_string(entries));
}

std::size_t most_rows(const io::ReadOptions& options, std::size_t file_bytes) {
  return options.max_dimension != 0 ? options.max_dimension : std::max(std::size_t{1} << 24U, file_bytes);
}

}  // namespace mspgemm::impl
