#include "file_target.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <memory>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/support/random.hpp>
#include <unordered_map>

#include "runners.hpp"

namespace mspgemm::perf {
namespace {

using IdPairs = std::vector<std::pair<std::uint64_t, std::uint64_t>>;

IdPairs stream_edges(const std::string& path) {
  IdPairs pairs;
  std::ifstream file(path);
  for (std::uint64_t u = 0, v = 0; file >> u >> v;) pairs.emplace_back(u, v);
  return pairs;
}

Outcome digest_pairs(IdPairs pairs) {
  return [kept = std::make_shared<IdPairs>(std::move(pairs))] {
    Answer answer;
    for (const auto& [u, v] : *kept) answer.digest += digest_entry(u, v, 1);
    return answer;
  };
}

/// Up to 14 letters, and the id.
std::string name_of(std::uint64_t id) {
  std::string name;
  for (std::uint64_t n = 0, letters = 2 + impl::random_bits(id, 0) % 13; n < letters; ++n)
    name += static_cast<char>('a' + impl::random_bits(id, n + 1) % 26);
  return name + std::to_string(id);
}

std::uint64_t hash_of(const std::string& name) { return std::hash<std::string>()(name); }

}  // namespace

EdgeFile::EdgeFile(std::uint64_t seed, bool has_names)
    : path_(std::filesystem::temp_directory_path() / ("mspgemm-perf-" + std::to_string(getpid()) + ".txt")) {
  const graph::EdgeList list = graph::rmat(graph::Space(), 20, has_names ? 20 : 14, seed);
  std::ofstream file(path_);
  const auto spell = [has_names](std::uint64_t id) { return has_names ? name_of(id) : std::to_string(id); };
  for (std::size_t e = 0; e < list.edges.extent(0); ++e)
    file << spell(list.edges(e).from) << '\t' << spell(list.edges(e).to) << '\n';
  if (!file.flush()) throw std::runtime_error("cannot write " + path_);
}

EdgeFile::~EdgeFile() { std::remove(path_.c_str()); }

Runners EdgeFile::readers() const {
  const auto ours = [this]() -> Outcome {
    return [edges = io::read_edges(graph::Space(), path_).edges] {
      Answer answer;
      for (std::size_t e = 0; e < edges.extent(0); ++e) answer.digest += digest_entry(edges(e).from, edges(e).to, 1);
      return answer;
    };
  };
  return {{"auto", ours}, {"stream", [this] { return digest_pairs(stream_edges(path_)); }}};
}

Runners EdgeFile::name_readers() const {
  const auto ours = [this]() -> Outcome {
    return [list = io::read_edges(graph::Space(), path_)] {
      Answer answer;
      for (std::size_t e = 0; e < list.edges.extent(0); ++e)
        answer.digest +=
            digest_entry(hash_of(list.names[list.edges(e).from]), hash_of(list.names[list.edges(e).to]), 1);
      return answer;
    };
  };
  const auto plain = [this]() -> Outcome {
    const auto ids = std::make_shared<std::unordered_map<std::string, std::uint64_t>>();
    const auto pairs = std::make_shared<IdPairs>();
    const auto id_of = [&](const std::string& name) { return ids->try_emplace(name, ids->size()).first->second; };
    std::ifstream file(path_);
    for (std::string u, v; file >> u >> v;) pairs->emplace_back(id_of(u), id_of(v));
    return [ids, pairs] {
      std::vector<std::uint64_t> hashes(ids->size());
      for (const auto& [name, id] : *ids) hashes[id] = hash_of(name);
      Answer answer;
      for (const auto& [u, v] : *pairs) answer.digest += digest_entry(hashes[u], hashes[v], 1);
      return answer;
    };
  };
  return {{"auto", ours}, {"stream", plain}};
}

Runners EdgeFile::preparers() const {
  const auto ours = [this]() -> Outcome {
    return [graph = graph::make_graph(graph::Space(), io::read_edges(graph::Space(), path_))] {
      Answer answer;
      const auto& csr = graph.adjacency.graph;
      for (std::size_t u = 0; u < graph.vertices(); ++u) {
        for (auto p = csr.row_map(u); p < csr.row_map(u + 1); ++p) {
          if (graph.ids(u) < graph.ids(csr.entries(p)))
            answer.digest += digest_entry(graph.ids(u), graph.ids(csr.entries(p)), 1);
        }
      }
      return answer;
    };
  };
  // It sorts each edge in only one direction, which is less than ours builds.
  const auto plain = [this] {
    IdPairs pairs = stream_edges(path_);
    for (auto& [u, v] : pairs) {
      if (v < u) std::swap(u, v);
    }
    pairs.erase(std::remove_if(pairs.begin(), pairs.end(), [](const auto& pair) { return pair.first == pair.second; }),
                pairs.end());
    std::sort(pairs.begin(), pairs.end());
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    return digest_pairs(std::move(pairs));
  };
  return {{"auto", ours}, {"stream", plain}};
}

}  // namespace mspgemm::perf
