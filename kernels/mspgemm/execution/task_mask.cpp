#include <algorithm>
#include <mspgemm/execution/task_mask.hpp>
#include <mspgemm/sparse/check.hpp>
#include <numeric>

namespace mspgemm::impl {

template <class I>
void TaskMask<I>::sort(Span rows) {
  const bool is_sorted = are_sorted(mask_, rows);
  first = is_sorted ? 0 : mask_.row_map[rows.begin];
  entries = is_sorted ? mask_.entries : columns_;
  places = is_sorted ? nullptr : places_;
  if (is_sorted) return;
  const auto* const given = mask_.entries;
  const std::size_t size = mask_.row_map[rows.end] - first;
  std::iota(places_, places_ + size, first);
  for (std::size_t i = rows.begin; i < rows.end; ++i) {
    std::sort(places_ + (mask_.row_map[i] - first), places_ + (mask_.row_map[i + 1] - first),
              [given](std::size_t p, std::size_t q) { return given[p] < given[q]; });
  }
  std::transform(places_, places_ + size, columns_, [given](std::size_t p) { return given[p]; });
}

template class TaskMask<Index32Offset32>;
template class TaskMask<Index32Offset64>;
template class TaskMask<Index64Offset64>;

}  // namespace mspgemm::impl
