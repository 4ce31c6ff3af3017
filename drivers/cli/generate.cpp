#include <filesystem>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/write.hpp>

#include "job.hpp"

namespace mspgemm::cli {

void run_generate(Job& job) {
  const graph::Graph graph = job.load_graph();
  job.end_preparing();
  std::filesystem::path name = impl::lower_case(job.output->path());
  if (name.extension() == ".gz") name = name.stem();
  name.extension() == ".mtx" ? io::write_pattern(*job.output, graph) : io::write_edges(*job.output, graph);
}

}  // namespace mspgemm::cli
