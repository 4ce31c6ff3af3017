#pragma once

#include <mspgemm/sparse/input_matrix.hpp>
#include <mspgemm/tpetra/impl/foreign_rows.hpp>
#include <mspgemm/tpetra/impl/numbering.hpp>

namespace mspgemm::impl {

/// Rows of a distributed matrix or of its transpose, from whichever ranks have their entries, as one local matrix. If
/// that would be this rank's own rows as they are, nothing is copied.
template <class Matrix>
class GatheredRows {
 public:
  using Map = typename Matrix::map_type;
  using Local = MatrixOn<typename Matrix::device_type, HostRows<Matrix>>;
  /// A flag for each row or column.
  using Wanted = std::vector<char>;

  /// Fetches the patterns of the wanted `rows`. For a transpose, those must be all that a one-to-one map has. It is
  /// collective.
  GatheredRows(const char* operand, const Matrix& matrix, bool is_turned, const Numbering<Map>& rows, Wanted wanted,
               const Executor& executor)
      : own_columns_(is_turned ? matrix.getRowMap() : matrix.getColMap()), wanted_(std::move(wanted)) {
    const auto own_ids = is_turned ? matrix.getColMap() : matrix.getRowMap();
    std::vector<Global> absent;
    on_all_ranks(*matrix.getComm(), [&] {
      input_.emplace(executor, operand, on_host_ = host_rows(matrix));
      if (is_turned) input_->turn(executor, true);
      own_rows_.resize(rows.size());
      for (std::size_t k = 0; k < rows.size(); ++k) {
        own_rows_[k] = own_ids->getLocalElement(rows.id(k));
        if (!is_turned && own_rows_[k] < 0 && wanted_[k] != 0) absent.push_back(rows.id(k));
      }
    });
    if (is_turned) {
      foreign_.fetch_patterns(operand, typename Matrix::export_type(own_ids, rows.map()), own(), *own_columns_);
    } else {
      foreign_.fetch_patterns(operand, typename Matrix::import_type(own_ids, map_of_ids(*own_ids, absent)), own(),
                              *own_columns_);
    }
    on_all_ranks(*matrix.getComm(), [&] {
      foreign_.for_each([&](const ForeignRow& row) {
        pieces_.push_back({static_cast<std::size_t>(rows.find(row.id)), row});
      });
      std::stable_sort(pieces_.begin(), pieces_.end(), [](const Piece& x, const Piece& y) { return x.row < y.row; });
    });
  }

  /// The map in whose numbering this rank's own rows need no change.
  const Teuchos::RCP<const Map>& own_columns() const { return own_columns_; }

  /// Makes the local matrix, whose rows are sorted if they were. A column that has no number gets one if the
  /// numbering `grows`, and is otherwise dropped. Returns the columns that the wanted rows have. The other rows may
  /// keep their entries unless it `empties` them.
  Wanted number(const Executor& executor, Numbering<Map>& columns, bool grows, bool empties = false) {
    const Pattern<I> rows = own();
    const auto number_of = [&](Global id) { return grows ? columns.find_or_add(id) : columns.find(id); };
    Wanted is_used(rows.columns);
    bool is_in_place = pieces_.empty() && !is_turned() && own_rows_.size() == rows.rows;
    for (std::size_t k = 0; k < own_rows_.size() && is_in_place; ++k)
      is_in_place = own_rows_[k] == static_cast<Ordinal>(k) && (!empties || wanted_[k] != 0);
    const auto mark = [flags = is_used.data(), entries = rows.entries](std::size_t p) { flags[entries[p]] = 1; };
    for (std::size_t k = 0; k < own_rows_.size();) {
      const Span stretch = own_stretch({k, own_rows_.size()});
      if (stretch.size() != 0) unrolled(own_entries(stretch), mark);
      k = std::max(k + 1, stretch.end);
    }
    bool keeps_numbers = true;
    std::vector<Ordinal> numbers(rows.columns);
    for (std::size_t j = 0; j < numbers.size(); ++j) {
      const Global id = own_columns_->getGlobalElement(static_cast<Ordinal>(j));
      numbers[j] = is_used[j] != 0 ? number_of(id) : columns.find(id);
      keeps_numbers = keeps_numbers && numbers[j] == static_cast<Ordinal>(j);
    }
    std::vector<Ordinal> foreign_numbers;
    foreign_.for_each([&](const ForeignRow& row) {
      std::transform(row.columns, row.columns + row.size, std::back_inserter(foreign_numbers), number_of);
    });
    if (!is_in_place || !keeps_numbers) copy_patterns(executor, numbers, keeps_numbers, foreign_numbers);

    Wanted used(columns.size());
    for (std::size_t j = 0; j < numbers.size(); ++j) {
      if (is_used[j] != 0 && numbers[j] >= 0) used[numbers[j]] = 1;
    }
    for (const Ordinal j : foreign_numbers) {
      if (j >= 0) used[j] = 1;
    }
    own_entries_ = rows.size;
    sources_ = input_->structure.sources;
    input_.reset();
    on_host_ = {};
    own_rows_ = std::vector<Ordinal>();
    wanted_ = Wanted();
    pieces_ = std::vector<Piece>();
    foreign_.forget_patterns();
    return used;
  }

  /// Whether each row has an entry. This must come before `number`.
  Wanted filled_rows() const {
    Wanted filled(own_rows_.size());
    for (std::size_t k = 0; k < filled.size(); ++k) filled[k] = own_row(k).size() != 0 ? 1 : 0;
    for (const Piece& piece : pieces_) filled[piece.row] |= piece.foreign.size != 0 ? 1 : 0;
    return filled;
  }

  /// Gives the rows the values that the ranks have now. It is collective.
  void fetch_values(const Executor& executor, const Matrix& matrix) {
    decltype(on_host_.values) given;
    on_all_ranks(*matrix.getComm(),
                 [&] { given = view_on<HostDeviceOf<Matrix>>(matrix.getLocalMatrixDevice().values); });
    const auto copy_own = [own = given.data(), sources = sources_.data()](Span run, Value* to) {
      if (sources == nullptr) return std::copy_n(own + run.begin, run.size(), to);
      return std::transform(sources + run.begin, sources + run.end, to, [own](std::size_t p) { return own[p]; });
    };
    foreign_.fetch_values(*matrix.getComm(), copy_own);
    if (!copy_) return;
    executor.for_each("mspgemm::tpetra::gather", runs_.size(), [&](std::size_t chunk) {
      Value* to = copy_->values.data() + copy_->graph.row_map(chunk * chunk_rows);
      for (const Span& run : runs_[chunk]) {
        to = run.begin < own_entries_ ? copy_own(run, to)
                                      : std::copy_n(foreign_.values() + (run.begin - own_entries_), run.size(), to);
      }
    });
    if (on_node_.values.data() != copy_->values.data()) Kokkos::deep_copy(on_node_.values, copy_->values);
  }

  /// The rows on the Node, as wide as the numbering has grown.
  Local rows(const Matrix& matrix, const Numbering<Map>& columns) const {
    return widened(copy_ ? on_node_ : matrix_on<typename Matrix::device_type>(matrix.getLocalMatrixDevice()),
                   columns.size());
  }

  void add_traffic(tpetra::Traffic& traffic, std::size_t entry_bytes) const {
    foreign_.add_traffic(traffic, entry_bytes);
  }

 private:
  using Global = typename Matrix::global_ordinal_type;
  using Ordinal = typename Matrix::local_ordinal_type;
  using Value = typename Matrix::impl_scalar_type;
  using I = IndicesFor<HostRows<Matrix>>;
  using ForeignRow = typename ForeignRows<Map, Value>::Row;
  static constexpr std::size_t chunk_rows = 8 * row_grain;

  /// A whole row, or for a transpose one rank's part of it.
  struct Piece {
    std::size_t row;
    ForeignRow foreign;
  };

  const Pattern<I>& own() const { return input_->structure; }
  bool is_turned() const { return input_->is_turned(); }
  Span own_row(std::size_t k) const { return own_rows_[k] >= 0 && wanted_[k] != 0 ? own().row(own_rows_[k]) : Span{}; }

  /// The first of these rows, as far as they are wanted and follow each other among the own rows too.
  Span own_stretch(Span rows) const {
    if (rows.size() == 0 || own_rows_[rows.begin] < 0) return {};
    std::size_t k = rows.begin;
    for (Ordinal i = own_rows_[k]; k < rows.end && own_rows_[k] == i && wanted_[k] != 0; ++i) ++k;
    return {rows.begin, k};
  }
  Span own_entries(Span stretch) const { return {own_row(stretch.begin).begin, own_row(stretch.end - 1).end}; }

  /// The two tables give the new number of each own column, and of each foreign entry's.
  void copy_patterns(const Executor& executor, const std::vector<Ordinal>& numbers, bool keeps_numbers,
                     const std::vector<Ordinal>& foreign_numbers) {
    const Pattern<I> rows = own();
    const auto number_at = [=, &numbers, &foreign_numbers](std::size_t place) {
      return place < rows.size ? numbers[rows.entries[place]] : foreign_numbers[place - rows.size];
    };
    // Goes through the rows of each chunk. It calls `keep(stretch)` for rows that are consecutive own rows, unchanged.
    // For any other it calls `visit(k, places)`, with the places of its entries: own ones, then foreign.
    const auto for_each_row = [&](const auto& keep, const auto& visit) {
      executor.for_ranges(
          "mspgemm::tpetra::renumber", own_rows_.size(), chunk_rows, [&](std::size_t first, std::size_t last) {
            auto piece =
                std::partition_point(pieces_.begin(), pieces_.end(), [&](const Piece& x) { return x.row < first; });
            std::vector<Span> places(1);
            for (std::size_t k = first; k < last; ++k) {
              const std::size_t next_piece = piece != pieces_.end() ? std::min(piece->row, last) : last;
              if (const Span stretch = own_stretch({k, keeps_numbers ? next_piece : k}); stretch.size() != 0) {
                keep(stretch);
                k = stretch.end - 1;
                continue;
              }
              places.resize(1);
              places[0] = own_row(k);
              for (; piece != pieces_.end() && piece->row == k; ++piece)
                places.push_back(
                    {rows.size + piece->foreign.first, rows.size + piece->foreign.first + piece->foreign.size});
              visit(k, places);
            }
          });
    };
    const auto is_dropped = [](Ordinal j) { return j < 0; };
    const bool drops = std::any_of(numbers.begin(), numbers.end(), is_dropped) ||
                       std::any_of(foreign_numbers.begin(), foreign_numbers.end(), is_dropped);
    MatrixParts<HostRows<Matrix>> parts;
    parts.allocate_rows(own_rows_.size());
    const auto measure_stretch = [&](Span stretch) {
      const auto* const own = rows.row_map + own_rows_[stretch.begin];
      std::transform(own + 1, own + 1 + stretch.size(), own, &parts.row_map(stretch.begin + 1), std::minus<>());
    };
    for_each_row(measure_stretch, [&](std::size_t k, const std::vector<Span>& places) {
      std::size_t length = 0;
      for (const Span& span : places) {
        length += span.size();
        for (std::size_t p = span.begin; drops && p < span.end; ++p) length -= number_at(p) < 0 ? 1 : 0;
      }
      parts.row_map(k + 1) = length;
    });
    parts.allocate_entries(executor.accumulate_sizes(parts.row_map.data(), own_rows_.size()));
    parts.allocate_values(parts.entries.extent(0));

    runs_.resize(divide_up(own_rows_.size(), chunk_rows));
    const auto add_run = [&](std::size_t k, Span run) {
      if (run.size() == 0) return;
      std::vector<Span>& runs = runs_[k / chunk_rows];
      const bool follows = !runs.empty() && runs.back().end == run.begin && run.begin != rows.size;
      follows ? void(runs.back().end = run.end) : runs.push_back(run);
    };
    const auto copy_stretch = [&](Span stretch) {
      const Span run = own_entries(stretch);
      std::copy_n(rows.entries + run.begin, run.size(), parts.entries.data() + parts.row_map(stretch.begin));
      add_run(stretch.begin, run);
    };
    for_each_row(copy_stretch, [&](std::size_t k, const std::vector<Span>& places) {
      Ordinal* const begin = parts.entries.data() + parts.row_map(k);
      Ordinal* end = begin;
      std::size_t given = 0;
      for (const Span& span : places) {
        given += span.size();
        for (std::size_t p = span.begin; p < span.end; ++p) {
          if (const Ordinal j = number_at(p); j >= 0) *end++ = j;
        }
      }
      if (static_cast<std::size_t>(end - begin) == given && std::is_sorted(begin, end)) {
        for (const Span& span : places) add_run(k, span);
        return;
      }
      std::vector<std::pair<Ordinal, std::size_t>> row;
      row.reserve(given);
      for (const Span& span : places) {
        for (std::size_t p = span.begin; p < span.end; ++p) {
          if (number_at(p) >= 0) row.emplace_back(number_at(p), p);
        }
      }
      std::sort(row.begin(), row.end());
      for (std::size_t e = 0; e < row.size(); ++e)
        begin[e] = row[e].first, add_run(k, {row[e].second, row[e].second + 1});
    });
    on_node_ = matrix_on<typename Matrix::device_type>(copy_.emplace(parts.assemble(0)));
  }

  Teuchos::RCP<const Map> own_columns_;
  ForeignRows<Map, Value> foreign_;

  /// Until `number`: this rank's rows, transposed if need be; which of them each gathered row is; and the others' rows.
  HostRows<Matrix> on_host_;
  std::optional<InputMatrix<I>> input_;
  std::vector<Ordinal> own_rows_;
  Wanted wanted_;
  std::vector<Piece> pieces_;

  std::size_t own_entries_ = 0;
  /// For a transpose, where each own entry is in the matrix.
  Array<typename I::Offset> sources_;
  /// Unless the rows are in place: the rows on the host and on the Node, and for each chunk of them where its values
  /// are, counted through the own entries and then the foreign ones.
  std::optional<HostRows<Matrix>> copy_;
  Local on_node_;
  std::vector<std::vector<Span>> runs_;
};

}  // namespace mspgemm::impl
