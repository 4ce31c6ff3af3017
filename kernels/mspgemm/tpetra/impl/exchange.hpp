#pragma once

#include <Teuchos_CommHelpers.hpp>
#include <algorithm>
#include <vector>

namespace mspgemm::impl {

/// What a rank sends to some others, or gets from them: `items[starts[n]]` to `items[starts[n + 1] - 1]` for
/// `ranks[n]`.
template <class T>
struct Parcels {
  std::vector<int> ranks;
  std::vector<std::size_t> starts{0};
  std::vector<T> items;

  void add(int rank, std::size_t size) {
    ranks.push_back(rank);
    starts.push_back(starts.back() + size);
  }
  void allocate() { items.resize(starts.back()); }
};

/// Sends `out`, and fills `in`, which must have the sizes that the other ranks send. It is on Teuchos's own messages,
/// since the calls of Tpetra's Distributor differ from version to version.
template <class T>
void exchange(const Teuchos::Comm<int>& comm, const Parcels<T>& out, Parcels<T>& in) {
  const auto for_each_message = [](auto& parcels, const auto& post) {
    constexpr std::size_t most = (std::size_t{1} << 30U) / sizeof(T);  // MPI counts bytes in an int.
    for (std::size_t n = 0; n < parcels.ranks.size(); ++n) {
      for (std::size_t first = parcels.starts[n]; first < parcels.starts[n + 1]; first += most)
        post(parcels.ranks[n], &parcels.items[first], std::min(most, parcels.starts[n + 1] - first) * sizeof(T));
    }
  };
  std::vector<Teuchos::RCP<Teuchos::CommRequest<int>>> requests;
  for_each_message(in, [&](int rank, T* items, std::size_t bytes) {
    requests.push_back(comm.ireceive(Teuchos::ArrayView<char>(reinterpret_cast<char*>(items), bytes), rank));
  });
  for_each_message(out, [&](int rank, const T* items, std::size_t bytes) {
    requests.push_back(comm.isend(Teuchos::ArrayView<const char>(reinterpret_cast<const char*>(items), bytes), rank));
  });
  if (!requests.empty()) comm.waitAll(Teuchos::arrayViewFromVector(requests));
}

}  // namespace mspgemm::impl
