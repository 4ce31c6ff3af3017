#include "kernels/differential/structures.hpp"

#include <optional>
#include <set>

#include "hostile_shapes.hpp"

namespace mspgemm::test {
namespace {

enum class Layout { Uniform, Hubs, Band, Stride, First, Last, Equal };

Layout any_layout(Dice& dice) { return static_cast<Layout>(dice.below(static_cast<std::size_t>(Layout::Equal) + 1)); }

/// At or beside a vector's width, or a size at which some accumulator changes its ways.
std::size_t near_threshold(Dice& dice) {
  const auto size = dice.pick<std::size_t>({4, 8, 8, 16, 16, 21, 32, 32, 40, 42, 64, 128, 256, 512, 1024});
  return size + dice.between(0, 2) - 1;
}

std::size_t any_dimension(Dice& dice) {
  return dice.one_in(3) ? near_threshold(dice) : dice.one_in(40) ? 0 : dice.magnitude(1, 6000);
}

/// Fills rows one after another. A row has fewer entries than asked for where its columns collide.
class RowMaker {
 public:
  RowMaker(Dice& dice, std::size_t rows, std::int64_t columns) : dice_(dice), matrix_(empty(rows, columns)) {}

  std::size_t rows_left() const { return matrix_.rows.size() - next_; }
  std::size_t entries() const { return entries_; }
  const Reals& matrix() const { return matrix_; }

  void add_run(std::size_t count, std::size_t length, Layout layout) {
    const auto columns = static_cast<std::size_t>(matrix_.columns);
    // Strides that fold onto few bits of a matcher's bitmap, and few slots of a hash table.
    const auto stride = dice_.pick<std::size_t>({2, 3, 32, 512, 1024, 2048, 4096, 65536, std::size_t{1} << 32U});
    std::vector<std::size_t> chosen;
    for (std::size_t r = 0; r < count && rows_left() != 0; ++r, ++next_) {
      if (layout != Layout::Equal || r == 0) chosen = choose(std::min(length, columns), layout, stride);
      for (const std::size_t j : chosen) matrix_.rows[next_].emplace_back(j, static_cast<double>(dice_.below(7)) - 3);
      entries_ += chosen.size();
    }
  }

 private:
  std::vector<std::size_t> choose(std::size_t length, Layout layout, std::size_t stride) {
    const auto columns = static_cast<std::size_t>(matrix_.columns);
    std::vector<std::size_t> chosen(length);
    for (std::size_t e = 0; e < length; ++e) {
      switch (length == columns ? Layout::First : layout) {
        case Layout::Hubs: chosen[e] = dice_.below(dice_.below(dice_.below(columns) + 1) + 1); break;
        case Layout::Band: chosen[e] = std::min(next_, columns - length) + e; break;
        case Layout::Stride: chosen[e] = columns - 1 - (next_ % 3 + e * stride) % columns; break;
        case Layout::First: chosen[e] = e; break;
        case Layout::Last: chosen[e] = columns - 1 - e; break;
        default: chosen[e] = dice_.below(columns);
      }
    }
    std::sort(chosen.begin(), chosen.end());
    chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
    return chosen;
  }

  Dice& dice_;
  Reals matrix_;
  std::size_t next_ = 0;
  std::size_t entries_ = 0;
};

Reals rows_alike(Dice& dice, std::size_t rows, std::size_t columns, std::size_t length, Layout layout) {
  RowMaker maker(dice, rows, static_cast<std::int64_t>(columns));
  maker.add_run(rows, length, layout);
  return maker.matrix();
}

/// A few short rows, and among them one to three of `length`.
Reals few_huge_rows(Dice& dice, std::size_t columns, std::size_t length) {
  RowMaker maker(dice, dice.magnitude(1, 70), static_cast<std::int64_t>(columns));
  for (std::size_t huge = dice.between(1, 3); huge > 0 && maker.rows_left() != 0; --huge) {
    const std::size_t before = dice.below(maker.rows_left());
    maker.add_run(before, dice.below(3), Layout::Uniform);
    maker.add_run(1, length, any_layout(dice));
  }
  return maker.matrix();
}

/// Each row becomes `height` rows, and each column `width` columns.
Reals with_unknowns(Dice& dice, const Reals& nodes, std::size_t height, std::size_t width) {
  // A triangular factor lacks a corner of one block a row, and a boundary condition some entries anywhere.
  const std::size_t corner = dice.below(4);
  const auto dropped_one_in = dice.pick<std::size_t>({0, 0, 0, 300, 10});
  Reals result = empty(nodes.rows.size() * height, nodes.columns * static_cast<std::int64_t>(width));
  for (std::size_t i = 0; i < result.rows.size(); ++i) {
    const Reals::Row& node = nodes.rows[i / height];
    for (std::size_t e = 0; e < node.size() * width; ++e) {
      const bool is_cut =
          (corner == 0 && e < i % height) || (corner == 1 && node.size() * width - e < height - i % height);
      if (is_cut || (dropped_one_in != 0 && dice.one_in(dropped_one_in))) continue;
      result.rows[i].emplace_back(node[e / width].first * width + e % width, static_cast<double>(dice.below(7)) - 3);
    }
  }
  return result;
}

/// Rows in runs, as they are or made to miss every product, to have all of them, or to have a sample of them.
Reals draw_mask(Dice& dice, const Reals& a, const Reals& b) {
  const std::size_t entries = dice.magnitude(10, 150000);
  Reals mask = dice.one_in(4) && !a.rows.empty()
                   ? rows_alike(dice, a.rows.size(), b.columns, 1 + entries / a.rows.size() / dice.pick({1, 30}),
                                any_layout(dice))
                   : rows_in_runs(dice, a.rows.size(), b.columns, entries);
  // One product in so many is added to the mask, and with 0 all are taken out of it.
  const auto share = dice.pick<std::optional<std::size_t>>({std::nullopt, std::nullopt, std::nullopt, 0, 1, 3, 50});
  if (!share) return mask;
  const bool keeps_own = *share == 0 || dice.one_in(2);
  const Reals products = reference(empty(a.rows.size(), b.columns), a, b, true);
  for (std::size_t i = 0; i < mask.rows.size(); ++i) {
    std::map<std::int64_t, double> row;
    if (keeps_own) row.insert(mask.rows[i].begin(), mask.rows[i].end());
    for (const auto& entry : products.rows[i]) {
      if (*share == 0) row.erase(entry.first);
      if (*share != 0 && dice.one_in(*share)) row.emplace(entry.first, 1);
    }
    mask.rows[i].assign(row.begin(), row.end());
  }
  return mask;
}

/// Moves one entry to another column.
Reals with_flaw(Dice& dice, Reals matrix, bool is_flawed) {
  if (!is_flawed || matrix.size() == 0) return matrix;
  std::size_t i = dice.below(matrix.rows.size());
  while (matrix.rows[i].empty()) i = (i + 1) % matrix.rows.size();
  Reals::Row& row = matrix.rows[i];
  const std::size_t e = dice.below(row.size());
  row[e].first = e == 0 ? row[e].first / 2 : row[e - 1].first + 1;
  return matrix;
}

/// Several unknowns a node, in all three operands.
Structured draw_nodes(Dice& dice) {
  const std::size_t nodes = dice.magnitude(1, 300);
  const auto height = dice.pick<std::size_t>({1, 2, 3, 3, 4, 5, 6});
  const std::size_t inner = dice.one_in(4) ? dice.between(1, 5) : height;
  const auto width = dice.pick<std::size_t>({1, 2, 3, 6, 6, 7, 11});
  const auto mesh = [&] { return rows_alike(dice, nodes, nodes, dice.between(1, 9), any_layout(dice)); };
  const Reals a = mesh();
  const Reals b = mesh();
  const Reals m = dice.one_in(2) ? b : draw_mask(dice, a, b);
  return {with_unknowns(dice, m, height, width), with_unknowns(dice, a, height, inner),
          with_unknowns(dice, b, inner, width)};
}

/// Borders, hubs on both sides and cones.
Structured draw_hostile(Dice& dice) {
  const std::vector<hostile::Product> shapes = hostile::products(dice.magnitude(10, 500));
  const hostile::Product& shape = shapes[dice.below(shapes.size())];
  const auto matrix_of = [&](const hostile::Places& places) {
    Reals matrix = empty(shape.order, static_cast<std::int64_t>(shape.order));
    for (const auto& [i, j] : std::set(places.begin(), places.end()))
      matrix.rows[i].emplace_back(j, static_cast<double>(dice.below(7)) - 3);
    return matrix;
  };
  return {matrix_of(shape.m), matrix_of(shape.a), matrix_of(shape.b)};
}

/// A and B, by one of several themes, each aimed at some paths of the planner.
Structured draw_factors(Dice& dice, std::int64_t most_columns) {
  const std::size_t rows = any_dimension(dice);
  const std::size_t inner = any_dimension(dice);
  std::size_t columns =
      dice.one_in(4) ? dice.pick<std::size_t>({2047, 4097, 32769, 65535, 65537}) : any_dimension(dice);
  const std::size_t entries = dice.magnitude(10, 60000);
  const auto in_runs = [&](std::size_t height, std::size_t width) {
    return rows_in_runs(dice, height, static_cast<std::int64_t>(width), entries);
  };
  switch (dice.below(23)) {
    case 0: {  // One square matrix, as in a graph.
      const Reals one = in_runs(rows, rows);
      return {one, one, one, true};
    }
    case 1: {  // Meshes.
      const std::size_t order = dice.magnitude(30, 1500);
      const auto band = [&] { return rows_alike(dice, order, order, dice.between(1, 34), Layout::Band); };
      return {{}, band(), band()};
    }
    case 2: {  // Hubs that every row takes in.
      const std::size_t hubs = dice.between(1, 70);
      columns = dice.magnitude(300, 40000);
      return {{},
              rows_alike(dice, dice.between(40, 150), hubs, dice.between(1, hubs), Layout::Uniform),
              rows_alike(dice, hubs, columns, dice.magnitude(50, 1500), Layout::Hubs)};
    }
    case 3: {  // Rows of A so heavy that they are split, some past 16-bit places.
      const std::size_t length = dice.one_in(5) ? dice.between(65534, 65537) : dice.between(2000, 20000);
      return {{},
              few_huge_rows(dice, length, length),
              rows_alike(dice, length, dice.magnitude(1, 3000), dice.between(1, 400000 / length), any_layout(dice))};
    }
    case 4: {  // Rows of B that outlast a batch of vectors, and are worth cutting for a team.
      const std::size_t height = dice.between(1, 60);
      columns = dice.between(2500, 70000);
      return {{},
              few_huge_rows(dice, height, height),
              rows_alike(dice, height, columns, dice.magnitude(1200, 6000), any_layout(dice))};
    }
    case 5: {  // Many rows with few products, as in separate triangles.
      const std::size_t order = dice.magnitude(20, 20000);
      return {{}, in_runs(order, order), rows_in_runs(dice, order, static_cast<std::int64_t>(order), order / 20 + 1)};
    }
    case 7:
    case 8: return draw_nodes(dice);
    case 9:
    case 10: {  // A structured grid.
      const std::size_t order = dice.magnitude(10, 3000);
      const std::size_t width = dice.magnitude(4, 300);
      const auto grid = [&] { return stencil_rows(dice, order, width, dice.pick<std::size_t>({0, 0, 400, 30})); };
      return {grid(), grid(), grid()};
    }
    case 11:
    case 12: {  // An undirected graph, or one that lacks a little of being that.
      const Reals one = symmetric_rows(dice, rows, entries / 8 + 1, dice.one_in(4));
      return {one, with_flaw(dice, one, dice.one_in(8)), one, dice.one_in(2)};
    }
    case 13: {  // A road map.
      const std::size_t order = dice.magnitude(20, 5000);
      const auto roads = [&] { return rows_alike(dice, order, order, dice.between(1, 5), any_layout(dice)); };
      return {roads(), roads(), roads()};
    }
    case 16:
    case 17: {  // An unstructured mesh: short rows of every length, over few columns.
      const std::size_t order = dice.magnitude(5, 3000);
      const auto mesh = [&, width = dice.magnitude(2, 80)] {
        RowMaker maker(dice, order, static_cast<std::int64_t>(width));
        for (const std::size_t most = dice.magnitude(2, 40); maker.rows_left() != 0;)
          maker.add_run(1, dice.below(most), Layout::Uniform);
        Reals matrix = maker.matrix();
        matrix.columns = static_cast<std::int64_t>(order + width);
        for (std::size_t i = 0; i < order; ++i) {
          for (auto& entry : matrix.rows[i]) entry.first += static_cast<std::int64_t>(i);
        }
        matrix.rows.resize(order + width);
        return matrix;
      };
      return {mesh(), mesh(), mesh()};
    }
    case 14:
    case 15: return draw_hostile(dice);
    case 6: columns = most_columns >> dice.pick({0, 0, 1, 11, 20}); [[fallthrough]];
    default: return {{}, in_runs(rows, inner), in_runs(inner, columns)};
  }
}

/// Empties rows of A past so many products, which keeps the reference quick.
void limit_products(Structured& operands, std::size_t most) {
  std::size_t products = 0;
  for (Reals::Row& row : operands.a.rows) {
    if (products > most) row.clear();
    for (const auto& entry : row) products += operands.b.rows[entry.first].size();
  }
  if (operands.is_one) operands.m = operands.b = operands.a;
}

}  // namespace

Reals rows_in_runs(Dice& dice, std::size_t rows, std::int64_t columns, std::size_t entries) {
  RowMaker maker(dice, rows, columns);
  const auto longest_run = dice.pick<std::size_t>({1, 3, 40, 300, rows + 1});
  while (maker.rows_left() != 0) {
    const std::size_t left = entries - std::min(entries, maker.entries());
    const auto usual = dice.pick<std::size_t>({0, 1, 1, 2, dice.below(12), near_threshold(dice)});
    const std::size_t length = dice.one_in(30) ? dice.magnitude(1, left + 1) : usual <= left ? usual : dice.below(2);
    const std::size_t count = std::min(dice.between(1, longest_run), length <= 1 ? rows : left / length + 1);
    maker.add_run(count, length, any_layout(dice));
  }
  return maker.matrix();
}

Reals symmetric_rows(Dice& dice, std::size_t rows, std::size_t entries, bool is_flawed) {
  const Reals half = rows_in_runs(dice, rows, static_cast<std::int64_t>(rows), entries);
  std::set<std::pair<std::int64_t, std::int64_t>> places;
  for (std::size_t i = 0; i < rows; ++i) {
    for (const auto& entry : half.rows[i]) places.insert({{i, entry.first}, {entry.first, i}});
  }
  Reals matrix = empty(rows, half.columns);
  for (const auto& [i, j] : places) matrix.rows[i].emplace_back(j, static_cast<double>(dice.below(7)) - 3);
  return with_flaw(dice, matrix, is_flawed);
}

Reals stencil_rows(Dice& dice, std::size_t rows, std::size_t width, std::size_t flawed_one_in) {
  std::set<std::pair<std::size_t, std::size_t>> points;
  for (std::size_t count = dice.between(1, 14); count > 0; --count) points.emplace(dice.below(3), dice.below(5));
  Reals matrix = empty(rows, static_cast<std::int64_t>(rows));
  for (std::size_t i = 0; i < rows; ++i) {
    Reals::Row& row = matrix.rows[i];
    for (const auto& [y, x] : points) {
      // What lies before a line, or before the first, wraps around to a huge number.
      const std::size_t j = i + y * width - width + x - 2;
      if (i % width + x - 2 < width && j < rows) row.emplace_back(j, static_cast<double>(dice.below(7)) - 3);
    }
    if (flawed_one_in == 0 || row.empty() || i == 0 || !dice.one_in(flawed_one_in)) continue;
    const std::size_t e = dice.below(row.size());
    switch (dice.below(5)) {
      case 0: row.erase(row.begin() + static_cast<std::ptrdiff_t>(e)); break;
      case 1: row.clear(); break;
      case 2: row = matrix.rows[i - 1]; break;
      default: row[e].first = e == 0 ? row[e].first / 2 : row[e - 1].first + 1;
    }
  }
  return matrix;
}

Structured structured_operands(Dice& dice, std::int64_t most_columns) {
  Structured operands = draw_factors(dice, most_columns);
  limit_products(operands, 400000);
  if (operands.m.columns == 0 && !operands.is_one) operands.m = draw_mask(dice, operands.a, operands.b);
  return operands;
}

}  // namespace mspgemm::test
