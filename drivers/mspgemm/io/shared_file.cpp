#include <mspgemm/io/impl/layout.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>
#include <mspgemm/io/impl/regular_file.hpp>
#include <mspgemm/io/shared_file.hpp>
#include <mspgemm/support/tools.hpp>

namespace mspgemm::io {

/// The first whole lines of the file, and what they say of the rest.
struct SharedFile::Head {
  Head(const std::string& path, ReadOptions given) : file(path), options(std::move(given)) {}

  /// The first line that starts at `offset` or later. A line that is too long is cut, which its reader will refuse.
  std::size_t next_line(std::size_t offset) const {
    if (offset == body || offset == file.size()) return offset;
    constexpr std::size_t block = 4096;
    const std::size_t limit = std::min(file.size(), offset + text->max_line_bytes() + 1);
    for (std::size_t at = offset - 1; at < limit; at += block) {
      const std::string bytes = file.read(at, std::min(at + block + 1, file.size()));
      const std::size_t end = bytes.find_first_of("\r\n");
      if (end < block) return at + end + (bytes.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    }
    return limit;
  }

  std::size_t lines_before(std::size_t offset) const {
    std::size_t lines = 0;
    for (std::size_t at = 0; at < offset; at += impl::huge_page_bytes) {
      const std::size_t size = std::min(impl::huge_page_bytes, offset - at);
      lines += impl::count_line_ends(file.read(at, std::min(at + size + 1, file.size())), size);
    }
    return lines;
  }

  impl::RegularFile file;
  ReadOptions options;
  std::string start;
  std::optional<impl::Text> text;
  std::vector<std::string> notes;
  std::optional<impl::MarketHeader> market;
  /// Where the line of the first edge starts.
  std::size_t body = 0;
  std::size_t tabs = 0;
};

std::optional<SharedFile> SharedFile::open(const std::string& path, const ReadOptions& options) {
  constexpr std::size_t head_bytes = std::size_t{1} << 20U;
  const bool has_choices = options.format != Format::Auto || !options.columns.empty() || options.skip_rows != 0 ||
                           options.names || options.skip_missing || options.weighted || !options.weight_column.empty();
  if (has_choices || !impl::RegularFile::is_one(path)) return std::nullopt;
  try {
    const auto head = std::make_shared<Head>(path, options);
    std::string& start = head->start = head->file.read(0, std::min(head_bytes, head->file.size()));
    if (!impl::Text::is_plain(start)) return std::nullopt;
    if (start.size() != head->file.size()) start.resize(start.find_last_of("\r\n") + 1);

    ReadOptions own = options;
    own.note = [notes = &head->notes](const std::string& note) { notes->push_back(note); };
    own.max_dimension = impl::most_rows(options, head->file.size());
    const impl::Text& text = head->text.emplace(path, start, own);
    if (impl::is_matrix_market(text)) head->market = impl::parse_graph_header(text);
    if (head->market ? !impl::starts_plain_market(text, *head->market) : !impl::starts_plain_edge_list(text))
      return std::nullopt;
    head->body = (head->market ? head->market->body : impl::skip_heading(text)) - start.data();
    if (!head->market) head->tabs = impl::Layout(text.quiet(), impl::Head(text)).count_tabs();
    SharedFile opened;
    opened.head_ = head;
    return opened;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::size_t SharedFile::bytes() const { return head_->file.size(); }

graph::EdgeList SharedFile::read(const graph::Space& space, std::size_t share, std::size_t shares) const {
  if (share >= shares)
    throw std::invalid_argument("there is no share " + std::to_string(share) + " of " + std::to_string(shares));
  const impl::ProfilingRegion region("mspgemm::read_share");
  const impl::Executor executor = impl::make_executor(space);
  const Head& head = *head_;
  if (share == 0 && head.options.note) std::for_each(head.notes.begin(), head.notes.end(), head.options.note);
  const std::size_t size = bytes() - head.body;
  const auto start_of = [&](std::size_t s) {
    return head.next_line(head.body + size / shares * s + size % shares * s / shares);
  };
  const std::size_t begin = start_of(share);
  const std::size_t end = std::max(begin, start_of(share + 1));
  const impl::Text text = impl::Text::load_part(executor, head.file, begin, end, head.options,
                                                [&head, begin] { return head.lines_before(begin); });
  return head.market ? impl::parse_market_lines(executor, text, *head.market)
                     : impl::parse_edge_lines(executor, text, text.begin(), head.tabs).list;
}

void SharedFile::check_total(std::size_t edges) const {
  if (head_->market) impl::check_entry_count(*head_->text, *head_->market, edges);
}

}  // namespace mspgemm::io
