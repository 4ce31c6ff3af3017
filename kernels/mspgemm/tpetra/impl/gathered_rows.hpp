#pragma once

#include <Tpetra_Distributor.hpp>
#include <map>
#include <mspgemm/tpetra/impl/exchange.hpp>
#include <mspgemm/tpetra/impl/rows.hpp>
#include <mspgemm/tpetra/options.hpp>
#include <optional>

namespace mspgemm::impl {

/// Rows of a distributed matrix, from whichever ranks own them, as one local matrix. Their patterns are fetched and
/// numbered once, and after that only values move.
template <class Matrix>
class GatheredRows {
 public:
  using Global = typename Matrix::global_ordinal_type;
  using Device = typename Matrix::device_type;
  using Local = MatrixOn<Device, HostRows<Matrix>>;
  using Ordinal = typename Matrix::local_ordinal_type;
  /// The id of each row to gather. A row without one stays empty.
  using Wanted = std::vector<std::optional<Global>>;

  /// Fetches the patterns. It is collective.
  GatheredRows(const char* operand, const Matrix& matrix, const Wanted& wanted) {
    const auto comm = matrix.getComm();
    const auto row_map = matrix.getRowMap();
    std::vector<Global> foreign;
    on_all_ranks(*comm, [&] {
      own_ = host_rows(matrix);
      for (const auto& id : wanted) {
        if (id && !row_map->isNodeGlobalElement(*id)) foreign.push_back(*id);
      }
      sort_and_drop_repeats(foreign);
    });
    const typename Matrix::import_type importer(row_map, map_of_ids(matrix, foreign));
    Parcels<Global> patterns;
    Parcels<Sizes> sizes_out;
    Parcels<Sizes> sizes_in;
    on_all_ranks(*comm, [&] {
      check_complete(operand, importer);
      pack_patterns(matrix, importer, patterns, sizes_out);
      for (const int rank : importer.getDistributor().getProcsFrom()) sizes_in.add(rank, 1);
      sizes_in.allocate();
    });
    exchange(*comm, sizes_out, sizes_in);
    on_all_ranks(*comm, [&] {
      for (std::size_t n = 0; n < sizes_in.ranks.size(); ++n) {
        foreign_patterns_.add(sizes_in.ranks[n], sizes_in.items[n].ids);
        values_in_.add(sizes_in.ranks[n], sizes_in.items[n].values);
      }
      foreign_patterns_.allocate();
      values_in_.allocate();
    });
    exchange(*comm, patterns, foreign_patterns_);
    on_all_ranks(*comm, [&] { locate(matrix, wanted, foreign); });
  }

  /// These two must come before `number`.
  std::size_t length(std::size_t i) const { return sources_[i].size; }

  /// The columns that the rows have, sorted.
  std::vector<Global> columns(const Matrix& matrix) const {
    const auto own_ids = matrix.getColMap()->getMyGlobalIndices();
    std::vector<char> is_used(own_ids.extent(0));
    std::vector<Global> ids;
    for (const Source& row : sources_) {
      if (row.ids != nullptr) ids.insert(ids.end(), row.ids, row.ids + row.size);
      for (std::size_t e = 0; row.ids == nullptr && e < row.size; ++e) is_used[own_.graph.entries(row.first + e)] = 1;
    }
    for (std::size_t j = 0; j < is_used.size(); ++j) {
      if (is_used[j] != 0) ids.push_back(own_ids(j));
    }
    sort_and_drop_repeats(ids);
    return ids;
  }

  /// The same as the next, where a column becomes its place among the sorted `ids`.
  void number(const Executor& executor, const Matrix& matrix, const std::vector<Global>& ids) {
    number(executor, matrix, ids.size(), [&](Global id) {
      const std::size_t place = first_at_least(ids.data(), {0, ids.size()}, id);
      return place != ids.size() && ids[place] == id ? static_cast<Ordinal>(place) : Ordinal{-1};
    });
  }

  /// Makes the local matrix, with sorted rows. A column becomes `number_of(id)`, or is dropped if that is negative.
  template <class NumberOf>
  void number(const Executor& executor, const Matrix& matrix, std::size_t columns, const NumberOf& number_of) {
    const auto own = pattern_of(own_);
    const auto own_ids = matrix.getColMap()->getMyGlobalIndices();
    std::vector<Ordinal> own_numbers(own_ids.extent(0));
    std::transform(own_ids.data(), own_ids.data() + own_numbers.size(), own_numbers.begin(), number_of);
    const auto for_each_kept = [&](const Source& row, const auto& visit) {
      for (std::size_t e = 0; e < row.size; ++e) {
        const Ordinal j = row.ids != nullptr ? number_of(row.ids[e]) : own_numbers[own.entries[row.first + e]];
        if (j >= 0) visit(j, row.first + e);
      }
    };
    MatrixParts<HostRows<Matrix>> parts;
    parts.size_rows(executor, sources_.size(), [&](std::size_t i) {
      std::size_t length = 0;
      for_each_kept(sources_[i], [&](Ordinal /*j*/, std::size_t /*place*/) { ++length; });
      return length;
    });
    parts.allocate_values(parts.entries.extent(0));
    places_ = {"mspgemm::tpetra::places", parts.entries.extent(0)};
    executor.for_ranges(
        "mspgemm::tpetra::renumber", sources_.size(), row_grain, [&](std::size_t first, std::size_t last) {
          std::vector<std::pair<Ordinal, std::size_t>> row;
          for (std::size_t i = first, p = parts.row_map(first); i < last; ++i) {
            row.clear();
            for_each_kept(sources_[i], [&](Ordinal j, std::size_t place) { row.emplace_back(j, place); });
            std::sort(row.begin(), row.end());
            for (const auto& [j, place] : row) {
              parts.entries(p) = j;
              places_[p++] = place;
            }
          }
        });
    gathered_ = parts.assemble(columns);
    local_ = matrix_on<Device>(gathered_);
    own_ = {};
    sources_ = std::vector<Source>();
    foreign_patterns_ = {};
  }

  /// Fetches the values that the other ranks have now. It is collective.
  void exchange_values(const Matrix& matrix) {
    const auto own = own_values(matrix);
    auto out = values_out_.items.begin();
    for (const Span& row : sent_) out = std::copy_n(own.data() + row.begin, row.size(), out);
    exchange(*matrix.getComm(), values_out_, values_in_);
  }

  /// The rows, with this rank's values and those last exchanged.
  const Local& assemble(const Executor& executor, const Matrix& matrix) const {
    const auto own = own_values(matrix);
    const auto gather = [mine = own.data(), theirs = values_in_.items.data(), places = places_.data(),
                         values = gathered_.values.data(), size = own_entries_](std::size_t p) {
      values[p] = places[p] < size ? mine[places[p]] : theirs[places[p] - size];
    };
    executor.each("mspgemm::tpetra::gather", places_.size(), gather);
    if (local_.values.data() != gathered_.values.data()) Kokkos::deep_copy(local_.values, gathered_.values);
    return local_;
  }

  /// The rows, whose values must not be read.
  const Local& pattern() const { return local_; }

  void add_traffic(tpetra::Traffic& traffic, std::size_t entry_bytes) const {
    traffic.imported_rows += foreign_rows_;
    traffic.imported_bytes += values_in_.items.size() * entry_bytes;
  }

 private:
  using Value = typename Matrix::impl_scalar_type;

  struct Sizes {
    std::size_t ids;
    std::size_t values;
  };

  /// A row's values are those from `first` on, among this rank's own and then those that it gets.
  struct Source {
    std::size_t first = 0;
    std::size_t size = 0;
    /// Its columns, if it is another rank's.
    const Global* ids = nullptr;
  };

  static auto own_values(const Matrix& matrix) {
    return view_on<HostDeviceOf<Matrix>>(matrix.getLocalMatrixDevice().values);
  }

  /// A row goes as its id, its length and its columns.
  void pack_patterns(const Matrix& matrix, const typename Matrix::import_type& importer, Parcels<Global>& patterns,
                     Parcels<Sizes>& sizes) {
    const auto rows = importer.getExportLIDs();
    const auto ranks = importer.getExportPIDs();
    std::map<int, std::vector<Ordinal>> rows_by_rank;
    for (std::ptrdiff_t e = 0; e < rows.size(); ++e) rows_by_rank[ranks[e]].push_back(rows[e]);
    const auto own = pattern_of(own_);
    const auto row_ids = matrix.getRowMap()->getMyGlobalIndices();
    const auto column_ids = matrix.getColMap()->getMyGlobalIndices();
    for (const auto& [rank, listed] : rows_by_rank) {
      std::size_t values = 0;
      for (const Ordinal i : listed) {
        const Span row = sent_.emplace_back(own.row(i));
        patterns.items.insert(patterns.items.end(), {row_ids(i), static_cast<Global>(row.size())});
        for (std::size_t p = row.begin; p < row.end; ++p) patterns.items.push_back(column_ids(own.entries[p]));
        values += row.size();
      }
      patterns.add(rank, values + 2 * listed.size());
      values_out_.add(rank, values);
      sizes.add(rank, 1);
      sizes.items.push_back({values + 2 * listed.size(), values});
    }
    values_out_.allocate();
  }

  void locate(const Matrix& matrix, const Wanted& wanted, const std::vector<Global>& foreign) {
    const auto own = pattern_of(own_);
    const auto place_of = [&](Global id) { return first_at_least(foreign.data(), {0, foreign.size()}, id); };
    std::vector<Source> received(foreign.size());
    const std::vector<Global>& words = foreign_patterns_.items;
    for (std::size_t w = 0, first = own.size; w < words.size();) {
      const Source& row =
          received[place_of(words[w])] = {first, static_cast<std::size_t>(words[w + 1]), words.data() + w + 2};
      first += row.size;
      w += 2 + row.size;
    }
    const auto row_map = matrix.getRowMap();
    sources_.resize(wanted.size());
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (!wanted[i]) continue;
      const Ordinal row = row_map->getLocalElement(*wanted[i]);
      sources_[i] = row >= 0 ? Source{own.row(row).begin, own.row(row).size()} : received[place_of(*wanted[i])];
    }
    own_entries_ = own.size;
    foreign_rows_ = foreign.size();
  }

  /// Until `number`.
  HostRows<Matrix> own_;
  Parcels<Global> foreign_patterns_;
  std::vector<Source> sources_;

  std::size_t own_entries_ = 0;
  std::size_t foreign_rows_ = 0;
  /// The entries that go into `values_out_`.
  std::vector<Span> sent_;
  Parcels<Value> values_out_;
  Parcels<Value> values_in_;
  /// The rows on the host, and on the Node.
  HostRows<Matrix> gathered_;
  Local local_;
  /// Where each of their values is, counted as a Source does.
  Array<std::size_t> places_;
};

}  // namespace mspgemm::impl
