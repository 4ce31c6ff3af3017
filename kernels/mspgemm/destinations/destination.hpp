#pragma once

// A destination is what a call makes of the rows of C. It is a type with
//
//   static constexpr RowUse use;                                  what it needs of the rows
//   template <class Product> Result operator()(Product&) const;   runs the product, and returns the call's result
//
// A product of either path has `rows`, `columns`, `semiring` and `run(sink)`; execution/sink.hpp says what a sink is.
// That is enough for every mask, method and execution space, as row_sums.hpp shows. A destination that can do better on
// the tuned path gives a Receiver to `run_tasks`, and has a second overload, for a `general::Product`.

#include <mspgemm/execution/product.hpp>
#include <mspgemm/general/product.hpp>

namespace mspgemm::impl {

/// A View that holds a value for each row or column of a product.
template <class A, class Semiring>
using SumsLike = Kokkos::View<typename Semiring::value_type*, typename Stored<A>::device_type>;

}  // namespace mspgemm::impl
