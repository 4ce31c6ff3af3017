// The readers. Python's own modules unpack for them, so that a wheel needs neither zlib nor libarchive.

#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/parsers.hpp>
#include <mspgemm/io/impl/unpack.hpp>

#include "graphs.hpp"

namespace mspgemm::python {
namespace {

/// That of the thread's latest reading.
thread_local const Unpacker* current_unpacker = nullptr;

}  // namespace

GraphRead read_graph(const std::string& path, io::ReadOptions reading, bool is_directed, const Unpacker& unpacker,
                     const Options& options) {
  GraphRead read;
  reading.note = [&](const std::string& note) { read.notes.push_back(note); };
  reading.warn = [&](const std::string& warning) { read.warnings.push_back(warning); };
  current_unpacker = &unpacker;
  const impl::Executor executor = impl::make_executor(Space(), options.max_threads);
  const io::GraphFile file = impl::parse_graph(executor, impl::Text::load(executor, path, reading));
  const graph::Graph graph = impl::graph_of_edges(executor, file.list, direction_of(is_directed));
  read.arrays = hand_over_graph(graph);
  for (std::size_t v = 0; v < graph.vertices() && !graph.names.empty(); ++v) read.names.push_back(graph.label(v));
  return read;
}

}  // namespace mspgemm::python

void mspgemm::impl::expand(Expansion& expansion) {
  const auto choose = [&](const std::vector<std::string>& paths) { return choose_member(expansion, paths); };
  const auto keep = [&](std::string_view bytes, std::size_t consumed) {
    for (std::size_t at = 0; at < bytes.size(); at += Expansion::block)
      expansion.keep(bytes.copy(expansion.extend(), Expansion::block, at), consumed);
  };
  const std::string fault = (*python::current_unpacker)(expansion.packing_name(), expansion.text.view(), choose, keep);
  if (!fault.empty()) expansion.fail(printable(fault));
}
