#pragma once

#include <cstddef>

namespace mspgemm::impl {

/// Jaccard's coefficient of two sets, from the members that they have in common.
struct Jaccard {
  const double* row_sizes;
  const double* column_sizes;

  template <class Count>
  double operator()(Count common, std::size_t i, std::size_t j) const {
    return static_cast<double>(common) / (row_sizes[i] + column_sizes[j] - static_cast<double>(common));
  }
};

}  // namespace mspgemm::impl
