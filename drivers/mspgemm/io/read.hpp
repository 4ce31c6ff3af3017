#pragma once

// Readers for Matrix Market files and edge lists. The format, gzip and the encoding are told from the content.
// The path "-" is standard input.

#include <cstdint>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/io/read_options.hpp>
#include <string>
#include <variant>

namespace mspgemm::io {

/// The edges of an edge list, or of a square matrix. Throws InputError.
graph::EdgeList read_edges(const graph::Space& space, const std::string& path, const ReadOptions& options = {});

/// A matrix in the value type of its file. A pattern file gives doubles of 1.
using AnyMatrix =
    std::variant<graph::Matrix<std::int64_t>, graph::Matrix<double>, graph::Matrix<Kokkos::complex<double>>>;

/// A Matrix Market file, with its symmetry expanded and its rows sorted. A repeated entry stays repeated, for the
/// product's semiring to combine. Throws InputError.
AnyMatrix read_matrix(const graph::Space& space, const std::string& path, const ReadOptions& options = {});

}  // namespace mspgemm::io
