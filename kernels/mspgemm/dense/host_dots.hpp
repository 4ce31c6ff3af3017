#pragma once

// The dot products at given places, on the tuned path.

#include <mspgemm/dense/batches.hpp>
#include <mspgemm/dense/lines.hpp>
#include <mspgemm/memory/tuning.hpp>
#include <mspgemm/report.hpp>
#include <mspgemm/simd/dot_products.hpp>
#include <mspgemm/simd/simd.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// The sums of a batch, for contiguous lines that are not empty. It may write three more.
template <class Value>
[[gnu::noinline]] void vector_dots(const DenseLines<Value> x, const DenseLines<Value> y, const Batch& batch,
                                   Value* sums) {
  using T = RealPart<Value>;
  constexpr std::size_t parts = std::is_same_v<T, Value> ? 1 : 2;
  constexpr std::size_t at_once = 4 / parts;
  // From 4 to 28 made little difference, on ratings and social graphs.
  constexpr std::size_t ahead = 12;
  const auto line = [](const DenseLines<Value>& lines, std::size_t i) {
    return reinterpret_cast<const T*>(lines.data + i * lines.line_stride);
  };
  for (std::size_t e = 0; e < batch.count; e += at_once) {
    std::array<const T*, at_once> left;
    std::array<const T*, at_once> right;
    std::array<const T*, at_once> soon;
    std::size_t other_rows = 0;
    MSPGEMM_IMPL_UNROLL(4)
    for (std::size_t n = 0; n < at_once; ++n) {
      other_rows |= batch.rows[e + n] ^ batch.rows[e];
      left[n] = line(x, batch.rows[e + n]);
      right[n] = line(y, batch.columns[e + n]);
      soon[n] = line(y, batch.columns[e + n + ahead]);
    }
    T* const own = reinterpret_cast<T*>(sums + e);
    if (other_rows == 0) {
      simd::dot_products<parts == 2>(std::array{left[0]}, right, soon, parts * x.length, own);
    } else {
      simd::dot_products<parts == 2>(left, right, soon, parts * x.length, own);
    }
  }
}

/// Calls `store(first, count, sums)` for all places, and returns the method's name. If it `is_in_place`, it does not
/// stop once it has begun.
template <class Semiring, class XLines, class YLines, class Places, class Store>
const char* compute_dots(const Executor& executor, const Options& options,
                         const Factors<Semiring, XLines, YLines>& factors, const Places& places, const Store& store,
                         bool is_in_place, Report& report) {
  using Value = typename Semiring::value_type;
  const auto run = [&](const auto& dots) {
    report.team_size = 1;
    report.simd = Simd::name;
    report.workers =
        for_each_batch(executor, places, factors.length(), is_in_place ? nullptr : &options, [&](const Batch& batch) {
          alignas(cache_line_bytes) std::array<std::byte, (Batch::most + 3) * sizeof(Value)> room;
          auto* const sums = reinterpret_cast<Value*>(room.data());
          dots(batch, sums);
          store(batch.first, batch.count, sums);
        });
  };
  if constexpr (has_real_parts<Value> && std::is_same_v<Semiring, PlusTimes<Value>> &&
                std::is_same_v<XLines, DenseLines<Value>> && std::is_same_v<YLines, XLines>) {
    // A strided line takes a cache line for each item, so a copy of all pays once a few of them are read.
    constexpr std::size_t lines_for_each_place = 4;
    const auto strided = [](const XLines& lines) { return lines.are_contiguous() ? 0 : lines.count; };
    const std::size_t copied = strided(factors.x) + strided(factors.y);
    const std::size_t bytes = copied * factors.x.length * sizeof(Value);
    if (factors.x.length != 0 && copied <= lines_for_each_place * count_of(places) &&
        bytes <= tune(Topology::current(), options, bytes).budget) {
      const auto packed = [&](const XLines& lines) {
        return lines.are_contiguous() ? HeldLines<XLines>{lines} : pack(executor, lines);
      };
      const HeldLines<XLines> x = packed(factors.x);
      const HeldLines<XLines> y = packed(factors.y);
      report.transposed = copied != 0;
      report.workspace_bytes = bytes;
      run([&](const Batch& batch, Value* sums) { vector_dots(x.lines, y.lines, batch, sums); });
      return "vector_dots";
    }
  }
  run([&](const Batch& batch, Value* sums) {
    const auto own = factors;
    for (std::size_t e = 0; e < batch.count; ++e) sums[e] = own.dot(batch.rows[e], batch.columns[e]);
  });
  return "scalar_dots";
}

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
