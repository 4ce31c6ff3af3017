#pragma once

#include <cstddef>
#include <utility>

namespace mspgemm::impl {

template <class T, std::size_t Lanes>
struct VectorType {
#ifndef __NVCC__
  using Type [[gnu::vector_size(Lanes * sizeof(T))]] = T;
#else
  // nvcc refuses a vector in any template that a device could run, which includes parts of std::vector.
  struct alignas(Lanes * sizeof(T)) Type {
    T items[Lanes];

    void operator+=(const Type& other) {
      for (std::size_t l = 0; l < Lanes; ++l) items[l] += other.items[l];
    }
    friend Type operator*(Type x, const Type& y) {
      for (std::size_t l = 0; l < Lanes; ++l) x.items[l] *= y.items[l];
      return x;
    }
    friend Type operator*(Type x, T y) {
      for (T& item : x.items) item *= y;
      return x;
    }
  };
#endif
};
template <class T>
struct VectorType<T, 1> {
  using Type = T;
};

/// So many numbers, which `+=` and `*` take at once.
template <class T, std::size_t Lanes>
using VectorOf = typename VectorType<T, Lanes>::Type;

template <class Vector, class At, std::size_t... Lane>
[[gnu::always_inline]] inline void set_lanes(Vector& vector, const At& at, std::index_sequence<Lane...> /*lanes*/) {
  vector = Vector{at(Lane)...};
}

/// Gives each lane `at(lane)`. It is one store, since a vector that was stored lane by lane is slow to load.
template <std::size_t Lanes, class Vector, class At>
[[gnu::always_inline]] inline void set_lanes(Vector& vector, const At& at) {
  set_lanes(vector, at, std::make_index_sequence<Lanes>());
}

}  // namespace mspgemm::impl
