#pragma once

// The masked product of row-distributed Tpetra matrices. This header brings in the product into a matrix too.

#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/tpetra/impl/rows.hpp>
#include <mspgemm/tpetra/masked_spgemm_into.hpp>
#include <mspgemm/tpetra/options.hpp>

namespace mspgemm::tpetra {

inline namespace MSPGEMM_IMPL_ISA {

/// C = M .* (A·B), fill-complete, with the row and range maps of A and the domain map of B. It is collective.
///
/// The operands must be fill-complete, and may be distributed differently. Each rank imports the rows of B that its
/// rows of A refer to, leaving out rows of A that the mask rules out whole. An error on one rank is thrown on all.
template <class Mask, class Matrix, class Semiring, class = typename Semiring::value_type>
Teuchos::RCP<Matrix> masked_spgemm(const Mask& M, const Matrix& A, const Matrix& B, const Semiring& semiring,
                                   const Options& options = {}) {
  using Rows = impl::OwnRows<Matrix>;
  using Global = typename Rows::Global;
  using Device = typename Matrix::device_type;
  using Host = impl::HostDeviceOf<Matrix>;
  using Local =
      KokkosSparse::CrsMatrix<typename Rows::Value, typename Matrix::local_ordinal_type, Host, void, std::size_t>;
  using LocalMask = impl::MatrixLike<Local, typename Mask::impl_scalar_type>;
  static_assert(std::is_same_v<typename Semiring::value_type, typename Rows::Value>,
                "mspgemm: the semiring's value_type must be the impl_scalar_type of A and B");
  const impl::ProfilingRegion region("mspgemm::tpetra::masked_spgemm");
  const auto comm = A.getComm();
  impl::check_operands("M", M, A, B);
  const auto aligned_mask = impl::with_row_map("M", M, A.getRowMap());
  // Operands that are one matrix, as in P .* (A·P) or a triangle count, are renumbered once.
  const bool m_is_a = static_cast<const void*>(aligned_mask.get()) == &A;
  const bool m_is_b = static_cast<const void*>(aligned_mask.get()) == &B;
  const bool a_is_b = &A == &B;

  const impl::OwnRows<Mask> mask(*aligned_mask);
  const Rows a(A);
  const Rows own_b(B);
  const auto b_map = B.getRowMap();
  const auto is_live = [&](std::size_t i) { return options.mask == MaskMode::Complement || mask.length(i) != 0; };
  std::vector<Global> inner;
  std::vector<Global> foreign;
  impl::on_all_ranks(*comm, [&] {
    a.list_columns(is_live, inner);
    impl::sort_and_drop_repeats(inner);
    std::copy_if(inner.begin(), inner.end(), std::back_inserter(foreign),
                 [&](Global id) { return !b_map->isNodeGlobalElement(id); });
  });
  const auto foreign_map = impl::map_of_ids(B, foreign);
  const auto imported = impl::import_rows("B", B, foreign_map);
  const Rows foreign_b(*imported);

  // Numbering by ascending global id keeps each sum in the order that one process would add it in.
  std::vector<Global> columns;
  Local C;
  impl::on_all_ranks(*comm, [&] {
    const auto every_row = [](std::size_t /*i*/) { return true; };
    const auto own_ids = b_map->getMyGlobalIndices();
    mask.list_columns(every_row, columns);
    if (!m_is_b) own_b.list_columns(every_row, columns);
    foreign_b.list_columns(every_row, columns);
    // A copy of B's rows needs all of them, and an A that is also M or B has one numbering for both of its roles.
    if (m_is_b || a_is_b) inner.insert(inner.end(), own_ids.data(), own_ids.data() + own_ids.extent(0));
    if (m_is_a || a_is_b) columns.insert(columns.end(), inner.begin(), inner.end());
    impl::sort_and_drop_repeats(columns);
    if (m_is_a || a_is_b) inner = columns;
    impl::sort_and_drop_repeats(inner);
    const auto row_of_m = [&](std::size_t i) { return impl::RowSource<impl::OwnRows<Mask>>{&mask, i}; };
    const auto row_of_a = [&](std::size_t i) { return impl::RowSource<Rows>{is_live(i) ? &a : nullptr, i}; };
    const auto row_of_b = [&](std::size_t k) -> impl::RowSource<Rows> {
      if (const auto i = b_map->getLocalElement(inner[k]); i >= 0) return {&own_b, static_cast<std::size_t>(i)};
      const auto i = foreign_map->getLocalElement(inner[k]);
      return {i >= 0 ? &foreign_b : nullptr, static_cast<std::size_t>(i)};
    };
    const auto in_b = [&](std::size_t i) { return impl::first_at_least(inner.data(), {0, inner.size()}, own_ids(i)); };
    const impl::Executor executor = impl::host_executor<Matrix>(options.max_threads);
    const auto b = impl::renumbered<Local>(executor, inner.size(), columns, row_of_b);
    const Local own_rows = m_is_b || a_is_b ? impl::copy_rows(executor, b, own_b.rows(), in_b) : Local();
    const auto left = a_is_b ? own_rows : impl::renumbered<Local>(executor, a.rows(), inner, row_of_a);
    const auto pattern = m_is_a || m_is_b
                             ? LocalMask("mspgemm::mask", b.numCols(), {}, (m_is_a ? left : own_rows).graph)
                             : impl::renumbered<LocalMask>(executor, mask.rows(), columns, row_of_m);
    // A user's own graph may repeat an entry.
    mspgemm::Options checked = static_cast<const mspgemm::Options&>(options);
    checked.inputs = Inputs::Check;
    C = impl::matrix_on<Host>(mspgemm::masked_spgemm(impl::matrix_on<Device>(pattern), impl::matrix_on<Device>(left),
                                                     impl::matrix_on<Device>(b), semiring, checked));
  });
  if (options.traffic != nullptr)
    *options.traffic = {foreign.size(), foreign_b.entries() * (sizeof(Global) + sizeof(typename Rows::Value))};
  const auto length = [&](std::size_t i) { return C.graph.row_map(i + 1) - C.graph.row_map(i); };
  return impl::fill_rows(A, B.getDomainMap(), length, [&](std::size_t i, const auto& add) {
    for (std::size_t p = C.graph.row_map(i); p < C.graph.row_map(i + 1); ++p)
      add(columns[C.graph.entries(p)], C.values(p));
  });
}

/// The same over plus-times.
template <class Mask, class Matrix>
Teuchos::RCP<Matrix> masked_spgemm(const Mask& M, const Matrix& A, const Matrix& B, const Options& options = {}) {
  return tpetra::masked_spgemm(M, A, B, PlusTimes<typename Matrix::impl_scalar_type>{}, options);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::tpetra
