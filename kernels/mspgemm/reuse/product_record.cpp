#include <mspgemm/accumulators/tuned/set_matcher.hpp>
#include <mspgemm/execution/task_mask.hpp>
#include <mspgemm/planning/cost_model.hpp>
#include <mspgemm/reuse/block_coder.hpp>
#include <mspgemm/reuse/record_store.hpp>

namespace mspgemm::impl {
namespace MSPGEMM_IMPL_ISA {

/// Finds the products that the mask allows, for one thread.
template <class I>
class Recorder {
 public:
  using Block = ProductRecord::Block;

  Recorder(const Patterns<I>& given, const Plan<I>& plan, RecordStore& store, ScratchLayout& layout)
      : given_(given),
        store_(store),
        pushes_(given.b.exists()),
        most_a_entries_(plan.is_regular ? most_regular_a_entries : std::size_t{1} << ProductRecord::a_bits),
        mask_(given.mask, plan, layout),
        matcher_(pushes_ ? given.a : given.mask, b(), b().row_map, plan.most_array_bytes, layout) {}

  std::vector<Block> record(Span rows) {
    std::vector<Block> blocks;
    if (pushes_) mask_.go_to(rows);
    for (std::size_t i = rows.begin; i < rows.end && !store_.is_full();) {
      Block block{given_.a.row(i), {}, given_.mask.row(i), {}};
      do {
        block.a.end = given_.a.row_map[i + 1];
        block.c.end = given_.mask.row_map[i + 1];
        add_row(i++, block);
      } while (i < rows.end && given_.a.row_map[i + 1] - block.a.begin <= most_a_entries_ &&
               coder_.products.size() < most_products);
      const std::size_t start = store_.add(coder_.encode(block));
      block.code = {start, start + block.code.end};
      block.steps += start;
      blocks.push_back(block);
    }
    return blocks;
  }

 private:
  using Word = ProductRecord::Word;
  /// A block's steps and sums should stay in the cache while it is coded. On a mesh, few small blocks meet its edge.
  static constexpr std::size_t most_products = 16384;
  static constexpr std::size_t most_regular_a_entries = 256;

  const Pattern<I>& b() const { return pushes_ ? given_.b : given_.bt; }

  void add_row(std::size_t i, const Block& block) {
    const Span mask = given_.mask.row(i);
    const Span a = given_.a.row(i);
    if (mask.size() == 0 || a.size() == 0) return;
    auto& products = coder_.products;
    const std::size_t most = store_.capacity();
    const std::size_t sorted = pushes_ ? mask.begin - mask_.first : 0;
    const auto* const places = mask_.places;
    const auto add = [&](std::size_t place, std::size_t owner, std::size_t q) {
      const std::size_t p = pushes_ ? owner : a.begin + place;
      const std::size_t c = !pushes_ ? owner : places != nullptr ? places[sorted + place] : mask.begin + place;
      if (products.size() <= most)
        products.push_back(
            {static_cast<Word>(p - block.a.begin), static_cast<Word>(q), static_cast<Word>(c - block.c.begin)});
    };
    matcher_.match(pushes_ ? mask_.entries + sorted : given_.a.entries + a.begin, pushes_ ? mask.size() : a.size(),
                   pushes_ ? a : mask, nullptr, add);
    if (products.size() <= most) return;
    products.clear();
    store_.give_up();
  }

  const Patterns<I>& given_;
  RecordStore& store_;
  bool pushes_;
  std::size_t most_a_entries_;
  TaskMask<I> mask_;
  tuned::SetMatcher<I> matcher_;
  BlockCoder coder_;
};

}  // namespace MSPGEMM_IMPL_ISA

/// Whether a record could hold the positions, and would be quicker than the plan.
template <class I>
bool suits_record(const Patterns<I>& given, const Plan<I>& plan) {
  const Pattern<I>& b = given.b.exists() ? given.b : given.bt;
  if (plan.request.algorithm != Algorithm::Auto || plan.shared_rows != 0) return false;
  if (b.columns > table_padding || std::max({b.size, plan.task_bound, plan.limits.a}) > most_streamed) return false;
  std::uint64_t quicker = 0;
  for (std::size_t c = 0; c < choice_count; ++c)
    quicker += has_trait(static_cast<Choice>(c), BeatsRecord) ? plan.shares[c].products : 0;
  if (2 * quicker > plan.products) return false;
  // Recording visits every product, or every masked column of B, though the plan may have found a far shorter way.
  constexpr double visits_per_cycle = 3;
  constexpr double visits_per_entry = 64;
  const std::size_t visits =
      given.b.exists() ? plan.products : measure_columns(given, {0, given.a.rows}, b.row_map).pulled;
  return static_cast<double>(visits) <=
         visits_per_cycle * plan.cycles + visits_per_entry * static_cast<double>(given.a.size + b.size);
}

template <class I>
ProductRecord record_products(CallResources& call, const Patterns<I>& given, const Plan<I>& plan) {
  using Word = ProductRecord::Word;
  if (!suits_record(given, plan)) return {};
  const std::size_t most_bytes = plan.request.tuning.budget / 4 * 3;
  // Two blocks in a row have more than 256 entries of A between them, unless products or a task's end cut them short.
  const std::size_t other_bytes =
      plan.derived_bytes() + (plan.tasks.size() + given.a.size / 64) * sizeof(ProductRecord::Block);
  if (other_bytes >= most_bytes) return {};
  const std::size_t room = std::min<std::size_t>((most_bytes - other_bytes) / sizeof(Word), INT32_MAX);
  constexpr double most_misjudged = 2;
  if (!plan.is_regular &&
      plan.hit_share * static_cast<double>(plan.products) > most_misjudged * static_cast<double>(room))
    return {};
  // Each product takes up to two words, and each entry a place and at most a band of its own.
  const std::size_t products = given.b.exists() ? plan.products : given.mask.size * std::min(plan.limits.a, room);
  const std::size_t capacity = std::min(room, 2 * std::min(products, room) + 3 * given.mask.size);

  ProductRecord record;
  try {
    RecordStore store(capacity, plan.is_regular);
    record.tasks.resize(plan.tasks.size());
    const auto make = [&](ScratchLayout& layout) { return isa::Recorder<I>(given, plan, store, layout); };
    const auto write = [&](auto& recorder, std::size_t t) { record.tasks[t] = recorder.record(plan.tasks[t].rows); };
    call.for_each_task("mspgemm::product::record", plan.tasks.size(), plan.request.tuning,
                       other_bytes + capacity * sizeof(Word), make, write);
    if (store.is_full()) return {};
    record.bytes = store.bytes();
    record.words = store.finish();
  } catch (const std::bad_alloc&) {
    return {};
  }
  record.bytes += plan.derived_bytes() - plan.transpose.bytes();
  for (const auto& blocks : record.tasks) {
    record.bytes += blocks.size() * sizeof(ProductRecord::Block);
    for (const auto& block : blocks) record.longest = std::max(record.longest, block.c.size());
  }
  return record;
}

MSPGEMM_IMPL_INSTANTIATE(record_products);

}  // namespace mspgemm::impl
