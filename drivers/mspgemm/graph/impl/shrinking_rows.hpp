#pragma once

#include <algorithm>
#include <mspgemm/graph/impl/adjacency.hpp>

namespace mspgemm::impl {

/// The rows of a graph, each as a list, a filter of bits and a hash table. So two rows are intersected in the time that
/// it takes to read the shorter one. Threads may change different rows at once.
class ShrinkingRows {
 public:
  struct Link {
    Vertex to;
    std::uint32_t edge;
  };

  /// The rows have no content until they are `set`.
  explicit ShrinkingRows(const GraphPattern& graph)
      : starts_(graph.row_map),
        lengths_("mspgemm::truss::lengths", graph.rows),
        links_("mspgemm::truss::links", graph.size),
        filters_("mspgemm::truss::filters", filter_start(graph.rows)),
        tables_("mspgemm::truss::tables", table_start(graph.rows)) {}

  std::size_t length(Vertex v) const { return lengths_[v]; }

  /// Gives row v the links `link_at(p)`, for its positions in the graph.
  template <class LinkAt>
  void set(Vertex v, const LinkAt& link_at) {
    for (std::size_t p = starts_[v]; p < starts_[v + 1]; ++p) links_[p] = link_at(p);
    index(v, starts_[v + 1] - starts_[v]);
  }

  template <class Keeps>
  void keep_if(Vertex v, const Keeps& keeps) {
    Link* const links = links_.data() + starts_[v];
    std::size_t kept = 0;
    for (std::size_t n = 0, end = length(v); n < end; ++n) kept += keeps((links[kept] = links[n]).edge) ? 1 : 0;
    index(v, kept);
  }

  /// Calls `visit(edge, other_edge)` for each neighbour of both u and v, until that returns false. It tells
  /// `soon(edge)` beforehand.
  template <class Soon, class Visit>
  [[gnu::always_inline]] void intersect(Vertex u, Vertex v, const Soon& soon, const Visit& visit) const {
    constexpr std::size_t batch = 64;
    if (length(u) < length(v)) std::swap(u, v);
    const BitmapWord* const filter = filters_.data() + filter_start(u);
    const Link* const table = tables_.data() + table_start(u);
    const std::size_t bits = filter_words(length(u)) * word_bits;
    const std::size_t slots = table_slots(length(u));
    std::array<Link, batch> passed;
    std::array<std::uint32_t, batch> others;
    for (const Link *link = links_.data() + starts_[v], *end = link + length(v); link != end;) {
      std::size_t count = 0;
      for (const Link* const stop = link + std::min<std::size_t>(batch, end - link); link != stop; ++link) {
        const std::size_t bit = place((passed[count] = *link).to, bits);
        count += (filter[word_of(bit)] >> (bit % word_bits)) & 1U;
      }
      for (std::size_t n = 0; n < count; ++n) prefetch(table + place(passed[n].to, slots));
      std::size_t found = 0;
      for (std::size_t n = 0; n < count; ++n) {
        const Link own = passed[found] = passed[n];
        const Link other = table[find(table, slots, own.to)];
        soon(own.edge);
        soon(others[found] = other.edge);
        found += other.to == own.to ? 1 : 0;
      }
      for (std::size_t n = 0; n < found; ++n) {
        if (!visit(passed[n].edge, others[n])) return;
      }
    }
  }

 private:
  static constexpr Vertex none = -1;
  static std::size_t filter_words(std::size_t length) { return length / 2 + 1; }
  static std::size_t table_slots(std::size_t length) { return 2 * length + 1; }
  std::size_t filter_start(std::size_t v) const { return starts_[v] / 2 + v; }
  std::size_t table_start(std::size_t v) const { return 2 * starts_[v] + v; }

  /// Fibonacci hashing, onto any number of places.
  static std::size_t place(Vertex v, std::size_t places) {
    constexpr std::uint32_t golden = 0x9e3779b1;
    const std::uint32_t hash = static_cast<std::uint32_t>(v) * golden;
    return std::uint64_t{hash} * places >> 32U;
  }

  /// The slot that has v, or the empty one that would.
  static std::size_t find(const Link* table, std::size_t slots, Vertex v) {
    std::size_t s = place(v, slots);
    while (table[s].to != v && table[s].to != none) s = s + 1 == slots ? 0 : s + 1;
    return s;
  }

  void index(Vertex v, std::size_t length) {
    lengths_[v] = static_cast<std::uint32_t>(length);
    BitmapWord* const filter = filters_.data() + filter_start(v);
    Link* const table = tables_.data() + table_start(v);
    std::fill_n(filter, filter_words(length), 0);
    std::fill_n(table, table_slots(length), Link{none, 0});
    std::for_each_n(links_.data() + starts_[v], length, [=](Link link) {
      const std::size_t bit = place(link.to, filter_words(length) * word_bits);
      filter[word_of(bit)] |= bit_of(bit);
      table[find(table, table_slots(length), link.to)] = link;
    });
  }

  const std::uint64_t* starts_;
  Array<std::uint32_t> lengths_;
  Array<Link> links_;
  Array<BitmapWord> filters_;
  Array<Link> tables_;
};

}  // namespace mspgemm::impl
