#pragma once

#include <zlib.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

namespace mspgemm::test {

/// A folder that is removed with this object.
class Folder {
 public:
  Folder() : path_(std::filesystem::temp_directory_path() / "mspgemm-test-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
  }
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  std::string operator/(const std::string& name) const { return path_ + "/" + name; }
  std::ptrdiff_t files() const { return std::distance(std::filesystem::directory_iterator(path_), {}); }

  std::string save(const std::string& bytes, const std::string& name = "input") const {
    std::ofstream(*this / name, std::ios::binary) << bytes;
    return *this / name;
  }

 private:
  std::string path_;
};

inline std::string load(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

inline std::string gzip(const std::string& text) {
  const Folder folder;
  gzFile file = gzopen((folder / "z").c_str(), "wb");
  gzfwrite(text.data(), 1, text.size(), file);
  gzclose(file);
  return load(folder / "z");
}

inline std::string replace_all(const std::string& text, char from, const std::string& to) {
  std::string result;
  for (const char c : text) result += c == from ? to : std::string(1, c);
  return result;
}

/// An ASCII text with LF line ends, in each way that people's programs save it.
inline std::vector<std::string> savings_of(const std::string& text) {
  const std::string windows = replace_all(text, '\n', "\r\n");
  std::string little = "\xff\xfe";
  std::string big = "\xfe\xff";
  for (const char c : windows) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  return {text,
          windows,
          replace_all(text, '\n', "\r"),
          replace_all(text, '\n', " \n\n"),
          text.substr(0, text.size() - 1),
          "\xef\xbb\xbf" + windows,
          little,
          big,
          little.substr(2),
          gzip(text),
          gzip(little),
          gzip(text.substr(0, 7)) + gzip(text.substr(7))};
}

}  // namespace mspgemm::test
