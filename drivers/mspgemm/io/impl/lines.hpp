#pragma once

#include <algorithm>
#include <atomic>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/text.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>
#include <optional>
#include <vector>

namespace mspgemm::impl {

/// The line that starts at `at`, without its end, which may be LF, CRLF or CR. It moves `at` to the next line.
inline std::string_view take_line(const Text& text, const char*& at) {
  const char* const start = at;
  const char* const limit = at + std::min<std::size_t>(text.end() - at, text.max_line_bytes() + 1);
  const char* const end = std::find_if(start, limit, is_line_end);
  if (static_cast<std::size_t>(end - start) > text.max_line_bytes()) text.fail_long_line(start);
  at = end == text.end() ? end : end + 1;
  if (at != text.end() && *end == '\r' && *at == '\n') ++at;
  return {start, static_cast<std::size_t>(end - start)};
}

/// The next line that is neither empty nor a comment; or an empty one, at the end.
inline std::string_view take_row(const Text& text, const char*& at) {
  while (at != text.end()) {
    if (const std::string_view line = take_line(text, at); !is_empty_row(line)) return line;
  }
  return {};
}

/// The start of the line after `line`.
inline const char* after(const Text& text, std::string_view line) {
  const char* at = line.data() + line.size();
  take_line(text, at);
  return at;
}

/// Cuts the text from `at` on into pieces of whole lines.
inline std::vector<const char*> cut_into_pieces(const Text& text, const char* at) {
  constexpr std::size_t piece_bytes = std::size_t{1} << 18U;
  std::vector<const char*> cuts{at};
  while (at != text.end()) {
    at += std::min<std::size_t>(text.end() - at, piece_bytes);
    if (at != text.end()) take_line(text, at);
    cuts.push_back(at);
  }
  return cuts;
}

/// An upper bound on the lines that are not empty, if the text goes on after `end` or ends with it.
inline std::size_t count_lines(const char* begin, const char* end) {
  std::size_t lines = 0;
  for (const char* last = end - 1; begin < last;) {
    // Byte-sized counts let the compiler count a whole vector at once.
    std::uint8_t count = 0;
    const std::size_t block = std::min<std::size_t>(last - begin, 256);
    for (std::size_t c = 0; c < block; ++c)
      count += static_cast<std::uint8_t>(!is_line_end(begin[c])) & static_cast<std::uint8_t>(is_line_end(begin[c + 1]));
    lines += count;
    begin += block;
  }
  return lines + (is_line_end(end[-1]) ? 0 : 1);
}

/// Calls `read(worker, piece)` in parallel, and throws the InputError of the first piece that has one.
inline void for_each_piece(const Executor& executor, std::size_t pieces, int workers,
                           const std::function<void(int, std::size_t)>& read) {
  std::vector<std::exception_ptr> errors(pieces);
  std::atomic<std::size_t> first_bad{pieces};
  executor.for_each("mspgemm::io::parse_lines", pieces, workers, [&](int worker, std::size_t p) {
    if (p > first_bad) return;
    try {
      read(worker, p);
    } catch (const io::InputError&) {
      errors[p] = std::current_exception();
      first_bad = std::min(first_bad.load(), p);
    }
  });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

/// Parses the lines from `start` on in parallel, into one record each, or none.
///
/// `quick(at, record)` tries the commonest form of a line, with at least `quick_reach` bytes ahead of it. It returns
/// the start of the next line, or null. `parse(line, record)` takes every form: it returns whether the line has a
/// record, or throws. The first bad line is the one that is reported.
template <class Record, class Quick, class Parse>
graph::Vector<Record> parse_lines(const Executor& executor, const Text& text, const char* start, const Quick& quick,
                                  const Parse& parse) {
  const std::vector<const char*> cuts = cut_into_pieces(text, start);
  const std::size_t pieces = cuts.size() - 1;
  std::vector<std::size_t> offsets(pieces + 1);
  executor.for_each("mspgemm::io::count_lines", pieces,
                    [&](std::size_t p) { offsets[p + 1] = count_lines(cuts[p], cuts[p + 1]); });
  const auto records =
      allocate_view<graph::Vector<Record>>("mspgemm::io::records", executor.accumulate_sizes(offsets.data(), pieces));

  std::vector<std::size_t> sizes(pieces);
  const char* const quick_end =
      text.max_line_bytes() < quick_reach ? text.begin() : text.end() - std::min(text.size(), quick_reach);
  for_each_piece(executor, pieces, executor.threads(), [&](int /*worker*/, std::size_t p) {
    Record* out = records.data() + offsets[p];
    for (const char *at = cuts[p], *end = cuts[p + 1]; at < end;) {
      Record record{};
      if (const char* next = at < quick_end ? quick(at, record) : nullptr) {
        at = next;
        *out++ = record;
      } else if (parse(take_line(text, at), record)) {
        *out++ = record;
      }
    }
    sizes[p] = out - (records.data() + offsets[p]);
  });

  std::size_t size = 0;
  for (std::size_t p = 0; p < pieces; ++p) {
    if (size != offsets[p]) std::copy_n(records.data() + offsets[p], sizes[p], records.data() + size);
    size += sizes[p];
  }
  return slice(records, 0, size);
}

}  // namespace mspgemm::impl
