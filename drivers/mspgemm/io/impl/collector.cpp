#include <algorithm>
#include <mspgemm/io/impl/collector.hpp>
#include <mspgemm/io/impl/encodings.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <numeric>
#include <set>

namespace mspgemm::impl {
namespace {

/// Sorts runs side by side, and then merges them in pairs.
void sort_names(const Executor& executor, std::vector<std::pair<std::string, std::uint32_t>>& names) {
  const std::size_t first_run = std::max(names.size() / executor.threads() + 1, row_grain);
  const auto at = [&](std::size_t n) { return names.begin() + static_cast<std::ptrdiff_t>(n); };
  executor.for_ranges("mspgemm::io::sort_names", names.size(), first_run,
                      [&](std::size_t begin, std::size_t end) { std::sort(at(begin), at(end)); });
  for (std::size_t run = first_run; run < names.size(); run *= 2) {
    executor.for_ranges("mspgemm::io::merge_names", names.size(), 2 * run, [&](std::size_t begin, std::size_t end) {
      std::inplace_merge(at(begin), at(std::min(begin + run, end)), at(end));
    });
  }
}

/// The names of a table in order, and the id of each of its numbers.
graph::Names order_names(const Executor& executor, const Text& text, const NameTable& table,
                         std::vector<std::uint32_t>& ids) {
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' ' && c != '\t' && !is_line_end(c); };
  std::vector<std::pair<std::string, std::uint32_t>> names(table.size());
  bool is_recoded = false;
  for (std::uint32_t n = 0; n < table.size(); ++n) {
    const std::string_view name = table[n];
    if (std::any_of(name.begin(), name.end(), is_control)) {
      text.fail(text.begin() + std::min(text.view().find(name), text.size()),
                "the name " + excerpt(name) + " has a control character, so the file seems to be damaged");
    }
    const bool is_valid = is_utf8(name);
    is_recoded = is_recoded || !is_valid;
    names[n] = {is_valid ? std::string(name) : windows_1252_to_utf8(name), n};
  }
  if (is_recoded) text.note(nullptr, "took the names that are not UTF-8 as Windows-1252");
  sort_names(executor, names);
  std::vector<std::string> distinct;
  distinct.reserve(names.size());
  ids.resize(names.size());
  for (auto& [name, number] : names) {
    if (distinct.empty() || distinct.back() != name) distinct.push_back(std::move(name));
    ids[number] = static_cast<std::uint32_t>(distinct.size() - 1);
  }
  return graph::Names(std::move(distinct));
}

/// Joins the threads' tables in the first, and gives each thread the ids of its numbers.
graph::Names join_names(const Executor& executor, const Text& text, std::vector<Collector>& collectors,
                        std::vector<std::vector<std::uint32_t>>& ids) {
  constexpr std::size_t batch = 32;
  NameTable& all = collectors[0].names;
  for (std::size_t w = 1; w < collectors.size(); ++w) {
    const NameTable own = std::exchange(collectors[w].names, {});
    for (std::size_t first = 0; first < own.size(); first += batch) {
      std::array<NameTable::Key, batch> keys;
      const std::size_t count = std::min(batch, own.size() - first);
      for (std::size_t n = 0; n < count; ++n) keys[n] = all.make_key(own[first + n]);
      for (std::size_t n = 0; n < count; ++n) ids[w].push_back(static_cast<std::uint32_t>(all.number_of(keys[n])));
    }
  }
  graph::Names names = order_names(executor, text, std::exchange(all, {}), ids[0]);
  for (std::size_t w = 1; w < collectors.size(); ++w) {
    for (std::uint32_t& id : ids[w]) id = ids[0][id];
  }
  return names;
}

}  // namespace

void Collector::check_name(std::string_view line, std::string_view name) const {
  if (name.empty()) text_.fail(line.data(), "an edge needs two vertex ids, but the line is " + excerpt(line));
  if (name.size() > INT32_MAX) text_.fail(line.data(), "a name is longer than 2^31 - 1 bytes");
}

std::uint64_t Collector::take_id(std::string_view line, std::string_view field) {
  if (is_padded(field) && (padded.empty() || field < padded)) padded = field;
  return read_id(text_, line, field);
}

void Collector::add(std::string_view line, std::string_view from, std::string_view to) {
  constexpr std::size_t batch = 64;
  if (!has_names_) {
    edges_.push_back({take_id(line, from), take_id(line, to)});
    return;
  }
  bool may_wait = waiting_.size() < batch;
  for (const std::string_view name : {from, to}) {
    check_name(line, name);
    waiting_.push_back(names.make_key(name));
    // A name outside the text is a copy, which may not last.
    may_wait = may_wait && !std::less<>()(name.data(), text_.begin()) && std::less<>()(name.data(), text_.end());
  }
  if (!may_wait) look_up_names();
}

void Collector::add_vertex(std::string_view line, std::string_view id) {
  if (!has_names_) return lone_ids.push_back(take_id(line, id));
  check_name(line, id);
  names.number_of(names.make_key(id));
}

void Collector::look_up_names() {
  for (std::size_t n = 0; n < waiting_.size(); n += 2)
    edges_.push_back({names.number_of(waiting_[n]), names.number_of(waiting_[n + 1])});
  waiting_.clear();
}

std::vector<graph::Edge> Collector::take_edges() {
  look_up_names();
  std::vector<graph::Edge> exact = edges_;
  edges_.clear();
  return exact;
}

graph::EdgeList collect_edges(const Executor& executor, const Text& text, std::size_t pieces, bool has_names,
                              const std::function<void(std::size_t, Collector&)>& read) {
  // Each thread's table may come to hold every name, and one thread joins them.
  constexpr int most_tables = 8;
  const int workers = has_names ? std::min(executor.threads(), most_tables) : executor.threads();
  std::vector<Collector> collectors(workers, Collector(text, has_names));
  std::vector<std::vector<graph::Edge>> edges(pieces);
  std::vector<std::vector<double>> weights(pieces);
  std::vector<int> readers(pieces);
  std::vector<std::size_t> offsets(pieces + 1);
  for_each_piece(executor, pieces, workers, [&](int worker, std::size_t p) {
    read(p, collectors[worker]);
    edges[p] = collectors[worker].take_edges();
    weights[p] = std::exchange(collectors[worker].weights, {});
    offsets[p + 1] = edges[p].size();
    readers[p] = worker;
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());

  graph::EdgeList list;
  std::vector<std::vector<std::uint32_t>> ids(workers);
  if (has_names) list.names = join_names(executor, text, collectors, ids);
  list.vertices = list.names.size();
  list.edges = allocate_view<graph::Vector<graph::Edge>>("mspgemm::graph::edges", offsets.back());
  if (std::any_of(weights.begin(), weights.end(), [](const auto& own) { return !own.empty(); }))
    list.weights = allocate_view<graph::Vector<double>>("mspgemm::graph::weights", offsets.back());
  executor.for_each("mspgemm::io::join_edges", pieces, [&](std::size_t p) {
    if (!weights[p].empty()) std::copy(weights[p].begin(), weights[p].end(), &list.weights(offsets[p]));
    const std::uint32_t* const id = ids[readers[p]].data();
    graph::Edge* out = list.edges.data() + offsets[p];
    for (const graph::Edge& edge : std::exchange(edges[p], {}))
      *out++ = has_names ? graph::Edge{id[edge.from], id[edge.to]} : edge;
  });

  std::vector<graph::VertexId> lone;
  std::set<std::string_view> padded;
  for (const Collector& collector : collectors) {
    lone.insert(lone.end(), collector.lone_ids.begin(), collector.lone_ids.end());
    if (!collector.padded.empty()) padded.insert(collector.padded);
  }
  if (!padded.empty()) note_padded(text, *padded.begin());
  std::sort(lone.begin(), lone.end());
  list.lone_ids = allocate_view<graph::Vector<graph::VertexId>>("mspgemm::graph::lone_ids", lone.size());
  std::copy(lone.begin(), lone.end(), list.lone_ids.data());
  return list;
}

bool lists_both_ways(const graph::EdgeList& list) {
  std::uint64_t balance = 0;
  for (std::size_t e = 0; e < list.edges.size(); ++e) {
    const graph::Edge edge = list.edges(e);
    const std::uint64_t salt = 1 + (list.weights.size() != 0 ? std::hash<double>()(list.weights(e)) : 0);
    balance += mix(mix(edge.from + salt) + edge.to) - mix(mix(edge.to + salt) + edge.from);
  }
  return balance == 0;
}

}  // namespace mspgemm::impl
