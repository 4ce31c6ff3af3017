#pragma once

// Signs that a list of edges was meant otherwise. Each function gives a message, with the flag for the other reading.

#include <mspgemm/io/impl/layout.hpp>
#include <optional>
#include <string>

namespace mspgemm::impl {

using Doubt = std::optional<std::string>;

/// Whether the first edge's row could count the rest, as far as the head shows.
bool may_start_with_counts(const Head& head);

/// For numeric ids.
Doubt doubt_counts(const Head& head, const Layout& layout, const graph::EdgeList& list);
Doubt doubt_first_numbers(const Layout& layout, const graph::EdgeList& list);
Doubt doubt_table(const Layout& layout);
Doubt doubt_adjacency(const Executor& executor, const Text& text, const Head& head);

/// For a list whose first column is not read.
Doubt doubt_last_row(const Text& text, const Layout& layout);

/// For names, where no reading is the plain one: a cause to refuse them; and a first row that may be a heading.
Doubt doubt_names(const Layout& layout);
Doubt doubt_first_names(const Layout& layout, const graph::EdgeList& list);

/// Whether every vertex of an adjacency list has a line.
bool is_closed(const graph::EdgeList& list);

}  // namespace mspgemm::impl
