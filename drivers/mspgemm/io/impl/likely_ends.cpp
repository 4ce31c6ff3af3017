#include <algorithm>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/likely_ends.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/support/random.hpp>

namespace mspgemm::impl {
namespace {

constexpr std::size_t most_judged_columns = 12;

/// Rows from all over a text: every row, if they are few.
std::vector<Record> spread_sample(const Text& text, const Layout& layout) {
  constexpr std::size_t most_rows = 2000;
  // From the middle of such a text, there is no telling where a row starts.
  if (layout.has_line_ends_in_cells) return layout.sample;
  const std::size_t stride = (text.end() - layout.start) / most_rows;
  std::vector<Record> rows;
  Cells cells(layout.delimiter);
  for (const char* at = layout.start; at != text.end();) {
    const char* const next = at + std::min<std::size_t>(text.end() - at, stride);
    if (cells.read(take_row(text, at)) == Cells::Kind::Row) {
      Record& row = rows.emplace_back();
      for (std::size_t c = 0; c < std::min(layout.width, most_judged_columns); ++c) row.emplace_back(cells[c]);
    }
    if (at < next) take_line(text, at = next);
  }
  return rows;
}

struct Column {
  enum class Kind { Ids, Names, Other };

  Column(const std::vector<Record>& rows, std::size_t c) {
    std::size_t ids = 0;
    std::size_t names = 0;
    for (const Record& row : rows) {
      const std::string_view cell = cell_of(row, c);
      const auto id = parse_id(cell);
      keys.push_back(id ? *id : std::hash<std::string_view>()(cell));
      if (id) std::tie(least, most) = std::pair(std::min(least, *id), std::max(most, *id));
      ids += id || is_missing(cell) ? 1 : 0;
      names += !id && !is_missing(cell) && !is_numeral(cell) ? 1 : 0;
    }
    kind = 2 * names > rows.size()                         ? Kind::Names
           : 20 * ids >= 19 * rows.size() && least <= most ? Kind::Ids
                                                           : Kind::Other;
    values = keys;
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
  }

  bool has_no_repeats() const { return values.size() == keys.size(); }
  bool is_sorted() const {
    return std::is_sorted(keys.begin(), keys.end()) || std::is_sorted(keys.rbegin(), keys.rend());
  }

  /// Each row's id, or a hash of its text; and the different ones, in order.
  Numbers keys;
  Numbers values;
  Kind kind;
  std::uint64_t least = UINT64_MAX;
  std::uint64_t most = 0;
};

/// Two columns, taken as the ends of edges.
struct ColumnPair {
  ColumnPair(const Column& first, const Column& second) : x(first), y(second) {
    Numbers edges;
    for (std::size_t r = 0; r < rows; ++r) {
      loops += x.keys[r] == y.keys[r] ? 1 : 0;
      rises += x.keys[r] < y.keys[r] ? 1 : 0;
      edges.push_back(mix(mix(x.keys[r] + 1) + y.keys[r]));
    }
    flaws = loops + rows - count_distinct(edges);
  }

  bool is_of_one_kind() const { return x.kind == y.kind && x.kind != Column::Kind::Other; }

  std::size_t count_shared() const {
    return std::count_if(x.values.begin(), x.values.end(),
                         [&](std::uint64_t key) { return std::binary_search(y.values.begin(), y.values.end(), key); });
  }

  /// Whether both seem to draw on one set of vertices. Weights have a range of their own, or else equal an id now and
  /// then.
  bool is_alike() const {
    const std::size_t fewer = std::min(x.values.size(), y.values.size());
    if (!is_of_one_kind() || loops > rows / 500 || 4 * fewer < std::max(x.values.size(), y.values.size())) return false;
    if (x.kind == Column::Kind::Names) return count_shared() != 0;
    const auto width = [](std::uint64_t least, std::uint64_t most) {
      return static_cast<double>(most) - static_cast<double>(least) + 1;
    };
    const double overlap = width(std::max(x.least, y.least), std::min(x.most, y.most)) /
                           width(std::min(x.least, y.least), std::max(x.most, y.most));
    // Where each edge has its lesser end first, the two ranges are shifted against each other.
    return overlap >= (rises == rows ? 0.25 : 0.6);
  }

  const Column& x;
  const Column& y;
  std::size_t rows = x.keys.size();
  std::size_t loops = 0;
  std::size_t rises = 0;
  /// Loops, and edges that repeat.
  std::size_t flaws = 0;
};

class ColumnJudge {
 public:
  ColumnJudge(const Text& text, const Layout& layout) : layout_(layout) {
    const std::vector<Record> rows = spread_sample(text, layout);
    for (std::size_t c = 0; c < std::min(layout.width, most_judged_columns); ++c) columns_.emplace_back(rows, c);
  }

  std::optional<ColumnAdvice> advise() const {
    const auto other = likeliest_other();
    if (!other) return std::nullopt;
    const ColumnPair read(columns_[layout_.from], columns_[layout_.to]);
    const auto cause = suspicion(read, ColumnPair(columns_[other->from], columns_[other->to]), *other);
    if (!cause) return std::nullopt;
    const auto both = [](std::size_t from, std::size_t to, const char* between) {
      return std::to_string(from + 1) + between + std::to_string(to + 1);
    };
    return ColumnAdvice{"columns " + both(layout_.from, layout_.to, " and ") + " are taken for the ends, but " +
                            *cause + "; --columns " + both(other->from, other->to, ",") + " reads likelier ones",
                        read.is_of_one_kind()};
  }

 private:
  /// With fewer, any column may look like anything.
  static constexpr std::size_t least_rows = 8;

  std::string_view heading(std::size_t c) const { return cell_of(layout_.heading, c); }

  /// Whether the first rows have n, n + 1, n + 2 and so on.
  bool counts_up(std::size_t c) const {
    const auto breaks_count = [c](const Record& row, const Record& next) {
      const auto id = parse_id(cell_of(row, c));
      return !id || parse_id(cell_of(next, c)) != *id + 1;
    };
    const std::vector<Record>& rows = layout_.sample;
    return rows.size() > 2 && std::adjacent_find(rows.begin(), rows.end(), breaks_count) == rows.end();
  }

  bool is_headed_otherwise(std::size_t c) const {
    const bool numbers_rows = heads_row_numbers(heading(c)) && (counts_up(c) || columns_[c].is_sorted());
    return layout_.has_heading_row && !heading(c).empty() && (numbers_rows || heads_weights(heading(c)));
  }

  std::optional<Ends> likeliest_other() const {
    std::optional<Ends> best;
    int best_score = 0;
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      for (std::size_t d = c + 1; d < columns_.size(); ++d) {
        const bool is_read = std::minmax(layout_.from, layout_.to) == std::minmax(c, d);
        if (is_read || columns_[c].kind != columns_[d].kind || is_headed_otherwise(c) || is_headed_otherwise(d))
          continue;
        const ColumnPair pair(columns_[c], columns_[d]);
        if (!pair.is_of_one_kind() || 2 * pair.loops > pair.rows) continue;
        const Pairing pairing = pair_of_headings(heading(c), heading(d));
        const int score = 1 + (pairing != Pairing::None ? 16 : 0) + (counts_up(c) || counts_up(d) ? 0 : 8) +
                          (pair.x.has_no_repeats() ? 0 : 4) + (pair.is_alike() ? 2 : 0) + (pair.flaws == 0 ? 1 : 0);
        if (score > best_score) std::tie(best, best_score) = std::pair(Ends{c, d, pairing}, score);
      }
    }
    return best;
  }

  /// Whether the first column gives each edge a number of its own, as that of a path, a ring or a tree does by chance.
  bool numbers_edges(const ColumnPair& read, const ColumnPair& other) const {
    const auto start_alike = [this](const Record& row, const Record& next) {
      return cell_of(row, layout_.from) == cell_of(next, layout_.from);
    };
    const std::vector<Record>& first = layout_.sample;
    if (!read.x.has_no_repeats() || std::adjacent_find(first.begin(), first.end(), start_alike) != first.end())
      return false;
    Numbers steps(read.rows);
    std::transform(read.y.keys.begin(), read.y.keys.end(), read.x.keys.begin(), steps.begin(), std::minus<>());
    const bool is_tree =
        read.rises + read.loops == 0 && read.x.least == read.y.least + 1 && 10 * other.rises < 9 * read.rows;
    return count_distinct(steps) > 3 && !is_tree;
  }

  /// What speaks against the columns that are read, and for the `other` ones at `ends`.
  std::optional<std::string> suspicion(const ColumnPair& read, const ColumnPair& other, Ends ends) const {
    if (!read.is_of_one_kind()) return "they are neither both ids nor both names";
    for (const std::size_t c : {layout_.from, layout_.to}) {
      if (is_headed_otherwise(c) && (other.is_alike() || !read.is_alike() || counts_up(c)))
        return "one has the heading " + excerpt(heading(c));
    }
    if (2 * read.loops > read.rows && read.rows > 2) return "most rows have the same in both";
    if (read.x.kind == Column::Kind::Names) {
      return read.count_shared() == 0 && other.is_alike() ? std::optional("they have no name in common") : std::nullopt;
    }
    if (read.rows < least_rows) return std::nullopt;
    const bool leaves_first = ends.from != layout_.from && ends.to != layout_.from;
    // If each vertex were listed with one neighbour, that would be among them.
    const bool is_no_vertex = counts_up(layout_.from) && read.y.most > 2 * read.x.most + read.rows;
    if (leaves_first && (other.is_alike() || is_no_vertex) && numbers_edges(read, other))
      return "the first seems to number the edges";
    if (!other.is_alike()) return std::nullopt;
    const bool is_beyond =
        read.x.most / 2 > std::max(other.x.most, other.y.most) && (read.x.is_sorted() || read.x.least > other.x.most);
    const bool is_coarse =
        read.x.is_sorted() && read.x.most < other.x.most / 4 && read.rows >= 8 * other.y.values.size();
    if (leaves_first && (is_beyond || is_coarse) && read.x.values.size() > 2) return "the first seems to hold times";
    const auto has_few_values = [&](const Column& column) {
      return column.values.size() > 1 && 4 * column.values.size() <= other.x.values.size() && !column.is_sorted();
    };
    if (has_few_values(read.x) || has_few_values(read.y)) return "one has few values, as counts do";
    if (other.flaws == 0 && read.flaws > 1 && 10 * read.flaws > read.rows) return "they give many loops and repeats";
    return std::nullopt;
  }

  const Layout& layout_;
  std::vector<Column> columns_;
};

}  // namespace

std::optional<ColumnAdvice> advise_columns(const Text& text, const Layout& layout) {
  if (layout.width < 3 || layout.sample.empty() ||
      std::max(layout.from, layout.to) >= std::min(layout.width, most_judged_columns))
    return std::nullopt;
  return ColumnJudge(text, layout).advise();
}

}  // namespace mspgemm::impl
