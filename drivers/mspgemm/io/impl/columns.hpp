#pragma once

// Which columns of a list of edges have the ends, and whether another has weights.

#include <mspgemm/io/impl/layout.hpp>

namespace mspgemm::impl {

/// Throws std::invalid_argument unless they can be `ReadOptions::columns`.
void check_columns(const std::vector<std::string>& columns);

/// Whether `row` has one of those columns that are given by their heading.
bool has_any_heading(const Record& row, const std::vector<std::string>& columns);

/// Sets the ends from the options, or else from the layout's heading and sample.
void choose_ends(const Text& text, Layout& layout);

/// The column of weights: the one that the options give, or that has a heading for them, or else the first after the
/// ends. None if the rows end in NetworkX's dictionaries. Throws InputError if there is none, or several could be
/// meant.
std::optional<std::size_t> choose_weights(const Text& text, const Layout& layout);

/// Whether a further column has different positive numbers, which are not times.
bool shows_weights(const Layout& layout);

}  // namespace mspgemm::impl
