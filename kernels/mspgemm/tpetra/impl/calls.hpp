#pragma once

// What the Tpetra calls share before they reach a DistributedProduct.

#include <mspgemm/tpetra/handle.hpp>
#include <mspgemm/tpetra/impl/distributed_product.hpp>
#include <mspgemm/tpetra/impl/operands.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Returns `run(product, options)`, with the handle's product if it has one of this type. `handle` may be null.
template <class Product, class Run>
auto with_distributed(tpetra::Handle* handle, const typename Product::Operands& operands, const tpetra::Options& given,
                      const Run& run) {
  if (handle == nullptr) {
    Product product(operands, given);
    return run(product, given);
  }
  tpetra::Options options;
  on_all_ranks(*operands.factors[0]->getComm(), [&] {
    options = with_call_options(handle->options(), given);
    if (options.count_dropped != handle->options().count_dropped)
      throw std::invalid_argument(
          "Options::count_dropped decides which rows are imported, so set it when the handle is made");
  });
  options.traffic = given.traffic != nullptr ? given.traffic : handle->options().traffic;
  std::shared_ptr<Product> product = kept_as<Product>(impl_state(*handle));
  if (product != nullptr) {
    product->check_unchanged(operands, options);
  } else {
    product = std::make_shared<Product>(operands, options);
    product->remember(operands, options);
  }
  auto result = run(*product, options);
  impl_state(*handle) = product;
  return result;
}

template <class Semiring, class Mask, class First, class... Others>
Teuchos::RCP<TpetraMatrixOf<First>> distributed_call(const char* label, tpetra::Handle* handle,
                                                     const Semiring& semiring, const tpetra::Options& options,
                                                     const Mask& M, const First& first, const Others&... others) {
  using Check = CheckTpetraTypes<Semiring, Mask, First, Others...>;
  using Matrix = TpetraMatrixOf<First>;
  if constexpr (Check::passes && Check::is_graph) {
    const auto& graph = unwrap(M);
    on_all_ranks(*graph.getComm(), [&] {
      if (!graph.isFillComplete()) reject_operand("M", "it is not fill-complete");
    });
    Matrix mask(Teuchos::rcpFromRef(graph));
    mask.fillComplete(graph.getDomainMap(), graph.getRangeMap());
    return distributed_call(label, handle, semiring, options, mask, first, others...);
  } else if constexpr (Check::passes) {
    const ProfilingRegion region(label);
    constexpr bool is_masked = !std::is_same_v<Mask, NoMask>;
    using Own = DistributedProduct<std::conditional_t<is_masked, Unwrapped<Mask>, Matrix>, Matrix,
                                   1 + sizeof...(Others), RowUse::Store>;
    // A handle must tell a product with a mask from one without.
    struct Unmasked : Own {
      using Own::Own;
    };
    typename Own::Operands operands{nullptr, {&unwrap(first), &unwrap(others)...}, is_transposed<First>};
    if constexpr (is_masked) operands.mask = &unwrap(M);
    return with_distributed<std::conditional_t<is_masked, Own, Unmasked>>(
        handle, operands, options, [&](Own& product, const tpetra::Options& own) {
          return product.template build<is_masked>(operands, semiring, own);
        });
  } else {
    return {};
  }
}

/// `how` is an Update, or the rule for alpha and beta.
template <class Semiring, class How, class Result, class First, class... Others>
void distributed_into(const char* label, tpetra::Handle* handle, const Semiring& semiring, const How& how,
                      const tpetra::Options& options, Result& C, const First& first, const Others&... others) {
  static_assert(!is_read_only<Result>, "mspgemm: C must not be const");
  if constexpr (CheckTpetraTypes<Semiring, NoMask, First, Others..., std::remove_const_t<Result>>::passes) {
    const ProfilingRegion region(label);
    using Matrix = TpetraMatrixOf<First>;
    using Own = DistributedProduct<Matrix, Matrix, 1 + sizeof...(Others), RowUse::Update>;
    const typename Own::Operands operands{&unwrap(C), {&unwrap(first), &unwrap(others)...}, is_transposed<First>};
    with_distributed<Own>(handle, operands, options, [&](Own& product, const tpetra::Options& own) {
      product.update(operands, const_cast<Matrix&>(*operands.mask), semiring, rule_for(semiring, how), own);
      return NoValue();
    });
  }
}

template <class Result>
Scaled<typename PlusTimesOf<Result>::value_type> scaled(const ScalarOf<Result>& alpha, const ScalarOf<Result>& beta) {
  return {alpha, beta};
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
