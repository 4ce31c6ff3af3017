#include <exception>
#include <mspgemm/errors.hpp>

#include "console.hpp"
#include "job.hpp"
#include "support/runtime.hpp"

namespace mspgemm::cli {
namespace {

void run(Job& job) {
  switch (job.arguments.command) {
    case Command::Triangles: return run_triangles(job);
    case Command::Ktruss: return run_ktruss(job);
    case Command::Betweenness: return run_betweenness(job);
    case Command::Closeness: return run_closeness(job);
    case Command::Clustering: return run_clustering(job);
    case Command::Links: return run_links(job);
    case Command::Multiply: return run_multiply(job);
    case Command::Generate: return run_generate(job);
    case Command::Info: return run_info(job);
  }
}

int fail(const char* message) {
  end_progress();
  say(message);
  return status_failed;
}

}  // namespace
}  // namespace mspgemm::cli

int main(int argc, char** argv) {
  namespace cli = mspgemm::cli;
  const cli::Clock::time_point start = cli::Clock::now();
  try {
    const auto parsed = cli::parse_arguments(argc, argv);
    if (const int* status = std::get_if<int>(&parsed)) return *status;
    const auto& arguments = std::get<cli::Arguments>(parsed);
    cli::start_console();
    const cli::Runtime runtime(arguments.threads);
    cli::Job job(arguments, start);
    cli::run(job);
    job.print_summary();
    return 0;
  } catch (const mspgemm::OutOfMemory& error) {
    return cli::fail(error.what());
  } catch (const std::bad_alloc&) {
    return cli::fail("out of memory");
  } catch (const std::exception& error) {
    return cli::fail(error.what());
  }
}
