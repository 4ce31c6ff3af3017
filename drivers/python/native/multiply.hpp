#pragma once

#include <mspgemm/graph/impl/jaccard.hpp>
#include <mspgemm/masked_spgemm.hpp>

#include "arrays.hpp"
#include "patterns.hpp"

namespace mspgemm::python {

/// Returns `call(handle)`, or `call()` if there is none.
template <class Call>
auto on_handle(const Product& product, const Call& call) {
  return product.handle != nullptr ? call(*product.handle) : call();
}

/// The calls of a solver, on two factors or on three.
template <class Semiring, class CMatrix, class... Factors>
Result solve(const Product& product, const CMatrix& C, const Factors&... factors) {
  using Value = typename Semiring::value_type;
  constexpr bool has_two = sizeof...(Factors) == 2;
  if (product.goal == Goal::Whole) {
    return hand_over_matrix(on_handle(product, [&](auto&... handle) {
      if constexpr (has_two) {
        return spgemm(handle..., factors..., Semiring{}, product.options);
      } else {
        return triple_product(handle..., factors..., Semiring{}, product.options);
      }
    }));
  }
  if (product.scales.size != 2) throw std::invalid_argument("a product into C needs alpha and beta");
  const Value* const scales = data_of<Value>(product.scales);
  const auto into = [&](auto&... all) {
    if constexpr (has_two) {
      masked_spgemm_into(all..., product.options);
    } else {
      triple_product_into(all..., product.options);
    }
  };
  on_handle(product, [&](auto&... handle) {
    if constexpr (std::is_same_v<Semiring, PlusTimes<Value>>) {
      into(handle..., scales[0], factors..., scales[1], C);
    } else {
      const Semiring semiring;
      const Update update = scales[1] != 0 ? Update::Accumulate : Update::Overwrite;
      into(handle..., factors..., C, semiring, update);
    }
  });
  return {};
}

template <class Semiring, class Index>
Result solve_indexed(const Product& product) {
  using Value = typename Semiring::value_type;
  if constexpr (std::is_same_v<Semiring, PlusTimes<Value>>) {
    if (product.has_blocks()) {
      const auto blocks = borrow_blocks<Value, Index>;
      const auto C = blocks(product.mask), A = blocks(product.a), B = blocks(product.b);
      if (product.goal == Goal::Matrix) return hand_over_matrix(masked_spgemm(C, A, B, product.options));
      return product.r ? solve<Semiring>(product, C, blocks(*product.r), A, B) : solve<Semiring>(product, C, A, B);
    }
  }
  const auto C = borrow<Value, Index>(product.mask), A = borrow<Value, Index>(product.a);
  const auto factor = borrow_factor<Value, Index>;
  return product.r ? solve<Semiring>(product, C, factor(*product.r, product.is_r_transposed), A,
                                     borrow<Value, Index>(product.b))
                   : solve<Semiring>(product, C, A, factor(product.b, product.is_b_transposed));
}

template <class T, class Stored = T>
Best<T> best_of(const Selection& selection) {
  Best<T> best{selection.count, {}, selection.smallest};
  best.progress = selection.progress;
  if (selection.threshold.size != 0) best.threshold = static_cast<T>(*data_of<Stored>(selection.threshold));
  return best;
}

template <class Semiring, class Mask, class Matrix, class BOperand>
Result keep_best(const Product& product, const Mask& M, const Matrix& A, const BOperand& B) {
  using Value = typename Semiring::value_type;
  const Selection& selection = product.selection;
  [[maybe_unused]] const auto keep = [&](const auto& best) {
    return hand_over_matrix(masked_spgemm_top(M, A, B, best, Semiring{}, product.options));
  };
  if constexpr (std::is_same_v<Semiring, PlusPair<Value>>) {
    if (selection.threshold.type == Type::Float64) {
      if (selection.row_sizes.size != static_cast<std::size_t>(M.numRows()) ||
          selection.column_sizes.size != static_cast<std::size_t>(M.numCols()))
        throw std::invalid_argument("there must be a size for each row and each column");
      return keep(best_of<double>(selection).scored_by(
          impl::Jaccard{data_of<double>(selection.row_sizes), data_of<double>(selection.column_sizes)}));
    }
  } else if constexpr (std::is_same_v<Semiring, PlusTimes<std::int64_t>>) {
    if (selection.is_unsigned) return keep(best_of<std::uint64_t, Value>(selection));
  }
  if constexpr (std::is_arithmetic_v<Value>) {
    return keep(best_of<Value>(selection));
  } else {
    throw std::invalid_argument("complex numbers have no order");
  }
}

template <class Semiring, class Index>
Result multiply(const Product& product) {
  using Value = typename Semiring::value_type;
  if constexpr (std::is_same_v<Semiring, PlusTimes<Value>> || std::is_same_v<Semiring, OrAnd<Truth>>) {
    if (product.goal == Goal::Into || product.goal == Goal::Whole || product.has_blocks())
      return solve_indexed<Semiring, Index>(product);
  }
  const auto M = borrow_mask<Value, Index>(product.mask);
  const auto A = borrow<Value, Index>(product.a);
  const auto B = borrow_factor<Value, Index>(product.b, product.is_b_transposed);
  const Options& options = product.options;
  switch (product.goal) {
    case Goal::Matrix: return hand_over_matrix(masked_spgemm(M, A, B, Semiring{}, options));
    case Goal::Sum: return {hand_over(std::vector<Value>{masked_spgemm_reduce(M, A, B, Semiring{}, options)})};
    case Goal::RowSums: return {hand_over(masked_spgemm_reduce_rows(M, A, B, Semiring{}, options))};
    case Goal::ColumnSums: return {hand_over(masked_spgemm_reduce_columns(M, A, B, Semiring{}, options))};
    case Goal::Best: return keep_best<Semiring>(product, M, A, B);
    default: throw std::invalid_argument("this product is over plus_times");
  }
}

template <template <class> class Semiring, class Index>
Multiply multiply_reals(Type type) {
  if (type == Type::Int64) return multiply<Semiring<std::int64_t>, Index>;
  if (type == Type::Float32) return multiply<Semiring<float>, Index>;
  return type == Type::Float64 ? multiply<Semiring<double>, Index> : nullptr;
}

}  // namespace mspgemm::python
