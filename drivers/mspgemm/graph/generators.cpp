#include <charconv>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>
#include <mspgemm/support/random.hpp>
#include <stdexcept>
#include <vector>

namespace mspgemm::graph {
namespace {

std::size_t in_range(const char* what, std::size_t value, std::size_t most) {
  if (value < 1 || value > most) {
    throw std::invalid_argument(std::string(what) + " is " + std::to_string(value) + ", but must be from 1 to " +
                                std::to_string(most));
  }
  return value;
}

std::size_t vertices_at(std::size_t scale) { return std::size_t{1} << in_range("the scale", scale, 30); }
constexpr std::size_t most_per_vertex = std::size_t{1} << 20U;

template <class MakeEdge>
EdgeList list_edges(const Space& space, std::size_t vertices, std::size_t count, const MakeEdge& make_edge) {
  EdgeList list{impl::allocate_view<Vector<Edge>>("mspgemm::graph::edges", count), vertices};
  impl::make_executor(space).for_ranges("mspgemm::graph::generate", count, impl::light_grain,
                                        [&](std::size_t begin, std::size_t end) {
                                          for (std::size_t e = begin; e < end; ++e) list.edges(e) = make_edge(e);
                                        });
  return list;
}

/// A permutation of the numbers of `bits` bits: each step can be undone.
VertexId shuffle(VertexId id, std::size_t bits, std::uint64_t seed) {
  for (std::uint64_t round = 0; round < 3; ++round) {
    const std::uint64_t key = impl::random_bits(~seed, round);
    id = (id * (key | 1U) + (key >> 32U)) & ((VertexId{1} << bits) - 1);
    id ^= id >> (bits / 2 + 1);
  }
  return id;
}

}  // namespace

EdgeList rmat(const Space& space, std::size_t scale, std::size_t edge_factor, std::uint64_t seed) {
  // The running sums of Graph500's 0.57, 0.19 and 0.19, in 16 bits.
  constexpr std::uint64_t a = 37356;
  constexpr std::uint64_t ab = 49807;
  constexpr std::uint64_t abc = 62259;
  const std::size_t vertices = vertices_at(scale);
  return list_edges(
      space, vertices, vertices * in_range("the edge factor", edge_factor, most_per_vertex), [=](std::size_t e) {
        Edge edge{0, 0};
        std::uint64_t bits = 0;
        for (std::size_t level = 0; level < scale; ++level, bits >>= 16U) {
          if (level % 4 == 0) bits = impl::random_bits(seed, e * 8 + level / 4);
          const std::uint64_t draw = bits & 0xffffU;
          const auto passes = [draw](std::uint64_t limit) { return static_cast<VertexId>(draw >= limit); };
          edge = {2 * edge.from + passes(ab), 2 * edge.to + (passes(a) ^ passes(ab) ^ passes(abc))};
        }
        return Edge{shuffle(edge.from, scale, seed), shuffle(edge.to, scale, seed)};
      });
}

EdgeList erdos_renyi(const Space& space, std::size_t scale, std::size_t degree, std::uint64_t seed) {
  const std::size_t vertices = vertices_at(scale);
  return list_edges(space, vertices, vertices / 2 * in_range("the degree", degree, most_per_vertex),
                    [=](std::size_t e) {
                      const std::uint64_t bits = impl::random_bits(seed, e);
                      return Edge{bits % vertices, (bits >> 32U) % vertices};
                    });
}

EdgeList mesh(const Space& space, std::size_t side) {
  constexpr std::size_t longest_side = 1290;  // Its cube is just below 2^31.
  in_range("the side", side, longest_side);
  // The edges are listed direction by direction: the 13 steps to a later point, as base-3 digits above 111.
  struct Step {
    std::size_t first_edge, x, y, z;
  };
  std::vector<Step> steps;
  const auto extent = [side](std::size_t digit) { return digit == 1 ? side : side - 1; };
  std::size_t count = 0;
  for (std::size_t digits = 14; digits < 27; ++digits) {
    const Step& step = steps.emplace_back(Step{count, digits % 3, digits / 3 % 3, digits / 9});
    count += extent(step.x) * extent(step.y) * extent(step.z);
  }
  EdgeList list = list_edges(space, side * side * side, count, [&](std::size_t e) {
    auto step = steps.rbegin();
    while (step->first_edge > e) ++step;
    Edge edge{0, 0};
    std::size_t rest = e - step->first_edge;
    std::size_t stride = 1;
    for (const std::size_t digit : {step->x, step->y, step->z}) {
      const std::size_t at = rest % extent(digit);
      edge = {edge.from + stride * (at + (digit == 0 ? 1 : 0)), edge.to + stride * (at + (digit == 2 ? 1 : 0))};
      rest /= extent(digit);
      stride *= side;
    }
    return edge;
  });
  list.is_symmetric = true;
  return list;
}

bool is_generator(const std::string& text) {
  const std::string kind = text.substr(0, text.find(':') + 1);
  return kind == "rmat:" || kind == "er:" || kind == "mesh:";
}

EdgeList generate(const Space& space, const std::string& spec, std::uint64_t seed) {
  const std::string kind = spec.substr(0, spec.find(':'));
  std::vector<std::size_t> numbers;
  const char* at = spec.data() + kind.size();
  const char* const end = spec.data() + spec.size();
  while (at != end && *at == ':') {
    const auto result = std::from_chars(at + 1, end, numbers.emplace_back());
    if (result.ec != std::errc()) break;
    at = result.ptr;
  }
  try {
    const std::size_t given = at == end ? numbers.size() : 0;
    if (kind == "rmat" && given == 1) return rmat(space, numbers[0], 16, seed);
    if (kind == "rmat" && given == 2) return rmat(space, numbers[0], numbers[1], seed);
    if (kind == "er" && given == 2) return erdos_renyi(space, numbers[0], numbers[1], seed);
    if (kind == "mesh" && given == 1) return mesh(space, numbers[0]);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(spec + ": " + error.what());
  }
  throw std::invalid_argument(spec + ": a generator is rmat:SCALE[:EDGEFACTOR], er:SCALE:DEGREE or mesh:SIDE");
}

}  // namespace mspgemm::graph
