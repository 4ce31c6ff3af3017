#pragma once

#include <mspgemm/reuse/handle_state.hpp>
#include <mspgemm/tpetra/impl/gathered_rows.hpp>

namespace mspgemm::impl {

/// Tpetra keeps a matrix's Frobenius norm until its fill is resumed, which costs more than the product.
template <class Matrix>
struct KeptNorm : Matrix {
  template <class Self = KeptNorm>
  static auto forget(Matrix& matrix, int /*preferred*/) -> decltype((matrix.*&Self::clearGlobalConstants)()) {
    (matrix.*&Self::clearGlobalConstants)();
  }
  static void forget(Matrix& /*matrix*/, ...) {}
};

namespace MSPGEMM_IMPL_ISA {

/// A product into C, computed where C has its rows. C stays in place, and so does A if it has the same row map. The
/// rows of B are gathered in the order of A's local columns, with the numbers of C's and without those that C lacks.
template <class Matrix>
class DistributedProduct {
 public:
  using Value = typename Matrix::impl_scalar_type;

  /// It is collective.
  DistributedProduct(const Matrix& A, const Matrix& B, const Matrix& C, const Options& options) {
    const auto comm = C.getComm();
    check_operands("C", C, A, B);
    const bool is_aligned = &A == &C || A.getRowMap()->isSameAs(*C.getRowMap());
    typename Gathered::Wanted wanted;
    if (!is_aligned) {
      on_all_ranks(*comm, [&] { wanted = rows_with_entries(C); });
      a_.emplace("A", A, wanted);
    }
    on_all_ranks(*comm, [&] { wanted = is_aligned ? columns_in_use(A, C) : number_gathered_columns(A, options); });
    b_.emplace("B", B, wanted);
    on_all_ranks(*comm, [&] {
      const auto columns = C.getColMap();
      b_->number(executor_for(options), B, columns->getMyGlobalIndices().extent(0),
                 [&](Global id) { return columns->getLocalElement(id); });
    });
  }

  /// Keeps what tells these operands from others, for `check_unchanged`. It is collective.
  void remember(const Matrix& A, const Matrix& B, const Matrix& C, const Options& options) {
    on_all_ranks(*C.getComm(), [&] {
      signatures_ = sign(A, B, C, options);
      for (const Matrix* matrix : {&A, &B, &C}) maps_.push_back({matrix->getRowMap(), matrix->getColMap()});
    });
  }

  /// Throws on all ranks unless the operands have the maps and patterns of those that were remembered.
  void check_unchanged(const Matrix& A, const Matrix& B, const Matrix& C, const Options& options) const {
    on_all_ranks(*C.getComm(), [&] {
      const std::array operands = {std::pair("A", &A), std::pair("B", &B), std::pair("C", &C)};
      for (std::size_t n = 0; n < operands.size(); ++n) {
        const auto [name, matrix] = operands[n];
        if (!matrix->isFillComplete()) reject_operand(name, "it is not fill-complete");
        if (!is_same(matrix->getRowMap(), maps_[n][0]) || !is_same(matrix->getColMap(), maps_[n][1]))
          reject_operand(name,
                         "its pattern or its maps are not those that this handle was prepared for; use a new handle");
      }
      impl::check_unchanged(signatures_, sign(A, B, C, options), "ABC", not_as_prepared);
    });
  }

  /// With `state`, this rank's plan is kept there. It is collective, and changes C on all ranks or on none.
  void run(const Value& alpha, const Matrix& A, const Matrix& B, const Value& beta, Matrix& C,
           const tpetra::Options& given, HandleState* state) {
    if (a_) a_->exchange_values(A);
    b_->exchange_values(B);
    Options options = static_cast<const Options&>(given);
    options.inputs = Inputs::Check;  // A user's own graph may repeat an entry.
    on_all_ranks_or_none(*C.getComm(), [&](const std::function<void()>& agree) {
      const auto c = C.getLocalMatrixDevice();
      if (c.nnz() != 0 && !C.isStorageOptimized())
        reject_operand("C", "it was fill-completed with \"Optimize Storage\" off, and so holds its values twice");
      const Executor executor = executor_for(options);
      const auto a = a_ ? a_->assemble(executor, A) : matrix_on<typename Matrix::device_type>(A.getLocalMatrixDevice());
      const auto& b = b_->assemble(executor, B);
      const Scaled<Value> rule{alpha, beta};
      if (state == nullptr) return multiply_into(Space(), a, b, c, PlusTimes<Value>{}, rule, options, agree);
      multiply_again(Space(), state->into, state->workspace, a, b, c, PlusTimes<Value>{}, rule, options, agree);
    });
    KeptNorm<Matrix>::forget(C, 0);
    if (given.traffic != nullptr) {
      *given.traffic = {};
      const std::size_t entry_bytes = sizeof(Value) + (is_first_ ? sizeof(Global) : 0);
      if (a_) a_->add_traffic(*given.traffic, entry_bytes);
      b_->add_traffic(*given.traffic, entry_bytes);
    }
    is_first_ = false;
  }

 private:
  using Gathered = GatheredRows<Matrix>;
  using Global = typename Matrix::global_ordinal_type;
  using Map = Teuchos::RCP<const typename Matrix::map_type>;
  using Space = typename Matrix::execution_space;

  static Executor executor_for(const Options& options) { return host_executor<Matrix>(options.max_threads); }
  static bool is_same(const Map& x, const Map& y) { return x == y || x->locallySameAs(*y); }

  static std::vector<Signature> sign(const Matrix& A, const Matrix& B, const Matrix& C, const Options& options) {
    return signatures_of(Space(), options, A.getLocalMatrixDevice(), B.getLocalMatrixDevice(),
                         C.getLocalMatrixDevice());
  }

  static typename Gathered::Wanted rows_with_entries(const Matrix& C) {
    const OwnRows<Matrix> c(C);
    const auto ids = C.getRowMap()->getMyGlobalIndices();
    typename Gathered::Wanted wanted(c.rows());
    for (std::size_t i = 0; i < c.rows(); ++i) {
      if (c.length(i) != 0) wanted[i] = ids(i);
    }
    return wanted;
  }

  /// The local columns of A, but for those that only rows with an empty row of C have.
  static typename Gathered::Wanted columns_in_use(const Matrix& A, const Matrix& C) {
    const auto rows_of_a = host_rows(A);
    const auto a = pattern_of(rows_of_a);
    const OwnRows<Matrix> c(C);
    const auto ids = A.getColMap()->getMyGlobalIndices();
    std::vector<char> is_used(a.columns);
    for (std::size_t i = 0; i < a.rows; ++i) {
      const Span row = c.length(i) != 0 ? a.row(i) : Span{};
      for (std::size_t p = row.begin; p < row.end; ++p) is_used.at(a.entries[p]) = 1;
    }
    typename Gathered::Wanted wanted(a.columns);
    for (std::size_t k = 0; k < a.columns; ++k) {
      if (is_used[k] != 0) wanted[k] = ids(k);
    }
    return wanted;
  }

  typename Gathered::Wanted number_gathered_columns(const Matrix& A, const Options& options) {
    const std::vector<Global> ids = a_->columns(A);
    a_->number(executor_for(options), A, ids.size(), [&](Global id) {
      return static_cast<typename Gathered::Ordinal>(first_at_least(ids.data(), {0, ids.size()}, id));
    });
    return {ids.begin(), ids.end()};
  }

  std::optional<Gathered> a_;
  std::optional<Gathered> b_;
  bool is_first_ = true;
  std::vector<Signature> signatures_;
  /// Each operand's row and column maps.
  std::vector<std::array<Map, 2>> maps_;
};

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
