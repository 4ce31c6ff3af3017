#include <algorithm>
#include <atomic>
#include <exception>
#include <mspgemm/options.hpp>
#include <mspgemm/support/bits.hpp>
#include <mspgemm/support/executor.hpp>
#include <mspgemm/support/kokkos_shims.hpp>

namespace mspgemm::impl {

template Executor make_executor(const Kokkos::DefaultHostExecutionSpace&, int);

Executor::Executor(int threads, int max_threads, Launcher launcher)
    : threads_(max_threads > 0 ? std::min(threads, max_threads) : threads), launcher_(std::move(launcher)) {
  check_option("max_threads", max_threads, max_threads >= 0, "not be negative");
  if (PretendedThreads::current != 0) threads_ = PretendedThreads::current;
}

std::uint64_t Executor::launch(Loop loop, const char* label, int count, const Functor& functor) const {
  if (count > 1) return launcher_(loop, label, count, functor);
  const SerialKernel kernel(label);
  std::uint64_t total = 0;
  functor(0, total, true);
  return total;
}

std::uint64_t Executor::share_out(Loop loop, const char* label, std::size_t size, std::size_t grain,
                                  const Share& body) const {
  const int shares = static_cast<int>(std::clamp<std::size_t>(size / grain, 1, threads_));
  return launch(loop, label, shares, [&](int share, std::uint64_t& total, bool is_final) {
    PretendedThreads::begin_task();
    body(size * share / shares, size * (share + 1) / shares, total, is_final);
  });
}

void Executor::for_each(const char* label, std::size_t items, int workers,
                        const std::function<void(int, std::size_t)>& body) const {
  if (items == 0) return;
  workers = static_cast<int>(std::min<std::size_t>(std::min(workers, threads_), items));
  // Kokkos's own dynamic schedule balances differently from version to version.
  std::atomic<std::size_t> next{0};
  std::atomic<bool> failed{false};
  std::exception_ptr failure;
  launch(Loop::For, label, workers, [&](int worker, std::uint64_t& /*total*/, bool /*is_final*/) {
    try {
      for (std::size_t item = next++; item < items && !failed; item = next++) {
        PretendedThreads::begin_task();
        body(worker, item);
      }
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
