#pragma once

#include "support/graph_files.hpp"
#include "support/graphs.hpp"

namespace mspgemm::test {

/// A file's graph, and all that the reader said.
struct Reading {
  explicit Reading(const std::string& bytes, io::ReadOptions options = {}) {
    options.note = [this](const std::string& note) { notes += note + "\n"; };
    options.warn = [this](const std::string& warning) { warnings += warning + "\n"; };
    file = io::read_graph_file(graph::Space(), Folder().save(bytes), options);
  }

  Labelled graph() const { return labelled(graph::make_graph(graph::Space(), file.list)); }
  bool warns_of(const std::string& part) const { return warnings.find(part) != std::string::npos; }

  io::GraphFile file;
  std::string notes;
  std::string warnings;
};

inline testing::AssertionResult is_refused(const std::string& bytes, const std::vector<std::string>& parts,
                                           const io::ReadOptions& options = {}) {
  return throws<io::InputError>([&] { const Reading reading(bytes, options); }, parts)
         << " for " << bytes.substr(0, 200);
}

inline io::ReadOptions read_as(io::Format format) {
  io::ReadOptions options;
  options.format = format;
  return options;
}

inline io::ReadOptions with_names() {
  io::ReadOptions options;
  options.names = true;
  return options;
}

}  // namespace mspgemm::test
