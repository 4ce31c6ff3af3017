#include <algorithm>
#include <atomic>
#include <limits>
#include <mspgemm/graph/impl/numbering.hpp>
#include <mspgemm/support/random.hpp>
#include <mutex>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace mspgemm::impl {
namespace {

using graph::Edge;
using graph::VertexId;
using Edges = graph::Vector<Edge>;

graph::Vector<VertexId> allocate_ids(std::size_t count) {
  if (count > std::numeric_limits<Vertex>::max()) {
    throw std::invalid_argument("the graph has " + std::to_string(count) +
                                " vertices, but at most 2^31 - 1 are supported");
  }
  return allocate_view<graph::Vector<VertexId>>("mspgemm::graph::ids", count);
}

template <class Visit>
void for_each_edge(const Executor& executor, const char* label, const Edges& edges, const Visit& visit) {
  executor.for_ranges(label, edges.extent(0), light_grain, [&](std::size_t begin, std::size_t end) {
    const Edge* const data = edges.data();
    for (std::size_t e = begin; e < end; ++e) visit(e, data[e]);
  });
}

template <class Find>
Array<Arc> translate(const Executor& executor, const Edges& edges, const Find& find) {
  Array<Arc> arcs("mspgemm::graph::arcs", edges.extent(0));
  for_each_edge(executor, "mspgemm::graph::translate_ids", edges,
                [&, data = arcs.data()](std::size_t e, const Edge& edge) {
                  data[e] = {static_cast<Vertex>(find(edge.from)), static_cast<Vertex>(find(edge.to))};
                });
  return arcs;
}

/// The least and the greatest id.
Edge id_range(const Executor& executor, const Edges& edges) {
  Edge range{std::numeric_limits<VertexId>::max(), 0};
  std::mutex mutex;
  executor.for_ranges("mspgemm::graph::id_range", edges.extent(0), light_grain,
                      [&](std::size_t begin, std::size_t end) {
                        VertexId least = edges(begin).from;
                        VertexId greatest = least;
                        for (const Edge* edge = &edges(begin); edge != edges.data() + end; ++edge) {
                          least = std::min(least, std::min(edge->from, edge->to));
                          greatest = std::max(greatest, std::max(edge->from, edge->to));
                        }
                        const std::lock_guard<std::mutex> lock(mutex);
                        range = {std::min(range.from, least), std::max(range.to, greatest)};
                      });
  return range;
}

/// For ids that lie close together: a bit for each, and a running count for each word of bits.
Numbering number_by_bitmap(const Executor& executor, const Edges& edges, Edge range) {
  std::vector<std::atomic<std::uint64_t>> seen((range.to - range.from) / 64 + 1);
  const auto mark = [words = seen.data(), range](VertexId id) {
    std::atomic<std::uint64_t>& word = words[(id - range.from) / 64];
    const std::uint64_t bit = std::uint64_t{1} << ((id - range.from) % 64);
    if ((word.load(std::memory_order_relaxed) & bit) == 0) word.fetch_or(bit, std::memory_order_relaxed);
  };
  for_each_edge(executor, "mspgemm::graph::mark_ids", edges, [mark](std::size_t /*e*/, const Edge& edge) {
    mark(edge.from);
    mark(edge.to);
  });
  std::vector<std::size_t> before(seen.size() + 1);
  for (std::size_t w = 0; w < seen.size(); ++w) before[w + 1] = before[w] + popcount(seen[w].load());
  const auto ids = allocate_ids(before.back());
  for (std::size_t w = 0, v = 0; w < seen.size(); ++w) {
    for (std::uint64_t bits = seen[w]; bits != 0; bits &= bits - 1) ids(v++) = range.from + w * 64 + lowest_bit(bits);
  }
  return {ids, translate(executor, edges, [&](VertexId id) {
            const std::size_t w = (id - range.from) / 64;
            const std::uint64_t below = (std::uint64_t{1} << ((id - range.from) % 64)) - 1;
            return before[w] + popcount(seen[w].load(std::memory_order_relaxed) & below);
          })};
}

/// A set of ids that threads fill together. A slot holds the id's distance from the least, plus one.
class IdTable {
 public:
  struct Slot {
    std::atomic<std::uint64_t> key;
    std::size_t vertex;
  };

  explicit IdTable(std::size_t capacity) : slots_(capacity) {}
  std::vector<Slot>& slots() { return slots_; }
  bool is_crowded() const { return size_.load(std::memory_order_relaxed) > slots_.size() / 2; }

  Slot& find_or_insert(std::uint64_t key) {
    for (std::size_t s = mix(key);; ++s) {
      Slot& slot = slots_[s & (slots_.size() - 1)];
      std::uint64_t held = slot.key.load(std::memory_order_relaxed);
      if (held == 0 && slot.key.compare_exchange_strong(held, key)) {
        ++size_;
        return slot;
      }
      if (held == key) return slot;
    }
  }

 private:
  std::vector<Slot> slots_;
  std::atomic<std::size_t> size_{0};
};

/// For scattered ids. The greatest is left out of the table, so that the keys of the others are never 0.
Numbering number_by_hashing(const Executor& executor, const Edges& edges, Edge range) {
  for (std::size_t capacity = std::size_t{1} << 16U;; capacity *= 4) {
    IdTable table(capacity);
    for_each_edge(executor, "mspgemm::graph::hash_ids", edges, [&](std::size_t /*e*/, const Edge& edge) {
      for (const VertexId id : {edge.from, edge.to}) {
        if (id != range.to && !table.is_crowded()) table.find_or_insert(id - range.from + 1);
      }
    });
    if (table.is_crowded()) continue;

    std::vector<std::uint64_t> keys;
    for (const IdTable::Slot& slot : table.slots()) {
      if (slot.key != 0) keys.push_back(slot.key);
    }
    std::sort(keys.begin(), keys.end());
    const auto ids = allocate_ids(keys.size() + 1);
    for (std::size_t v = 0; v < keys.size(); ++v) {
      ids(v) = keys[v] - 1 + range.from;
      table.find_or_insert(keys[v]).vertex = v;
    }
    ids(keys.size()) = range.to;
    return {ids, translate(executor, edges, [&](VertexId id) {
              return id == range.to ? keys.size() : table.find_or_insert(id - range.from + 1).vertex;
            })};
  }
}

}  // namespace

Numbering number_vertices(const Executor& executor, const graph::EdgeList& list) {
  const std::size_t edges = list.edges.extent(0);
  const Edge range = id_range(executor, list.edges);
  if (list.vertices == 0 && edges != 0) {
    return (range.to - range.from) / 64 <= edges ? number_by_bitmap(executor, list.edges, range)
                                                 : number_by_hashing(executor, list.edges, range);
  }
  if (edges != 0 && (range.from < list.first_id || range.to - list.first_id >= list.vertices)) {
    throw std::invalid_argument("the edges have ids from " + std::to_string(range.from) + " to " +
                                std::to_string(range.to) + ", but the list declares " + std::to_string(list.vertices) +
                                " vertices from " + std::to_string(list.first_id) + " on");
  }
  const auto ids = allocate_ids(list.vertices);
  std::iota(ids.data(), ids.data() + list.vertices, list.first_id);
  return {ids, translate(executor, list.edges, [first = list.first_id](VertexId id) { return id - first; })};
}

}  // namespace mspgemm::impl
