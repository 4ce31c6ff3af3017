#include "record.hpp"

#include <cmath>
#include <cstdio>
#include <filesystem>
#include <iomanip>
#include <mspgemm/machine.hpp>
#include <mspgemm/version.hpp>
#include <sstream>

#include "runners.hpp"
#include "support/runtime.hpp"

namespace mspgemm::perf {
namespace {

std::string describe_machine() {
  std::string cpu = "unknown CPU";
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.rfind("model name", 0) == 0) cpu = line.substr(line.find(':') + 2);
  }
  std::ostringstream text;
  text << "# " << cpu << ", " << machine().cores << " cores";
  for (const Cache& cache : machine().caches) text << ", L" << cache.level << ' ' << cache.bytes / 1024 << " KiB";
  text << "\n# mspgemm " << version() << ", " << cli::Runtime::threads() << ' ' << cli::Runtime::backend()
       << " threads, " << cli::Runtime::simd() << ", Kokkos " << cli::Runtime::kokkos_version() << ", GraphBLAS "
       << graphblas_version() << "\n# compiler " __VERSION__ ", " MSPGEMM_FLAGS "\n";
  return text.str();
}

}  // namespace

Record::Record(const Settings& settings, const std::string& name) : path_(settings.out + "/" + name + ".csv") {
  std::filesystem::create_directories(settings.out);
  set_graphblas_threads(cli::Runtime::threads());
  file_.open(path_);
  file_ << describe_machine() << "# seed " << settings.seed << "\ngroup,input,scheme,threads,seconds,work,peak_bytes\n"
        << std::flush;
  if (!file_) throw std::runtime_error("cannot write " + path_);
  std::printf("\n%s# writing %s\n", describe_machine().c_str(), path_.c_str());
}

void Record::add(const std::string& group, const std::string& input, double work, const std::vector<Lap>& laps,
                 int threads) {
  for (const Lap& lap : laps) {
    file_ << group << ',' << std::quoted(input, '"', '"') << ',' << lap.name << ','
          << (threads != 0 ? threads : cli::Runtime::threads()) << ',' << lap.seconds << ',' << work << ','
          << lap.peak_bytes << '\n';
  }
  if (!file_.flush()) throw std::runtime_error("cannot write " + path_);
}

double in_mib(std::size_t bytes) { return static_cast<double>(bytes) / (1024 * 1024); }

void print_laps(const std::string& input, const std::vector<Lap>& laps) {
  for (const Lap& lap : laps) {
    std::printf("%-28s %-18s %10.3f ms %7.2fx %8.1f MiB\n", input.c_str(), lap.name.c_str(), 1e3 * lap.seconds,
                lap.seconds / laps[0].seconds, in_mib(lap.peak_bytes));
  }
}

void print_payback(const Lap& repeated, const Lap& first, const Lap& without) {
  std::printf("  a handle's first call takes %.2f ms", 1e3 * first.seconds);
  if (first.peak_bytes != 0) std::printf(" and %.1f MiB", in_mib(first.peak_bytes));
  const double saved = without.seconds - repeated.seconds;
  const double calls = 1 + std::ceil(std::max(first.seconds - without.seconds, 0.0) / saved);
  saved > 0 ? std::printf(", and has paid after %.0f calls\n", calls) : std::printf(", and never pays\n");
}

}  // namespace mspgemm::perf
