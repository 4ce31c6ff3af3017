#pragma once

#include <Kokkos_Core.hpp>
#include <cstdint>
#include <functional>
#include <set>
#include <stdexcept>
#include <string>

namespace mspgemm::test {

/// Listens to Kokkos as a profiling tool does, while it lives.
class Listener {
 public:
  struct Heard {
    std::set<std::string> kernels, regions, allocations;
    /// The kernels that were launched on threads, and not done by the caller itself.
    std::set<std::string> threaded_kernels;
    /// If set, is told the label of each allocation as it happens.
    std::function<void(const std::string&)> on_allocation;
    int open_regions = 0;
    std::int64_t live_bytes = 0;
    std::int64_t peak_bytes = 0;
  };
  static inline Heard* heard = nullptr;

  Listener() {
    namespace tools = Kokkos::Tools::Experimental;
    heard = &own_;
    tools::set_begin_parallel_for_callback([](const char* label, std::uint32_t device, std::uint64_t* /*id*/) {
      heard->kernels.insert(label);
      if (device != 0) heard->threaded_kernels.insert(label);
    });
    tools::set_push_region_callback([](const char* label) {
      heard->regions.insert(label);
      ++heard->open_regions;
    });
    tools::set_pop_region_callback([] { --heard->open_regions; });
    tools::set_allocate_data_callback(
        [](Kokkos::Tools::SpaceHandle /*space*/, const char* label, const void* /*data*/, std::uint64_t bytes) {
          // Kokkos's own team scratch is allocated once and kept.
          if (is_kokkos(label)) return;
          heard->allocations.insert(label);
          if (heard->on_allocation) heard->on_allocation(label);
          heard->peak_bytes = std::max(heard->peak_bytes, heard->live_bytes += static_cast<std::int64_t>(bytes));
        });
    tools::set_deallocate_data_callback(
        [](Kokkos::Tools::SpaceHandle /*space*/, const char* label, const void* /*data*/, std::uint64_t bytes) {
          if (!is_kokkos(label)) heard->live_bytes -= static_cast<std::int64_t>(bytes);
        });
  }
  ~Listener() {
    namespace tools = Kokkos::Tools::Experimental;
    tools::set_begin_parallel_for_callback(nullptr);
    tools::set_push_region_callback(nullptr);
    tools::set_pop_region_callback(nullptr);
    tools::set_allocate_data_callback(nullptr);
    tools::set_deallocate_data_callback(nullptr);
    heard = nullptr;
  }
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  const Heard* operator->() const { return &own_; }

 private:
  static bool is_kokkos(const std::string& label) { return label.rfind("Kokkos::", 0) == 0 || label == "[unlabeled]"; }
  Heard own_;
};

}  // namespace mspgemm::test
