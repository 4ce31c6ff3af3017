#include <mspgemm/machine.hpp>
#include <mspgemm/version.hpp>

#include "job.hpp"
#include "support/runtime.hpp"

namespace mspgemm::cli {

void run_info(Job& job) {
  job.summary.add_text("version", version());
  job.summary.add_text("kokkos", Runtime::kokkos_version());
  job.summary.add_count("cores", machine().cores);
  job.summary.add_count("hardware_threads", machine().hardware_threads);
  job.summary.machine = machine();
}

}  // namespace mspgemm::cli
