#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <mspgemm/io/output_file.hpp>
#include <random>
#include <utility>

namespace mspgemm::io {
namespace {

std::atomic<const char*> unfinished{nullptr};

std::string follow_links(const std::string& path) {
  constexpr int most_links = 40;
  std::filesystem::path target = path;
  std::error_code error;
  for (int link = 0; link < most_links && std::filesystem::is_symlink(target, error); ++link) {
    target = target.parent_path() / std::filesystem::read_symlink(target, error);
  }
  return target;
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(follow_links(path_)) {
  struct stat status {};
  struct stat out {};
  const bool exists = stat(path_.c_str(), &status) == 0;
  if (path_.empty() || (!exists && errno != ENOENT && path_ != "-")) fail(errno);
  if (path_ == "-" || (exists && !S_ISCHR(status.st_mode) && fstat(STDOUT_FILENO, &out) == 0 &&
                       out.st_dev == status.st_dev && out.st_ino == status.st_ino)) {
    kind_ = Kind::StandardOutput;
    return;
  }
  if (exists && S_ISDIR(status.st_mode)) fail(EISDIR);
  if (exists && access(path_.c_str(), W_OK) != 0) fail(errno);
  if (exists && !S_ISREG(status.st_mode)) {
    kind_ = Kind::Direct;
    return;
  }
  open();
  discard();
}

OutputFile::~OutputFile() { discard(); }

void OutputFile::open() {
  if (kind_ == Kind::Renamed) {
    constexpr mode_t default_mode = 0666;
    temporary_ =
        std::filesystem::path(target_).replace_filename(".mspgemm-" + std::to_string(std::random_device()()) + ".tmp");
    unfinished = temporary_.c_str();
    descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, default_mode);
    struct stat status {};
    if (descriptor_ >= 0 && stat(target_.c_str(), &status) == 0) fchmod(descriptor_, status.st_mode & ACCESSPERMS);
  } else {
    descriptor_ = kind_ == Kind::Direct ? ::open(path_.c_str(), O_WRONLY | O_CLOEXEC) : dup(STDOUT_FILENO);
  }
  if (descriptor_ >= 0) {
    const bool compressed = std::filesystem::path(path_).extension() == ".gz";
    stream_ = gzdopen(dup(descriptor_), compressed ? "wb" : "wbT");
  }
  if (stream_ == nullptr) {
    const int error = errno;
    discard();
    fail(error);
  }
}

void OutputFile::write(std::string_view text) {
  if (stream_ == nullptr) open();
  if (gzfwrite(text.data(), 1, text.size(), stream_) != text.size()) fail(errno);
}

void OutputFile::commit() {
  if (stream_ == nullptr) open();
  if (gzclose(std::exchange(stream_, nullptr)) != Z_OK) fail(errno);
  if (kind_ == Kind::Renamed && (fsync(descriptor_) != 0 || std::rename(temporary_.c_str(), target_.c_str()) != 0))
    fail(errno);
  discard();
}

void OutputFile::discard() noexcept {
  if (stream_ != nullptr) gzclose(std::exchange(stream_, nullptr));
  if (descriptor_ >= 0) {
    close(std::exchange(descriptor_, -1));
    if (kind_ == Kind::Renamed) unlink(temporary_.c_str());
  }
  const char* own = temporary_.c_str();
  unfinished.compare_exchange_strong(own, nullptr);
}

void OutputFile::remove_unfinished() noexcept {
  if (const char* path = unfinished) unlink(path);
}

void OutputFile::fail(int error) const { throw OutputError("cannot write " + path_ + ": " + std::strerror(error)); }

}  // namespace mspgemm::io
