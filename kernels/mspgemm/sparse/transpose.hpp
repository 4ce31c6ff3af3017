#pragma once

#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/executor.hpp>

namespace mspgemm::impl {

/// Values of any type, as bytes. `size` is 0 where there are none. Without `data`, each is its entry's offset.
struct RawValues {
  const void* data = nullptr;
  std::size_t size = 0;
};

template <class I>
struct Transpose : Structure<I> {
  Buffer values{};

  std::size_t bytes() const { return this->own_row_map.bytes() + this->own_entries.bytes() + values.bytes(); }
};

/// The transpose of a matrix. Its rows are sorted, whether or not the matrix's were.
template <class I>
Transpose<I> transpose(const Executor& executor, const Pattern<I>& pattern, RawValues values = {});

/// Only its row map.
template <class I>
Array<typename I::Offset> transposed_row_map(const Executor& executor, const Pattern<I>& pattern);

/// The transpose of a pattern, with its `sources` if it `needs_sources`.
template <class I>
Structure<I> transpose_with_sources(const Executor& executor, const Pattern<I>& pattern, bool needs_sources);

}  // namespace mspgemm::impl
