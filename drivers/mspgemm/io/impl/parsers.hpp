#pragma once

// Each format has a file of its own, with the signs by which it is known. formats.cpp decides between them.

#include <mspgemm/io/impl/head.hpp>
#include <mspgemm/io/impl/market_header.hpp>
#include <mspgemm/io/read.hpp>
#include <optional>

namespace mspgemm::impl {

/// A text in any format.
io::GraphFile parse_graph(const Executor& executor, const Text& whole);
/// Whether the start of a text shows that it is a plain edge list, which would be read without a doubt.
bool starts_plain_edge_list(const Text& start);
/// The same for a Matrix Market file of coordinates.
bool starts_plain_market(const Text& start, const MarketHeader& header);

bool is_matrix_market(const Text& text);
io::AnyMatrix parse_matrix_market(const Executor& executor, const Text& text);
graph::EdgeList parse_matrix_market_edges(const Executor& executor, const Text& text);
/// The last comment that could be a square size line, if any.
Numbers commented_sizes(const Head& head);
/// None unless the size line has been made a comment, which leaves an edge list.
std::optional<io::GraphFile> parse_sizeless_market(const Executor& executor, const Text& text, const Head& head);

/// Skips a plain edge list's titles and headings, and returns the start of its first edge.
const char* skip_heading(const Text& text);
/// The edges on any lines of the body of a plain edge list. `tabs` is `Layout::count_tabs`.
io::GraphFile parse_edge_lines(const Executor& executor, const Text& text, const char* start, std::size_t tabs);
/// The same for a Matrix Market file of coordinates.
graph::EdgeList parse_market_lines(const Executor& executor, const Text& text, const MarketHeader& header);

/// The share of the rows that would be right under the first as a METIS header.
double metis_likeness(const Text& text, const Head& head);
/// Whether the rows agree with each other as only those of METIS do, though the last may be cut and the rest missing.
bool starts_as_metis(const Head& head);
io::GraphFile parse_metis(const Executor& executor, const Text& text, const Head& head);

bool is_dimacs(const Head& head);
io::GraphFile parse_dimacs(const Executor& executor, const Text& text, const Head& head);

/// Whether NetworkX's comments, or a colon after each vertex, say so.
bool is_marked_adjacency_list(const Head& head);
io::GraphFile parse_adjacency_list(const Executor& executor, const Text& text, const Head& head);

bool is_square_table(const Text& text, const Head& head);
io::GraphFile parse_square_table(const Executor& executor, const Text& text, const Head& head);

/// The length of the rows, if the text is two or three of one length, and the first two are ids; otherwise 0.
std::size_t edge_row_length(const Head& head);
io::GraphFile parse_edge_rows(const Executor& executor, const Text& text, const Head& head);

}  // namespace mspgemm::impl
