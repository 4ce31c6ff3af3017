#pragma once

#include <mspgemm/calls/triple_call.hpp>
#include <mspgemm/tpetra/impl/gathered_rows.hpp>
#include <mspgemm/tpetra/impl/new_matrix.hpp>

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

/// The operands of a distributed product of two or three factors. `mask` is C for a product into that, or null.
template <class Mask, class Matrix, std::size_t Count>
struct DistributedOperands {
  const Mask* mask;
  std::array<const Matrix*, Count> factors;
  /// Whether the first stands for its transpose.
  bool is_turned;
};

namespace MSPGEMM_IMPL_ISA {

/// Each rank's part of a product. It has the first factor's rows of the result, or C's if `Use` is `Update`. Of each
/// factor it gathers the rows that the columns of the one before refer to, so the local matrices fit together, and it
/// numbers the columns of the last as the mask's. All members are collective.
template <class Mask, class Matrix, std::size_t Count, RowUse Use>
class DistributedProduct {
 public:
  using Operands = DistributedOperands<Mask, Matrix, Count>;

  DistributedProduct(const Operands& given, const Options& options) : was_turned_(given.is_turned) {
    const Matrix& first = *given.factors.front();
    const auto comm = first.getComm();
    const Executor executor = executor_for(options);
    check_operands(given);
    const Numbering<Map> rows(is_into           ? given.mask->getRowMap()
                              : given.is_turned ? first.getDomainMap()
                                                : first.getRowMap());
    // Under a plain mask, an empty row of it needs nothing, and neither does a column that it lacks.
    const bool drops = given.mask != nullptr && (is_into ? !options.count_dropped : options.mask == MaskMode::Keep);
    Wanted wanted;
    on_all_ranks(*comm, [&] { wanted.assign(rows.size(), 1); });
    if (given.mask != nullptr) {
      columns_.back() = Numbering<Map>(given.mask->getColMap());
      if (!is_into) mask_.emplace("M", *given.mask, false, rows, wanted, executor);
      on_all_ranks(*comm, [&] {
        if (drops) wanted = mask_ ? mask_->filled_rows() : filled_rows(*given.mask);
        if (mask_) mask_->number(executor, columns_.back(), true);
      });
    }
    for (std::size_t n = 0; n < Count; ++n) {
      const bool is_last = n + 1 == Count;
      auto& factor = factors_[n].emplace(factor_name(Count, n), *given.factors[n], n == 0 && given.is_turned,
                                         n == 0 ? rows : columns_[n - 1], std::exchange(wanted, {}), executor);
      if (!is_last || given.mask == nullptr) columns_[n] = Numbering<Map>(factor.own_columns());
      on_all_ranks(*comm, [&] { wanted = factor.number(executor, columns_[n], !is_last || !drops); });
    }
  }

  /// Keeps what tells these operands from others, for `check_unchanged`. From here on, this rank keeps its plan too.
  void remember(const Operands& given, const Options& options) {
    on_all_ranks(*given.factors[0]->getComm(), [&] {
      for_each_operand(given,
                       [&](const char* /*name*/, const auto& matrix) { known_.push_back(identify(matrix, options)); });
    });
  }

  /// Throws on all ranks unless the operands have the maps and patterns of those that were remembered.
  void check_unchanged(const Operands& given, const Options& options) const {
    on_all_ranks(*given.factors[0]->getComm(), [&] {
      if (given.is_turned != was_turned_) reject_operand(factor_name(Count, 0), not_as_prepared);
      auto before = known_.begin();
      for_each_operand(given, [&](const char* name, const auto& matrix) {
        if (!matrix.isFillComplete()) reject_operand(name, "it is not fill-complete");
        const Identity now = identify(matrix, options);
        const auto is_same = [](const auto& x, const auto& y) { return x == y || x->locallySameAs(*y); };
        if (!std::equal(now.maps.begin(), now.maps.end(), before->maps.begin(), is_same))
          reject_operand(name,
                         "its pattern or its maps are not those that this handle was prepared for; use a new handle");
        if (now.signature != before++->signature) reject_operand(name, not_as_prepared);
      });
    });
  }

  /// With `IsMasked`, there must be a mask.
  template <bool IsMasked, class Semiring>
  Teuchos::RCP<Matrix> build(const Operands& given, const Semiring& semiring, const tpetra::Options& options) {
    Local c;
    multiply(given, options, [&](Kept* kept, const Locals& own, const Options& local, const auto& agree) {
      if constexpr (IsMasked) {
        c = calls::compute(Space(), kept, local, mask_->rows(*given.mask, columns_.back()), own[0], own[1], semiring,
                           NewMatrix<Local, Semiring>());
      } else if constexpr (Count == 2) {
        c = calls::repeated_product(Space(), kept, local, no_mask, own[0], own[1], semiring);
      } else {
        c = calls::repeated_triple(Space(), kept, local, own[0], own[1], own[2], semiring);
      }
      agree();
    });
    const Matrix& first = *given.factors.front();
    return distributed_matrix<Matrix>(
        executor_for(options), c, columns_.back(), given.is_turned ? first.getDomainMap() : first.getRowMap(),
        given.factors.back()->getDomainMap(), given.is_turned ? first.getDomainMap() : first.getRangeMap());
  }

  /// Changes C on all ranks or on none.
  template <class Semiring, class Rule>
  void update(const Operands& given, Matrix& C, const Semiring& semiring, const Rule& rule,
              const tpetra::Options& options) {
    multiply(given, options, [&](Kept* kept, const Locals& own, const Options& local, const auto& agree) {
      const Local c =
          widened(matrix_on<typename Matrix::device_type>(C.getLocalMatrixDevice()), columns_.back().size());
      if (c.nnz() != 0 && !C.isStorageOptimized())
        reject_operand("C", "it was fill-completed with \"Optimize Storage\" off, and so holds its values twice");
      if constexpr (Count == 2) {
        calls::multiply_into(Space(), kept, own[0], own[1], c, semiring, rule, local, agree);
      } else {
        calls::triple_into(Space(), kept, own[0], own[1], own[2], c, semiring, rule, local, agree);
      }
    });
    KeptNorm<Matrix>::forget(C, 0);
  }

 private:
  using Map = typename Matrix::map_type;
  using Gathered = GatheredRows<Matrix>;
  using Wanted = typename Gathered::Wanted;
  using Local = typename Gathered::Local;
  using Locals = std::array<Local, Count>;
  using Space = typename Matrix::execution_space;
  static constexpr bool is_into = Use == RowUse::Update;

  struct Identity {
    std::array<Teuchos::RCP<const Map>, 3> maps;
    Signature signature;
  };

  /// A domain map matters only where it gives the rows of a transpose.
  template <class Any>
  Identity identify(const Any& matrix, const Options& options) const {
    return {{matrix.getRowMap(), matrix.getColMap(), was_turned_ ? matrix.getDomainMap() : matrix.getRowMap()},
            calls::signatures_of(Space(), options, matrix.getLocalMatrixDevice()).front()};
  }

  template <class Visit>
  static void for_each_operand(const Operands& given, const Visit& visit) {
    for (std::size_t n = 0; n < Count; ++n) visit(factor_name(Count, n), *given.factors[n]);
    if (given.mask != nullptr) visit(is_into ? "C" : "M", *given.mask);
  }

  /// Throws on all ranks unless the product is defined.
  static void check_operands(const Operands& given) {
    std::vector<Sizes> sizes;
    for_each_operand(given, [&](const char* name, const auto& matrix) {
      sizes.push_back({name, checked_shape(name, matrix)});
    });
    if (given.is_turned) {
      std::swap(sizes[0].shape.rows, sizes[0].shape.columns);
      if (!given.factors[0]->getDomainMap()->isOneToOne())
        reject_operand(sizes[0].name,
                       "its domain map gives a column to more than one rank, so it cannot be transposed");
    }
    std::optional<Sizes> mask;
    if (given.mask != nullptr) mask = {is_into ? "C" : "the mask M", sizes.back().shape};
    sizes.resize(Count);
    check_factors(sizes, mask);
    if (Count == 2 || !is_into) return;
    const typename Matrix::import_type columns(given.factors.back()->getDomainMap(), given.mask->getColMap());
    on_all_ranks(*given.mask->getComm(), [&] { check_complete("C", columns); });
  }

  static Wanted filled_rows(const Mask& matrix) {
    const OwnRows<Mask> own(matrix);
    Wanted filled(own.rows());
    for (std::size_t i = 0; i < filled.size(); ++i) filled[i] = own.length(i) != 0 ? 1 : 0;
    return filled;
  }

  /// Fetches the values, and calls `local(kept, factors, options, agree)`, which must call `agree()` once.
  template <class Multiply>
  void multiply(const Operands& given, const tpetra::Options& wanted, const Multiply& local) {
    for (std::size_t n = 0; n < Count; ++n) factors_[n]->fetch_values(executor_for(wanted), *given.factors[n]);
    Options options = static_cast<const Options&>(wanted);
    options.inputs = Inputs::Check;  // A user's own graph may repeat an entry.
    if (options.workspace == nullptr) options.workspace = &workspace_;
    on_all_ranks_or_none(*given.factors[0]->getComm(), [&](const std::function<void()>& agree) {
      Locals own;
      for (std::size_t n = 0; n < Count; ++n) own[n] = factors_[n]->rows(*given.factors[n], columns_[n]);
      local(known_.empty() ? nullptr : &kept_, own, options, agree);
    });
    if (wanted.traffic != nullptr) {
      *wanted.traffic = {};
      const std::size_t id_bytes = is_first_ ? sizeof(typename Matrix::global_ordinal_type) : 0;
      for (const auto& factor : factors_)
        factor->add_traffic(*wanted.traffic, sizeof(typename Matrix::impl_scalar_type) + id_bytes);
    }
    is_first_ = false;
  }

  /// It must not throw on one rank alone, so a bad count of threads is left for the product to refuse.
  static Executor executor_for(const Options& options) {
    return host_executor<Matrix>(std::max(options.max_threads, 0));
  }

  std::optional<GatheredRows<Mask>> mask_;
  std::array<std::optional<Gathered>, Count> factors_;
  /// The columns of each factor.
  std::array<Numbering<Map>, Count> columns_;
  bool is_first_ = true;
  bool was_turned_;
  std::vector<Identity> known_;
  Kept kept_;
  Workspace workspace_;
};

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
