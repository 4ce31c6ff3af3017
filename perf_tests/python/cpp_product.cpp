// The C++ side of python/compare.py. For each line of input, "plus_times" or "plus_pair", it computes A .* (A·A) of a
// Matrix Market file once, and prints the seconds and the entries.

#include <chrono>
#include <iostream>
#include <mspgemm/io/read.hpp>
#include <mspgemm/masked_spgemm.hpp>

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard guard(argc, argv);
  if (argc != 2) return 2;
  using namespace mspgemm;
  const auto A = std::get<graph::Matrix<double>>(io::read_matrix(graph::Space(), argv[1]));
  for (std::string semiring; std::getline(std::cin, semiring);) {
    const auto start = std::chrono::steady_clock::now();
    const std::size_t entries =
        semiring == "plus_pair" ? masked_spgemm(A, A, A, PlusPair<std::int64_t>{}).nnz() : masked_spgemm(A, A, A).nnz();
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::cout << seconds.count() << ' ' << entries << std::endl;
  }
}
