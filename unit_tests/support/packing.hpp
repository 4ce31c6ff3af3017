#pragma once

// Archives and zstd frames that store their bytes as they are.

#include <zlib.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace mspgemm::test {

using Members = std::vector<std::pair<std::string, std::string>>;

inline std::string little_endian(std::uint64_t number, std::size_t bytes) {
  std::string text;
  for (; text.size() < bytes; number >>= 8U) text += static_cast<char>(number & 0xffU);
  return text;
}

inline std::string tar(const Members& members) {
  constexpr std::size_t block = 512;
  const auto octal = [](std::size_t number, std::size_t digits) {
    std::string text(digits, '0');
    for (; number != 0; number /= 8) text[--digits] = static_cast<char>('0' + number % 8);
    return text;
  };
  std::string archive;
  for (const auto& [name, content] : members) {
    std::string header(block, '\0');
    const auto put = [&](std::size_t at, const std::string& text) { header.replace(at, text.size(), text); };
    put(0, name);
    put(100, "0000644");
    put(124, octal(content.size(), 11));
    put(148, "        0");
    put(257, std::string("ustar") + '\0' + "00");
    std::size_t sum = 0;
    for (const char c : header) sum += static_cast<unsigned char>(c);
    put(148, octal(sum, 6) + '\0');
    archive += header + content + std::string((block - content.size() % block) % block, '\0');
  }
  return archive + std::string(2 * block, '\0');
}

inline std::string zip(const Members& members) {
  std::string files;
  std::string directory;
  for (const auto& [name, content] : members) {
    const auto checksum = crc32(0, reinterpret_cast<const Bytef*>(content.data()), static_cast<uInt>(content.size()));
    const std::string facts = little_endian(20, 10) + little_endian(checksum, 4) + little_endian(content.size(), 4) +
                              little_endian(content.size(), 4) + little_endian(name.size(), 4);
    directory.append("PK\1\2").append(little_endian(20, 2)).append(facts).append(10, '\0');
    directory.append(little_endian(files.size(), 4)).append(name);
    files.append("PK\3\4").append(facts).append(name).append(content);
  }
  return files + directory + "PK\5\6" + little_endian(0, 4) + little_endian(members.size(), 2) +
         little_endian(members.size(), 2) + little_endian(directory.size(), 4) + little_endian(files.size(), 6);
}

/// One raw block, of at most 128 KiB.
inline std::string zstd(const std::string& content) {
  return "\x28\xb5\x2f\xfd\xa0" + little_endian(content.size(), 4) + little_endian(content.size() << 3U | 1U, 3) +
         content;
}

}  // namespace mspgemm::test
