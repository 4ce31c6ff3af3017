#include <mspgemm/accumulators/tuned/set_matcher.hpp>
#include <mspgemm/execution/task_mask.hpp>
#include <mspgemm/planning/cost_model.hpp>
#include <mspgemm/reuse/block_coder.hpp>
#include <mspgemm/reuse/record_store.hpp>

namespace mspgemm::impl {

/// Whether looking each product up is quicker than sifting them in vectors: many pass, or the rows of B are short.
template <class I>
bool looks_up(const Patterns<I>& given, const Plan<I>& plan) {
  return plan.hit_share > 0.1F || plan.products < 6 * given.a.size;
}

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
        matcher_(pushes_ ? given.a : given.mask, b(), b().row_map, plan.most_array_bytes, layout),
        has_slots_(pushes_ && given.mask.columns <= plan.most_array_bytes / sizeof(Word) && looks_up(given, plan)),
        slots_(layout, has_slots_ ? given.mask.columns : 0) {}

  std::vector<Block> record(Span rows) {
    std::vector<Block> blocks;
    mask_.go_to(rows, pushes_ && !has_slots_);
    for (std::size_t i = rows.begin; i < rows.end && !store_.is_full();) {
      Block block{given_.a.row(i), {}, given_.mask.row(i), {}};
      do {
        block.a.end = given_.a.row_map[i + 1];
        block.c.end = given_.mask.row_map[i + 1];
        add_row(i++, block);
      } while (i < rows.end && given_.a.row_map[i + 1] - block.a.begin <= most_a_entries_ &&
               coder_.products.size < most_products);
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
    has_slots_ ? look_up(mask, a, block) : match(mask, a, block);
    if (coder_.products.size <= store_.capacity()) return;
    coder_.products.size = 0;
    store_.give_up();
  }

  void look_up(Span mask, Span a, const Block& block) {
    const Pattern<I> b = given_.b;
    Word* const slots = slots_.get();
    auto& products = coder_.products;
    for (std::size_t m = mask.begin; m < mask.end; ++m)
      slots[given_.mask.entries[m]] = static_cast<Word>(m - mask.begin + 1);
    const auto before = static_cast<Word>(mask.begin - block.c.begin - 1);
    for (std::size_t p = a.begin; p < a.end && products.size <= store_.capacity(); ++p) {
      const Span row = b.row(given_.a.entries[p]);
      BlockCoder::Product* end = products.make_room(row.size());
      const auto own = static_cast<Word>(p - block.a.begin);
      for (std::size_t q = row.begin; q < row.end; ++q) {
        const Word slot = slots[b.entries[q]];
        *end = {own, static_cast<Word>(q), before + slot};
        end += slot != 0 ? 1 : 0;
      }
      products.size = end - products.begin();
    }
    for (std::size_t m = mask.begin; m < mask.end; ++m, stay_scalar()) slots[given_.mask.entries[m]] = 0;
  }

  void match(Span mask, Span a, const Block& block) {
    auto& products = coder_.products;
    const std::size_t sorted = pushes_ ? mask.begin - mask_.first : 0;
    const auto* const places = mask_.places;
    const auto add = [&](std::size_t place, std::size_t owner, std::size_t q) {
      const std::size_t p = pushes_ ? owner : a.begin + place;
      const std::size_t c = !pushes_ ? owner : places != nullptr ? places[sorted + place] : mask.begin + place;
      if (products.size > store_.capacity()) return;
      *products.make_room(1) = {static_cast<Word>(p - block.a.begin), static_cast<Word>(q),
                                static_cast<Word>(c - block.c.begin)};
      ++products.size;
    };
    matcher_.match(pushes_ ? mask_.entries + sorted : given_.a.entries + a.begin, pushes_ ? mask.size() : a.size(),
                   pushes_ ? a : mask, nullptr, add);
  }

  const Patterns<I>& given_;
  RecordStore& store_;
  bool pushes_;
  std::size_t most_a_entries_;
  TaskMask<I> mask_;
  tuned::SetMatcher<I> matcher_;
  bool has_slots_;
  /// Each column's place in the mask row, counted from 1.
  LazyArray<Word> slots_;
  BlockCoder coder_;
};

}  // namespace MSPGEMM_IMPL_ISA

/// Whether a record could hold the positions, and would give the bits that the plan does.
template <class I>
bool suits_record(const Patterns<I>& given, const Plan<I>& plan) {
  const Pattern<I>& b = given.b.exists() ? given.b : given.bt;
  if (plan.request.algorithm != Algorithm::Auto || plan.shared_rows != 0) return false;
  // The paper's hash table rounds each product before it adds it.
  if (plan.limits.hashed != 0) return false;
  return b.columns <= table_padding && std::max({b.size, plan.task_bound, plan.limits.a}) <= most_streamed;
}

template <class I>
std::size_t call_to_record(const Patterns<I>& given, const Plan<I>& plan, std::size_t expected_calls) {
  constexpr double least_saved_share = 0.25;
  // What recording may add to the calls so far; and how far the prices can be off.
  constexpr double most_added_share = 0.27;
  constexpr double margin = 3.2;
  if (!suits_record(given, plan)) return 0;
  // In cycles, fitted on grids, meshes and social graphs. Recording visits every product, or every masked column of B,
  // though the plan may have found a far shorter way.
  const auto entries = static_cast<double>(given.mask.size);
  const auto visits = static_cast<double>(
      given.b.exists() ? plan.products : measure_columns(given, {0, given.a.rows}, given.bt.row_map).pulled);
  const double hits = plan.hit_share * visits;
  const double recording = 2.5 * visits + 12 * (hits + entries) + 18 * static_cast<double>(given.a.size);
  const double saved = plan.cycles - (plan.is_regular ? 1.7 : 3) * hits - entries;
  if (saved <= least_saved_share * plan.cycles) return 0;
  if (static_cast<double>(expected_calls) * saved >= margin * recording) return 1;
  const double patient = std::min<double>(recording / (most_added_share * plan.cycles), INT32_MAX);
  return 1 + std::max(expected_calls, static_cast<std::size_t>(std::ceil(patient)));
}

/// A row is never divided in a replay, so a border's row would leave the other threads waiting if it began last.
inline void put_long_tasks_first(std::vector<std::vector<ProductRecord::Block>>& tasks) {
  const auto words_of = [](const std::vector<ProductRecord::Block>& blocks) {
    std::size_t words = 0;
    for (const auto& block : blocks) words += block.code.size();
    return words;
  };
  std::size_t all = 0;
  for (const auto& blocks : tasks) all += words_of(blocks);
  std::stable_partition(tasks.begin(), tasks.end(),
                        [&](const auto& blocks) { return words_of(blocks) * tasks.size() > 2 * all; });
}

template <class I>
ProductRecord record_products(CallResources& call, const Patterns<I>& given, const Plan<I>& plan) {
  using Word = ProductRecord::Word;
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
  put_long_tasks_first(record.tasks);
  return record;
}

MSPGEMM_IMPL_INSTANTIATE(call_to_record);
MSPGEMM_IMPL_INSTANTIATE(record_products);

}  // namespace mspgemm::impl
