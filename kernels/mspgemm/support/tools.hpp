#pragma once

// What Kokkos Tools are told, in calls that compile without Kokkos's headers.

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace mspgemm::impl {

/// For host memory that Kokkos did not allocate.
void announce_allocation(const char* label, const void* data, std::size_t bytes);
void announce_release(const char* label, const void* data, std::size_t bytes);
void announce_task();

/// The base of what acts when it is made and when it ends, and so must not be copied.
struct Scoped {
  Scoped() = default;
  Scoped(const Scoped&) = delete;
  Scoped& operator=(const Scoped&) = delete;
};

/// While it lives, work is divided as for so many threads, and the tools get an event at the start of each task. Run on
/// one thread, that gives the task times from which a larger machine can be simulated.
struct PretendedThreads : Scoped {
  static inline std::atomic<int> current{0};
  explicit PretendedThreads(int threads) { current = threads; }
  ~PretendedThreads() { current = 0; }

  static void begin_task() {
    if (current.load(std::memory_order_relaxed) != 0) announce_task();
  }
};

/// While it lives, the tools see a kernel on the serial device: work that the calling thread does itself.
class SerialKernel : Scoped {
 public:
  explicit SerialKernel(const char* label);
  ~SerialKernel();

 private:
  std::uint64_t id_ = 0;
};

/// A region that lasts as long as this object. Kokkos has its own only from 4.1.
struct ProfilingRegion : Scoped {
  explicit ProfilingRegion(const char* label);
  ~ProfilingRegion();
};

}  // namespace mspgemm::impl
