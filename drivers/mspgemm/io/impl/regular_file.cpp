#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <mspgemm/io/impl/regular_file.hpp>
#include <mspgemm/io/read_options.hpp>

namespace mspgemm::impl {

bool RegularFile::is_one(const std::string& path) {
  struct stat status {};
  return path != "-" && stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) && status.st_size != 0;
}

RegularFile::RegularFile(std::string path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) fail(std::strerror(errno));
  try {
    version_ = version();
  } catch (...) {
    close(descriptor_);
    throw;
  }
}

RegularFile::~RegularFile() { close(descriptor_); }

void RegularFile::read(std::size_t begin, std::size_t end, char* target) const {
  for (std::size_t at = begin; at < end;) {
    const ssize_t got = pread(descriptor_, target + (at - begin), end - at, static_cast<off_t>(at));
    if (got == 0) fail("the file was cut short while it was being read");
    if (got < 0 && errno != EINTR) fail(std::strerror(errno));
    at += std::max<ssize_t>(got, 0);
  }
}

std::string RegularFile::read(std::size_t begin, std::size_t end) const {
  std::string bytes(end - begin, '\0');
  read(begin, end, bytes.data());
  return bytes;
}

void RegularFile::check_unchanged() const {
  if (version() != version_) fail("the file changed while it was being read");
}

RegularFile::Version RegularFile::version() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail(std::strerror(errno));
  return {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

void RegularFile::fail(const std::string& cause) const { throw io::InputError(path_ + ": " + cause); }

}  // namespace mspgemm::impl
