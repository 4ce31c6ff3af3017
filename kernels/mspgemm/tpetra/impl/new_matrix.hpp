#pragma once

#include <mspgemm/tpetra/impl/numbering.hpp>
#include <mspgemm/tpetra/impl/rows.hpp>
#include <tuple>

namespace mspgemm::impl {

/// Gives each entry the column `numbers[column]`, and sorts the rows that this leaves unsorted.
template <class Local, class Ordinal>
void renumber_columns(const Executor& executor, const Local& local, const std::vector<Ordinal>& numbers) {
  const auto pattern = pattern_of(local);
  executor.for_ranges("mspgemm::tpetra::finish", pattern.rows, row_grain, [&](std::size_t first, std::size_t last) {
    std::vector<std::pair<Ordinal, typename Local::value_type>> entries;
    for (std::size_t i = first; i < last; ++i) {
      const Span row = pattern.row(i);
      Ordinal* const columns = local.graph.entries.data() + row.begin;
      auto* const values = local.values.data() + row.begin;
      std::transform(columns, columns + row.size(), columns, [&](Ordinal j) { return numbers[j]; });
      if (std::is_sorted(columns, columns + row.size())) continue;
      entries.clear();
      for (std::size_t e = 0; e < row.size(); ++e) entries.emplace_back(columns[e], values[e]);
      std::sort(entries.begin(), entries.end(), [](const auto& x, const auto& y) { return x.first < y.first; });
      for (std::size_t e = 0; e < row.size(); ++e) std::tie(columns[e], values[e]) = entries[e];
    }
  });
}

/// A fill-complete matrix that takes over a rank's product. Its column map is the one that Tpetra would make: the
/// columns that the rank owns, in the domain's order, and then the others by owner and id. It is collective.
template <class Matrix, class Local, class Map = typename Matrix::map_type>
Teuchos::RCP<Matrix> distributed_matrix(const Executor& executor, const Local& product, const Numbering<Map>& columns,
                                        const Teuchos::RCP<const Map>& rows, const Teuchos::RCP<const Map>& domain,
                                        const Teuchos::RCP<const Map>& range) {
  using Global = typename Matrix::global_ordinal_type;
  using Ordinal = typename Matrix::local_ordinal_type;
  const auto comm = rows->getComm();
  HostRows<Matrix> local;
  // Each column that is used, after what it is sorted by: its owner or -1, and its id or its place in the domain.
  std::vector<std::tuple<int, Global, Ordinal>> order;
  std::vector<Global> ids;
  std::vector<int> owners;
  on_all_ranks(*comm, [&] {
    local = matrix_on<HostDeviceOf<Matrix>>(product);
    std::vector<char> is_used(columns.size());
    std::for_each_n(local.graph.entries.data(), local.nnz(), [flags = is_used.data()](Ordinal j) { flags[j] = 1; });
    for (std::size_t j = 0; j < is_used.size(); ++j) {
      if (is_used[j] == 0) continue;
      const Ordinal place = domain->getLocalElement(columns.id(j));
      order.emplace_back(place >= 0 ? -1 : 0, place >= 0 ? place : columns.id(j), static_cast<Ordinal>(j));
      if (place < 0) ids.push_back(columns.id(j));
    }
    owners.resize(ids.size());
  });
  domain->getRemoteIndexList(Teuchos::arrayViewFromVector(ids), Teuchos::arrayViewFromVector(owners));

  typename Matrix::local_matrix_device_type on_node;
  on_all_ranks(*comm, [&] {
    auto owner = owners.begin();
    for (auto& column : order) {
      if (std::get<0>(column) == 0) std::get<0>(column) = *owner++;
    }
    if (!std::is_sorted(order.begin(), order.end())) std::sort(order.begin(), order.end());
    std::vector<Ordinal> numbers(columns.size());
    ids.clear();
    for (const auto& column : order) {
      numbers[std::get<2>(column)] = static_cast<Ordinal>(ids.size());
      ids.push_back(columns.id(std::get<2>(column)));
    }
    renumber_columns(executor, local, numbers);
    on_node = matrix_on<typename Matrix::device_type>(widened(local, ids.size()));
  });
  return Teuchos::rcp(new Matrix(on_node, rows, map_of_ids(*domain, ids), domain, range));
}

}  // namespace mspgemm::impl
