#pragma once

#include <cstddef>
#include <type_traits>

namespace mspgemm {

/// `Auto` takes the tuned path on a host space, and the general one on a space that cannot reach host memory.
/// `Portable` takes the general one on any space.
enum class Path { Auto, Portable };

namespace impl {

// The general path is compiled for a host space only in a file that sets `Options::path`. Doing so instantiates
// `NotesPath`, which defines a function that is else only declared, and `is_path_set` asks whether it is defined.
struct PathNote {
  friend auto noted(PathNote /*note*/);
};
template <class>
struct NotesPath {
  friend auto noted(PathNote /*note*/) {}
};

/// It is evaluated anew for each `Asker`.
template <class Asker, class = void>
inline constexpr bool is_path_set = false;
template <class Asker>
inline constexpr bool is_path_set<Asker, decltype(noted(std::conditional_t<true, PathNote, Asker>()))> = true;

/// A `Path` that notes being given a value.
class PathOption {
 public:
  PathOption() = default;
  template <class Given, std::enable_if_t<std::is_same_v<Given, Path>, int> = 0, std::size_t = sizeof(NotesPath<Given>)>
  constexpr PathOption(Given path) : path_(path) {}  // NOLINT(google-explicit-constructor)

  constexpr operator Path() const { return path_; }  // NOLINT(google-explicit-constructor)
  constexpr explicit operator int() const { return static_cast<int>(path_); }

 private:
  Path path_ = Path::Auto;
};

}  // namespace impl
}  // namespace mspgemm
