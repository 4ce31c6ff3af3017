#pragma once

// Whether other columns of a list look more like the ends of its edges than the two that are read.

#include <mspgemm/io/impl/layout.hpp>

namespace mspgemm::impl {

/// A message that gives the likelier columns by number. It judges by the cells of rows from all over the text.
struct ColumnAdvice {
  std::string message;
  /// Whether the columns that are read could be ends at all: both ids, or both names.
  bool is_readable = true;
};

std::optional<ColumnAdvice> advise_columns(const Text& text, const Layout& layout);

}  // namespace mspgemm::impl
