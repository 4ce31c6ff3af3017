// Which file of an archive is the graph.

#include <algorithm>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/impl/unpack.hpp>
#include <numeric>

namespace mspgemm::impl {
namespace {

std::string_view file_name(std::string_view path) { return path.substr(path.rfind('/') + 1); }

bool is_by_product(std::string_view path) {
  return starts_with(file_name(path), ".") || starts_with(path, "__MACOSX/") || file_name(path) == "Thumbs.db";
}

bool is_documentation(std::string_view path) {
  const std::string name = lower_case(file_name(path));
  const std::string_view stem = std::string_view(name).substr(0, name.find('.'));
  return starts_with(name, "readme") || is_one_of(stem, "license licence copying citation changelog") ||
         is_one_of(name.substr(name.rfind('.') + 1), "md rst html htm pdf bib png jpg svg");
}

/// NAME/NAME.mtx of the SuiteSparse Collection, or NAME/out.* of KONECT.
bool is_main_file(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  if (slash == std::string_view::npos) return false;
  return file_name(path) == std::string(file_name(path.substr(0, slash))) + ".mtx" ||
         starts_with(file_name(path), "out.");
}

void refuse_documents(const Text& text, const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    if (path == "[Content_Types].xml" || path == "META-INF/manifest.xml")
      text.fail(nullptr, "this is an Excel or other office document; save the sheet as CSV");
    if (ends_with(paths[0], ".npy") && ends_with(path, ".npy"))
      text.fail(nullptr, "this is a NumPy or SciPy .npz file; save it with scipy.io.mmwrite or numpy.savetxt");
  }
}

}  // namespace

std::size_t choose_member(Expansion& expansion, const std::vector<std::string>& paths) {
  constexpr std::size_t most_listed = 8;
  const Text& text = expansion.text;
  const std::string& wanted = text.options().member;
  std::vector<std::size_t> left(paths.size());
  std::iota(left.begin(), left.end(), 0);
  // Keeps those that pass, if there are any.
  const auto prefer = [&](const std::function<bool(std::string_view)>& passes) {
    std::vector<std::size_t> passed;
    std::copy_if(left.begin(), left.end(), std::back_inserter(passed), [&](std::size_t m) { return passes(paths[m]); });
    if (!passed.empty()) left = passed;
    return !passed.empty();
  };
  const auto listed = [&] {
    std::string list;
    for (std::size_t m = 0; m < std::min(left.size(), most_listed); ++m)
      list += (m == 0 ? "" : ", ") + printable(paths[left[m]]);
    return left.size() > most_listed ? list + " and " + std::to_string(left.size() - most_listed) + " more" : list;
  };

  if (!prefer([](std::string_view path) { return !is_by_product(path); }))
    text.fail(nullptr, "the archive has no files");
  expansion.is_named_member = !wanted.empty() && (prefer([&](std::string_view path) { return path == wanted; }) ||
                                                  prefer([&](auto path) { return ends_with(path, "/" + wanted); }));
  if (!expansion.is_named_member) {
    refuse_documents(text, paths);
    // An only file may be another archive, which has the member.
    if (!wanted.empty() && left.size() > 1)
      text.fail(nullptr, "the archive has no member " + excerpt(wanted) + ", but has " + listed());
    if (!prefer([](std::string_view path) { return !is_documentation(path); }))
      text.fail(nullptr, "the archive seems to hold no graph, but only " + listed() + "; --member NAME reads one");
    prefer(is_main_file);
  }
  if (left.size() > 1) text.fail(nullptr, "the archive has several files: " + listed() + "; choose with --member NAME");
  expansion.member = printable(paths[left[0]]);
  return left[0];
}

}  // namespace mspgemm::impl
