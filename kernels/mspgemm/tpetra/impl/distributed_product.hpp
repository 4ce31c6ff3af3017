#pragma once

#include <mspgemm/calls/into_call.hpp>
#include <mspgemm/destinations/new_matrix.hpp>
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

/// Each rank's part of a product. It has A's rows of the result, or C's if `Use` is `Update`, and gathers what it lacks
/// of the operands. B's rows are gathered in the order of A's local columns, and get the numbers of the mask's columns.
///
/// C stays in place, and so does A if it has the same row map. What is gathered is numbered by ascending global id, so
/// that a new matrix has each sum in the order that one process would add it in. All members are collective.
template <class Mask, class Matrix, RowUse Use>
class DistributedProduct {
 public:
  DistributedProduct(const Mask& M, const Matrix& A, const Matrix& B, const Options& options) {
    const auto comm = A.getComm();
    const Executor executor = executor_for(options);
    check_operands(mask_name, M, A, B);
    const auto row_ids = (is_into ? M.getRowMap() : A.getRowMap())->getMyGlobalIndices();
    Wanted wanted;
    on_all_ranks(*comm, [&] { wanted.assign(row_ids.data(), row_ids.data() + row_ids.extent(0)); });
    if constexpr (!is_into) mask_.emplace("M", M, wanted);
    const bool is_complement = !is_into && options.mask == MaskMode::Complement;
    on_all_ranks(*comm, [&] {
      const OwnRows<Mask> own(M);
      for (std::size_t i = 0; i < wanted.size() && !is_complement; ++i) {
        if ((is_into ? own.length(i) : mask_->length(i)) == 0) wanted[i].reset();
      }
    });

    if (!is_into || !(static_cast<const void*>(&M) == &A || A.getRowMap()->isSameAs(*M.getRowMap())))
      a_.emplace("A", A, wanted);
    on_all_ranks(*comm, [&] {
      if (!a_) return void(wanted = columns_in_use(A, wanted));
      const std::vector<Global> inner = a_->columns(A);
      a_->number(executor, A, inner);
      wanted.assign(inner.begin(), inner.end());
    });

    b_.emplace("B", B, wanted);
    on_all_ranks(*comm, [&] {
      if constexpr (is_into) {
        const auto columns = M.getColMap();
        b_->number(executor, B, columns->getMyGlobalIndices().extent(0),
                   [&](Global id) { return columns->getLocalElement(id); });
      } else {
        columns_ = mask_->columns(M);
        for (const Global id : is_complement ? b_->columns(B) : std::vector<Global>()) columns_.push_back(id);
        sort_and_drop_repeats(columns_);
        mask_->number(executor, M, columns_);
        b_->number(executor, B, columns_);
      }
    });
  }

  /// Keeps what tells these operands from others, for `check_unchanged`. From here on, this rank keeps its plan too.
  void remember(const Mask& M, const Matrix& A, const Matrix& B, const Options& options) {
    on_all_ranks(*A.getComm(), [&] {
      signatures_ = sign(M, A, B, options);
      maps_ = maps_of(M, A, B);
    });
  }

  /// Throws on all ranks unless the operands have the maps and patterns of those that were remembered.
  void check_unchanged(const Mask& M, const Matrix& A, const Matrix& B, const Options& options) const {
    on_all_ranks(*A.getComm(), [&] {
      const std::array names = {"A", "B", mask_name};
      const std::array are_complete = {A.isFillComplete(), B.isFillComplete(), M.isFillComplete()};
      const Maps maps = maps_of(M, A, B);
      for (std::size_t n = 0; n < maps.size(); ++n) {
        if (!are_complete.at(n / 2)) reject_operand(names.at(n / 2), "it is not fill-complete");
        if (maps[n] != maps_[n] && !maps[n]->locallySameAs(*maps_[n]))
          reject_operand(names.at(n / 2),
                         "its pattern or its maps are not those that this handle was prepared for; use a new handle");
      }
      impl::check_unchanged(signatures_, sign(M, A, B, options), is_into ? "ABC" : "ABM", not_as_prepared);
    });
  }

  template <class Semiring>
  Teuchos::RCP<Matrix> build(const Matrix& A, const Matrix& B, const Semiring& semiring,
                             const tpetra::Options& options) {
    HostRows<Matrix> c;
    multiply(A, B, options, [&](auto&& keeper, const auto& a, const auto& b, const Options& own, const auto& agree) {
      const NewMatrix<typename Gathered::Local, Semiring> matrix;
      c = matrix_on<HostDeviceOf<Matrix>>(
          calls::compute(Space(), keeper, own, mask_->pattern(), a, b, semiring, matrix));
      agree();
    });
    const auto rows = pattern_of(c);
    const auto length = [&](std::size_t i) { return rows.row(i).size(); };
    return fill_rows(A, B.getDomainMap(), length, [&](std::size_t i, const auto& add) {
      for (std::size_t p = rows.row_map[i]; p < rows.row_map[i + 1]; ++p) add(columns_[rows.entries[p]], c.values(p));
    });
  }

  /// Changes C on all ranks or on none.
  template <class Semiring, class Rule>
  void update(const Matrix& A, const Matrix& B, Matrix& C, const Semiring& semiring, const Rule& rule,
              const tpetra::Options& options) {
    multiply(A, B, options, [&](auto&& keeper, const auto& a, const auto& b, const Options& own, const auto& agree) {
      const auto c = C.getLocalMatrixDevice();
      if (c.nnz() != 0 && !C.isStorageOptimized())
        reject_operand("C", "it was fill-completed with \"Optimize Storage\" off, and so holds its values twice");
      calls::multiply_into(Space(), keeper, a, b, c, semiring, rule, own, agree);
    });
    KeptNorm<Matrix>::forget(C, 0);
  }

 private:
  using Gathered = GatheredRows<Matrix>;
  using Wanted = typename Gathered::Wanted;
  using Global = typename Matrix::global_ordinal_type;
  using Space = typename Matrix::execution_space;
  /// The row map and the column map of A, of B and of the mask.
  using Maps = std::array<Teuchos::RCP<const typename Matrix::map_type>, 6>;
  static constexpr bool is_into = Use == RowUse::Update;
  static constexpr const char* mask_name = is_into ? "C" : "M";

  /// Fetches the values, and calls `local(keeper, a, b, options, agree)`, which must call `agree()` once.
  template <class Local>
  void multiply(const Matrix& A, const Matrix& B, const tpetra::Options& given, const Local& local) {
    if (a_) a_->exchange_values(A);
    b_->exchange_values(B);
    Options options = static_cast<const Options&>(given);
    options.inputs = Inputs::Check;  // A user's own graph may repeat an entry.
    if (options.workspace == nullptr) options.workspace = &workspace_;
    on_all_ranks_or_none(*A.getComm(), [&](const std::function<void()>& agree) {
      const Executor executor = host_executor<Matrix>(options.max_threads);
      const auto a = a_ ? a_->assemble(executor, A) : matrix_on<typename Matrix::device_type>(A.getLocalMatrixDevice());
      const auto& b = b_->assemble(executor, B);
      signatures_.empty() ? local(Afresh(), a, b, options, agree) : local(kept_, a, b, options, agree);
    });
    if (given.traffic != nullptr) {
      *given.traffic = {};
      const std::size_t entry_bytes = sizeof(typename Matrix::impl_scalar_type) + (is_first_ ? sizeof(Global) : 0);
      if (a_) a_->add_traffic(*given.traffic, entry_bytes);
      b_->add_traffic(*given.traffic, entry_bytes);
    }
    is_first_ = false;
  }

  /// It must not throw on one rank alone, so a bad count of threads is left for the product to refuse.
  static Executor executor_for(const Options& options) {
    return host_executor<Matrix>(std::max(options.max_threads, 0));
  }

  static Maps maps_of(const Mask& M, const Matrix& A, const Matrix& B) {
    return {A.getRowMap(), A.getColMap(), B.getRowMap(), B.getColMap(), M.getRowMap(), M.getColMap()};
  }

  static std::vector<Signature> sign(const Mask& M, const Matrix& A, const Matrix& B, const Options& options) {
    return signatures_of(Space(), options, A.getLocalMatrixDevice(), B.getLocalMatrixDevice(),
                         M.getLocalMatrixDevice());
  }

  /// The local columns that the wanted rows of A have.
  static Wanted columns_in_use(const Matrix& A, const Wanted& rows) {
    const auto rows_of_a = host_rows(A);
    const auto a = pattern_of(rows_of_a);
    const auto ids = A.getColMap()->getMyGlobalIndices();
    std::vector<char> is_used(a.columns);
    for (std::size_t i = 0; i < a.rows; ++i) {
      const Span row = rows[i] ? a.row(i) : Span{};
      for (std::size_t p = row.begin; p < row.end; ++p) is_used.at(a.entries[p]) = 1;
    }
    Wanted wanted(a.columns);
    for (std::size_t k = 0; k < a.columns; ++k) {
      if (is_used[k] != 0) wanted[k] = ids(k);
    }
    return wanted;
  }

  std::optional<GatheredRows<Mask>> mask_;
  std::optional<Gathered> a_;
  std::optional<Gathered> b_;
  /// The global id of each column of a new matrix.
  std::vector<Global> columns_;
  bool is_first_ = true;
  std::vector<Signature> signatures_;
  Maps maps_;
  Kept kept_;
  Workspace workspace_;
};

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
