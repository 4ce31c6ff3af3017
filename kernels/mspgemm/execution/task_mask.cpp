#include <mspgemm/execution/task_mask.hpp>
#include <mspgemm/sparse/check.hpp>
#include <mspgemm/sparse/row_order.hpp>

namespace mspgemm::impl {

template <class I>
void TaskMask<I>::sort(Span rows) {
  if (are_sorted(mask_, rows)) return;
  first = mask_.row_map[rows.begin], entries = columns_, places = places_;
  order_rows(mask_, rows, columns_, places_, false);
}

template class TaskMask<Index32Offset32>;
template class TaskMask<Index32Offset64>;
template class TaskMask<Index64Offset64>;

}  // namespace mspgemm::impl
