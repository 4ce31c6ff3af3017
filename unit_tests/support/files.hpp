#pragma once

#include <zlib.h>

#include <string>
#include <vector>

#include "support/folder.hpp"

namespace mspgemm::test {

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
