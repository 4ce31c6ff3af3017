#pragma once

#include <Tpetra_RowMatrixTransposer.hpp>
#include <Tpetra_Vector.hpp>
#include <mspgemm/support/random.hpp>
#include <mspgemm/tpetra/impl/gathered_rows.hpp>
#include <mspgemm/tpetra/masked_spgemm.hpp>

namespace mspgemm::impl {

/// Each edge of the undirected simple graph of A, once, in the row of its end of lower degree. The rows of hubs, which
/// every rank needs, are then the shortest.
template <class Matrix>
Teuchos::RCP<Matrix> orient_toward_hubs(const Matrix& A) {
  using Global = typename Matrix::global_ordinal_type;
  using Scalar = typename Matrix::scalar_type;
  using Local = typename Matrix::local_ordinal_type;
  using Node = typename Matrix::node_type;
  const auto row_map = A.getRowMap();
  const auto transpose =
      Tpetra::RowMatrixTransposer<Scalar, Local, Global, Node>(Teuchos::rcpFromRef(A)).createTranspose();
  const auto reverse = with_row_map("A", *transpose, row_map);
  const std::array<OwnRows<Matrix>, 2> directions = {OwnRows<Matrix>(A), OwnRows<Matrix>(*reverse)};
  std::vector<Global> neighbours;
  const auto both_ways = [&](std::size_t i) { return directions[0].length(i) + directions[1].length(i); };
  const auto graph = fill_rows(A, both_ways, [&](std::size_t i, const auto& add) {
    neighbours.clear();
    for (const auto& rows : directions)
      rows.for_each(i, [&](Global id, const auto& /*value*/) { neighbours.push_back(id); });
    sort_and_drop_repeats(neighbours);
    for (const Global id : neighbours) {
      if (id != row_map->getGlobalElement(i)) add(id, Scalar(1));
    }
  });

  const OwnRows<Matrix> edges(*graph);
  const auto column_map = graph->getColMap();
  Tpetra::Vector<Scalar, Local, Global, Node> own_degrees(row_map);
  Tpetra::Vector<Scalar, Local, Global, Node> column_degrees(column_map);
  for (std::size_t i = 0; i < edges.rows(); ++i) own_degrees.replaceLocalValue(i, static_cast<Scalar>(edges.length(i)));
  column_degrees.doImport(own_degrees, typename Matrix::import_type(row_map, column_map), Tpetra::INSERT);
  const auto degrees = column_degrees.getData();
  const auto upward = [&](std::size_t i, const auto& add) {
    // A hash breaks ties, since the ids themselves would give most edges of a mesh to the first ranks.
    const std::pair own(static_cast<Scalar>(edges.length(i)), mix(row_map->getGlobalElement(i)));
    edges.for_each(i, [&](Global id, const auto& one) {
      if (own < std::pair(degrees[column_map->getLocalElement(id)], mix(id))) add(id, one);
    });
  };
  // Counted, since room for each vertex's whole degree would be twice what is needed.
  std::vector<std::size_t> lengths(edges.rows());
  for (std::size_t i = 0; i < edges.rows(); ++i) upward(i, [&](Global /*id*/, const auto& /*one*/) { ++lengths[i]; });
  const auto length = [&](std::size_t i) { return lengths[i]; };
  return fill_rows(A, length, upward);
}

}  // namespace mspgemm::impl

namespace mspgemm::tpetra {
inline namespace MSPGEMM_IMPL_ISA {

/// The triangles of the undirected simple graph of a square, fill-complete matrix's pattern, as sum(L .* (L·L)).
/// It is collective, and every rank gets the total.
template <class Matrix>
std::int64_t count_triangles(const Matrix& A, Options options = {}) {
  static_assert(std::is_same_v<typename Matrix::scalar_type, double>,
                "mspgemm: count_triangles takes a matrix of doubles");
  const impl::ProfilingRegion region("mspgemm::tpetra::count_triangles");
  impl::check_square("A", impl::checked_shape("A", A));
  const auto L = impl::orient_toward_hubs(A);
  options.mask = MaskMode::Keep;
  options.inputs = Inputs::Check;
  // The rows that a rank refers to can be most of L, so it takes them a part at a time. It needs only their patterns.
  constexpr int most_rounds = 8;
  const auto comm = A.getComm();
  const auto rounds = static_cast<std::uint64_t>(std::min(comm->getSize(), most_rounds));
  impl::Numbering columns(L->getColMap());
  const impl::Executor executor = impl::host_executor<Matrix>(std::max(options.max_threads, 0));
  const auto local = L->getLocalMatrixDevice();
  const typename Matrix::execution_space space;
  Traffic traffic;
  Report report;
  long long own = 0;
  for (std::uint64_t round = 0; round < rounds; ++round) {
    typename impl::GatheredRows<Matrix>::Wanted wanted;
    impl::on_all_ranks(*comm, [&] { wanted.resize(columns.size()); });
    for (std::size_t k = 0; k < wanted.size(); ++k)
      wanted[k] = impl::random_bits(rounds, columns.id(k)) % rounds == round;
    impl::GatheredRows<Matrix> rows("A", *L, false, columns, std::move(wanted), executor);
    rows.add_traffic(traffic, sizeof(columns.id(0)));
    impl::on_all_ranks(*comm, [&] {
      rows.number(executor, columns, false, true);
      own +=
          mspgemm::masked_spgemm_reduce(space, local, local, rows.rows(*L, columns), PlusPair<std::int64_t>{}, options);
      if (options.report != nullptr) report.merge(*options.report);
    });
  }
  if (options.report != nullptr) *options.report = report;
  if (options.traffic != nullptr) *options.traffic = traffic;
  long long total = 0;
  Teuchos::reduceAll(*comm, Teuchos::REDUCE_SUM, own, Teuchos::outArg(total));
  return total;
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::tpetra
