#pragma once

#include <Tpetra_Distributor.hpp>
#include <map>
#include <mspgemm/tpetra/impl/exchange.hpp>
#include <mspgemm/tpetra/impl/rows.hpp>
#include <mspgemm/tpetra/options.hpp>

namespace mspgemm::impl {

/// The rows that a rank gets from the others, as a Tpetra Import or Export directs. Their patterns are sent once, and
/// after that only values.
template <class Map, class Value>
class ForeignRows {
 public:
  using Global = typename Map::global_ordinal_type;

  /// Its values are those of `values()` from `first` on.
  struct Row {
    Global id;
    std::size_t first;
    std::size_t size;
    const Global* columns;
  };

  /// Sends the patterns. The transfer's source map has the ids of the `own` rows. It is collective.
  template <class Transfer, class I>
  void fetch_patterns(const char* operand, const Transfer& transfer, const Pattern<I>& own, const Map& own_columns) {
    const auto comm = own_columns.getComm();
    Parcels<Global> patterns;
    Parcels<Sizes> sizes_out;
    Parcels<Sizes> sizes_in;
    on_all_ranks(*comm, [&] {
      check_complete(operand, transfer);
      pack(transfer, own, own_columns, patterns, sizes_out);
      for (const int rank : transfer.getDistributor().getProcsFrom()) sizes_in.add(rank, 1);
      sizes_in.allocate();
    });
    exchange(*comm, sizes_out, sizes_in);
    on_all_ranks(*comm, [&] {
      for (std::size_t n = 0; n < sizes_in.ranks.size(); ++n) {
        patterns_.add(sizes_in.ranks[n], sizes_in.items[n].ids);
        values_in_.add(sizes_in.ranks[n], sizes_in.items[n].values);
      }
      patterns_.allocate();
      values_in_.allocate();
    });
    exchange(*comm, patterns, patterns_);
    rows_ = (patterns_.items.size() - values_in_.items.size()) / 2;
  }

  /// Calls `visit(row)` for each row, by the rank that sent it.
  template <class Visit>
  void for_each(const Visit& visit) const {
    const std::vector<Global>& words = patterns_.items;
    for (std::size_t w = 0, first = 0; w < words.size();) {
      const Row row{words[w], first, static_cast<std::size_t>(words[w + 1]), words.data() + w + 2};
      visit(row);
      first += row.size;
      w += 2 + row.size;
    }
  }
  void forget_patterns() { patterns_ = {}; }

  /// Sends the values that the own rows have now, which `copy_own(entries, to)` gives as std::copy would. It is
  /// collective.
  template <class Copy>
  void fetch_values(const Teuchos::Comm<int>& comm, const Copy& copy_own) {
    Value* out = values_out_.items.data();
    for (const Span& row : sent_) out = copy_own(row, out);
    exchange(comm, values_out_, values_in_);
  }
  const Value* values() const { return values_in_.items.data(); }

  void add_traffic(tpetra::Traffic& traffic, std::size_t entry_bytes) const {
    traffic.imported_rows += rows_;
    traffic.imported_bytes += values_in_.items.size() * entry_bytes;
  }

 private:
  struct Sizes {
    std::size_t ids;
    std::size_t values;
  };

  /// A row goes as its id, its length and its columns.
  template <class Transfer, class I>
  void pack(const Transfer& transfer, const Pattern<I>& own, const Map& own_columns, Parcels<Global>& patterns,
            Parcels<Sizes>& sizes) {
    const auto rows = transfer.getExportLIDs();
    const auto ranks = transfer.getExportPIDs();
    std::map<int, std::vector<typename Map::local_ordinal_type>> rows_by_rank;
    for (std::ptrdiff_t e = 0; e < rows.size(); ++e) rows_by_rank[ranks[e]].push_back(rows[e]);
    const auto row_ids = transfer.getSourceMap()->getMyGlobalIndices();
    const auto column_ids = own_columns.getMyGlobalIndices();
    for (const auto& [rank, listed] : rows_by_rank) {
      std::size_t values = 0;
      for (const auto i : listed) {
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

  Parcels<Global> patterns_;
  std::size_t rows_ = 0;
  /// The entries that go into `values_out_`.
  std::vector<Span> sent_;
  Parcels<Value> values_out_;
  Parcels<Value> values_in_;
};

}  // namespace mspgemm::impl
