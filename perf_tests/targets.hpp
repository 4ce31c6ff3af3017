#pragma once

#include <array>

namespace mspgemm::perf {

/// One measurement that has a speed target.
struct Target {
  /// For `--only`, and in the printed table.
  const char* name;
  /// Its group in the CSV file. `--only` takes this too.
  const char* code;
  const char* title;
};

namespace target {

inline constexpr Target plus_pair{"plus-pair", "S1", "a product that counts"};
inline constexpr Target plus_times{"plus-times", "S2", "a product of doubles"};
inline constexpr Target corners{"corners", "S3", "doubles, under a very sparse or very dense mask, and on roads"};
inline constexpr Target triangles{"triangles", "S4", "the triangle count, without building C"};
inline constexpr Target truss{"truss", "S5", "the 5-truss, against the paper's loop on GraphBLAS"};
inline constexpr Target betweenness{"betweenness", "S6", "512 sources, against the paper's batches on GraphBLAS"};
inline constexpr Target brandes{"brandes", "S7", "the same betweenness, against plain Brandes"};
inline constexpr Target msa{"msa", "S8", "the paper's MSA in one phase, against saxpy"};
inline constexpr Target choice{"choice", "S9", "Auto, against the best of the paper's schemes"};
inline constexpr Target threads{"threads", "S10", "two threads, against one"};
inline constexpr Target files{"files", "S11", "a 200 MB edge list, against std::ifstream"};
inline constexpr Target haswell{"haswell", "S12", "plus-pair and plus-times, with the targets of the haswell build"};
inline constexpr Target into{"into", "S13", "a solver's product into its own matrix, against a plain loop"};
inline constexpr Target handle{"handle", "S14", "the same on a handle that expects many calls"};
inline constexpr Target row_sums{"row-sums", "S15", "the sums of C's rows, against our product and then a sum"};
inline constexpr Target truss_numbers{"numbers", "S16", "the truss number of every edge, against serial peeling"};
inline constexpr Target names{"names", "S17", "20 million edges between names, against std::ifstream and a map"};
inline constexpr Target series{"series", "S18", "all calls on a handle together, against the same calls without one"};
inline constexpr Target unsorted{"unsorted", "S19", "a solver's product with shuffled rows, against sorted ones"};

inline constexpr std::array all = {plus_pair, plus_times,    corners, triangles, truss,   betweenness, brandes,
                                   msa,       choice,        threads, files,     haswell, into,        handle,
                                   row_sums,  truss_numbers, names,   series,    unsorted};

}  // namespace target
}  // namespace mspgemm::perf
