#include "distributed_graph.hpp"

#include <Teuchos_DefaultMpiComm.hpp>
#include <algorithm>
#include <climits>
#include <cstdio>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/io/shared_file.hpp>
#include <mspgemm/support/random.hpp>
#include <mspgemm/tpetra/impl/collective.hpp>
#include <numeric>
#include <vector>

namespace mspgemm::cli {
namespace {

using Global = Distributed::global_ordinal_type;
using graph::VertexId;
using impl::on_all_ranks;

unsigned long over_all_ranks(const Comm& comm, Teuchos::EReductionType how, unsigned long own) {
  unsigned long result = 0;
  Teuchos::reduceAll(*comm, how, own, Teuchos::outArg(result));
  return result;
}

template <class T, class Less = std::less<>>
void sort_distinct(std::vector<T>& items, const Less& less = {}) {
  std::sort(items.begin(), items.end(), less);
  items.erase(std::unique(items.begin(), items.end(), [&](const T& x, const T& y) { return !less(x, y); }),
              items.end());
  items.shrink_to_fit();
}

/// Items in the order of the ranks that they go to, or came from.
template <class T>
struct ByRank {
  std::vector<T> items;
  std::vector<int> counts;
};

/// Sends each rank its items, and returns those that were sent here.
template <class T>
ByRank<T> all_to_all(const Comm& comm, ByRank<T> out) {
  MPI_Comm raw = Teuchos::getRawMpiComm(*comm);
  ByRank<T> in{{}, out.counts};
  MPI_Alltoall(out.counts.data(), 1, MPI_INT, in.counts.data(), 1, MPI_INT, raw);
  std::vector<int> out_starts(out.counts.size());
  std::vector<int> in_starts(in.counts.size());
  on_all_ranks(*comm, [&] {
    const std::size_t size = std::accumulate(in.counts.begin(), in.counts.end(), std::size_t{0});
    if (size > INT_MAX)
      throw std::overflow_error("this rank would get more than 2^31 - 1 edges or ids; use more ranks");
    in.items.resize(size);
    std::exclusive_scan(out.counts.begin(), out.counts.end(), out_starts.begin(), 0);
    std::exclusive_scan(in.counts.begin(), in.counts.end(), in_starts.begin(), 0);
  });
  MPI_Datatype type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(T), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Alltoallv(out.items.data(), out.counts.data(), out_starts.data(), type, in.items.data(), in.counts.data(),
                in_starts.data(), type, raw);
  MPI_Type_free(&type);
  return in;
}

/// How many of the items, which are in the order of `rank_of(item)`, go to each rank.
template <class T, class RankOf>
std::vector<int> count_by_rank(const Comm& comm, const std::vector<T>& items, const RankOf& rank_of) {
  if (items.size() > INT_MAX)
    throw std::overflow_error("this rank has more than 2^31 - 1 edges or ids; use more ranks");
  std::vector<int> counts(comm->getSize());
  for (const T& item : items) ++counts[rank_of(item)];
  return counts;
}

graph::EdgeList read_share(const std::string& input, io::ReadOptions options, const Comm& comm) {
  const graph::Space space;
  options.warn = [](const std::string& warning) {
    std::fprintf(stderr, "mspgemm-mpi-triangles: warning: %s\n", warning.c_str());
  };
  options.note = [](const std::string& note) {
    std::fprintf(stderr, "mspgemm-mpi-triangles: note: %s\n", note.c_str());
  };
  std::optional<io::SharedFile> file;
  on_all_ranks(*comm, [&] { file = graph::is_generator(input) ? std::nullopt : io::SharedFile::open(input, options); });
  // The ranks may not all see the file, or not the same one.
  const std::size_t bytes = file ? file->bytes() : 0;
  const std::size_t least = over_all_ranks(comm, Teuchos::REDUCE_MIN, bytes);
  const bool is_shared = over_all_ranks(comm, Teuchos::REDUCE_MAX, bytes) == least && least != 0;

  graph::EdgeList list;
  on_all_ranks(*comm, [&] {
    if (is_shared) {
      list = file->read(space, comm->getRank(), comm->getSize());
    } else if (comm->getRank() == 0 && graph::is_generator(input)) {
      list = graph::generate(space, input);
    } else if (comm->getRank() == 0) {
      list = io::read_edges(space, input, options);
      if (comm->getSize() > 1)
        options.note(input +
                     ": rank 0 has read all of it; ranks read shares only of plain edge lists and Matrix Market files "
                     "that they all see");
    }
  });
  const std::size_t total = over_all_ranks(comm, Teuchos::REDUCE_SUM, list.edges.extent(0));
  if (is_shared) on_all_ranks(*comm, [&] { file->check_total(total); });
  return list;
}

/// Numbers the ids that appear, so that each rank owns a range of the numbers.
class Numbering {
 public:
  Numbering(const graph::EdgeList& list, const Comm& comm) : ranks_(comm->getSize()), ends_(ranks_) {
    ByRank<VertexId> asked;
    on_all_ranks(*comm, [&] {
      ids_.reserve(2 * list.edges.extent(0));
      for (std::size_t e = 0; e < list.edges.extent(0); ++e)
        ids_.insert(ids_.end(), {list.edges(e).from, list.edges(e).to});
      ids_.insert(ids_.end(), list.lone_ids.data(), list.lone_ids.data() + list.lone_ids.extent(0));
      sort_distinct(ids_);
      asked.items = ids_;
      std::stable_sort(asked.items.begin(), asked.items.end(),
                       [&](VertexId x, VertexId y) { return owner_of_id(x) < owner_of_id(y); });
      asked.counts = count_by_rank(comm, ids_, [&](VertexId id) { return owner_of_id(id); });
    });
    asked = all_to_all(comm, std::move(asked));

    std::vector<VertexId> own;
    on_all_ranks(*comm, [&] { sort_distinct(own = asked.items); });
    const auto count = static_cast<Global>(own_count = own.size());
    Teuchos::gatherAll(*comm, 1, &count, ranks_, ends_.data());
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    first = ends_[comm->getRank()] - count;
    for (VertexId& id : asked.items) id = first + (std::lower_bound(own.begin(), own.end(), id) - own.begin());

    const ByRank<VertexId> answers = all_to_all(comm, std::move(asked));
    on_all_ranks(*comm, [&] {
      std::vector<std::size_t> next(ranks_);
      std::exclusive_scan(answers.counts.begin(), answers.counts.end(), next.begin(), std::size_t{0});
      numbers_.reserve(ids_.size());
      for (const VertexId id : ids_) numbers_.push_back(static_cast<Global>(answers.items[next[owner_of_id(id)]++]));
    });
  }

  /// For an id of this rank's edges.
  Global number_of(VertexId id) const {
    return numbers_[std::lower_bound(ids_.begin(), ids_.end(), id) - ids_.begin()];
  }
  std::size_t owner_of(Global number) const {
    return std::upper_bound(ends_.begin(), ends_.end(), number) - ends_.begin();
  }
  Global total() const { return ends_.back(); }

  /// The numbers that this rank owns.
  Global first = 0;
  std::size_t own_count = 0;

 private:
  std::size_t owner_of_id(VertexId id) const { return impl::mix(id) % ranks_; }

  int ranks_;
  std::vector<Global> ends_;
  std::vector<VertexId> ids_;
  std::vector<Global> numbers_;
};

using Entry = std::pair<Global, Global>;

/// Sends each edge to the owner of one end, and returns this rank's, sorted. The ends take turns, so that low ranks
/// get no more than high ones.
std::vector<Entry> deal_edges(graph::EdgeList list, const Numbering& numbering, const Comm& comm) {
  ByRank<Entry> dealt;
  on_all_ranks(*comm, [&] {
    dealt.items.reserve(list.edges.extent(0));
    for (std::size_t e = 0; e < list.edges.extent(0); ++e) {
      const Global u = numbering.number_of(list.edges(e).from);
      const Global v = numbering.number_of(list.edges(e).to);
      if (u != v) dealt.items.push_back(((u + v) % 2 == 0) == (u < v) ? Entry(u, v) : Entry(v, u));
    }
    list = {};
    sort_distinct(dealt.items);
    dealt.counts =
        count_by_rank(comm, dealt.items, [&](const Entry& entry) { return numbering.owner_of(entry.first); });
  });
  dealt = all_to_all(comm, std::move(dealt));
  on_all_ranks(*comm, [&] { sort_distinct(dealt.items); });
  return std::move(dealt.items);
}

}  // namespace

DistributedGraph load_distributed(const std::string& input, const io::ReadOptions& options, const Comm& comm) {
  graph::EdgeList list = read_share(input, options, comm);
  const Numbering numbering(list, comm);
  const std::size_t vertices =
      over_all_ranks(comm, Teuchos::REDUCE_MAX, std::max<std::size_t>(list.vertices, numbering.total()));
  std::vector<Entry> entries = deal_edges(std::exchange(list, {}), numbering, comm);

  const auto map = Teuchos::rcp(new Distributed::map_type(numbering.total(), numbering.own_count, 0, comm));
  Teuchos::RCP<Distributed> edges;
  on_all_ranks(*comm, [&] {
    std::vector<std::size_t> lengths(numbering.own_count);
    for (const Entry& entry : entries) ++lengths[entry.first - numbering.first];
    edges = Teuchos::rcp(new Distributed(map, Teuchos::ArrayView<const std::size_t>(lengths)));
    std::vector<Global> columns;
    for (auto row = entries.begin(); row != entries.end(); row += columns.size()) {
      columns.resize(lengths[row->first - numbering.first]);
      std::transform(row, row + columns.size(), columns.begin(), [](const Entry& entry) { return entry.second; });
      edges->insertGlobalValues(row->first, columns, std::vector<double>(columns.size(), 1));
    }
    entries = std::vector<Entry>();
  });
  edges->fillComplete();
  return {edges, vertices};
}

}  // namespace mspgemm::cli
