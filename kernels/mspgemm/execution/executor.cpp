#include <algorithm>
#include <atomic>
#include <exception>
#include <mspgemm/execution/executor.hpp>
#include <mspgemm/execution/kokkos_calls.hpp>
#include <mspgemm/memory/buffer.hpp>
#include <stdexcept>
#include <string>
#include <utility>

namespace mspgemm::impl {

Executor::Executor(int threads, int max_threads, Launcher launcher)
    : threads_(max_threads > 0 ? std::min(threads, max_threads) : threads), launcher_(std::move(launcher)) {
  if (max_threads < 0) {
    throw std::invalid_argument("Options::max_threads is " + std::to_string(max_threads) +
                                ", but must not be negative");
  }
}

void Executor::for_each(const char* label, std::size_t items, int workers,
                        const std::function<void(int, std::size_t)>& body) const {
  if (items == 0) return;
  workers = static_cast<int>(std::min<std::size_t>(std::min(workers, threads_), items));
  if (workers == 1) {
    const SerialKernel kernel(label);
    for (std::size_t item = 0; item < items; ++item) body(0, item);
    return;
  }
  // Kokkos's own dynamic schedule balances differently from version to version.
  std::atomic<std::size_t> next{0};
  std::atomic<bool> failed{false};
  std::exception_ptr failure;
  launcher_(label, workers, [&](int worker) {
    try {
      for (std::size_t item = next++; item < items && !failed; item = next++) body(worker, item);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

void Executor::for_each(const char* label, std::size_t items, const std::function<void(std::size_t)>& body) const {
  for_each(label, items, threads_, [&](int /*worker*/, std::size_t item) { body(item); });
}

void Executor::for_ranges(const char* label, std::size_t size, std::size_t grain,
                          const std::function<void(std::size_t, std::size_t)>& body) const {
  for_each(label, divide_up(size, grain), threads_,
           [&](int /*worker*/, std::size_t item) { body(item * grain, std::min(size, (item + 1) * grain)); });
}

}  // namespace mspgemm::impl
