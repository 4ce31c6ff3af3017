#pragma once

#include <mspgemm/no_mask.hpp>
#include <mspgemm/options.hpp>
#include <mspgemm/transposed.hpp>

namespace mspgemm::tpetra {

using mspgemm::no_mask;     // NOLINT(misc-unused-using-decls)
using mspgemm::transposed;  // NOLINT(misc-unused-using-decls)

/// What one rank took in from the others.
struct Traffic {
  std::size_t imported_rows = 0;
  /// A global id and a value for each entry of those rows; from a handle's second call on, only the value; in a
  /// triangle count, only the id.
  std::size_t imported_bytes = 0;
};

/// The options of each rank's own product, whose `inputs` are always checked. `Inputs::Trusted` only spares a
/// handle the hashing of the patterns.
struct Options : mspgemm::Options {
  Options() = default;
  Options(const mspgemm::Options& product) : mspgemm::Options(product) {}  // NOLINT(google-explicit-constructor)

  /// If set, is overwritten with this rank's traffic.
  Traffic* traffic = nullptr;
};

}  // namespace mspgemm::tpetra
