// The plain loop of python/race_places.py: a vectorised dot product for each entry of a pattern.

#include <cstdint>

namespace {

template <class T>
void dots(int rows, int inner, const int* row_map, const int* entries, const T* x, const T* y, T* values, int threads) {
#pragma omp parallel for schedule(dynamic, 256) num_threads(threads)
  for (int i = 0; i < rows; ++i) {
    const T* const left = x + std::int64_t{i} * inner;
    for (int p = row_map[i]; p < row_map[i + 1]; ++p) {
      const T* const right = y + std::int64_t{entries[p]} * inner;
      T sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int k = 0; k < inner; ++k) sum += left[k] * right[k];
      values[p] = sum;
    }
  }
}

}  // namespace

extern "C" void plain_dots(int rows, int inner, const int* row_map, const int* entries, const void* x, const void* y,
                           void* values, int item_bytes, int threads) {
  const auto run = [&](auto zero) {
    using T = decltype(zero);
    dots(rows, inner, row_map, entries, static_cast<const T*>(x), static_cast<const T*>(y), static_cast<T*>(values),
         threads);
  };
  item_bytes == 4 ? run(0.0F) : run(0.0);
}
