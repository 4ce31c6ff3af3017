#include <fcntl.h>
#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <mspgemm/io/impl/fields.hpp>
#include <mspgemm/io/output_file.hpp>
#include <random>
#include <utility>
#include <vector>

namespace mspgemm::io {
namespace {

std::atomic<const char*> unfinished{nullptr};
std::atomic<int> copies_under_way{0};

/// The descriptor that a path such as /dev/fd/3 names, or -1.
int descriptor_named(const std::filesystem::path& path) {
  const auto number = impl::parse_unsigned(path.filename().string());
  std::error_code error;
  const auto is_in = [&](const char* folder) { return std::filesystem::equivalent(path.parent_path(), folder, error); };
  return number && *number <= INT_MAX && (is_in("/proc/self/fd") || is_in("/proc/thread-self/fd") || is_in("/dev/fd"))
             ? static_cast<int>(*number)
             : -1;
}

std::string follow_links(const std::string& path) {
  constexpr int most_links = 40;
  std::filesystem::path target = path;
  std::error_code error;
  for (int link = 0; link < most_links && descriptor_named(target) < 0 && std::filesystem::is_symlink(target, error);
       ++link) {
    target = target.parent_path() / std::filesystem::read_symlink(target, error);
  }
  return target;
}

/// Standard output or standard error if it goes to this very file, or -1.
int stream_into(const struct stat& file) {
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat status {};
    if (fstat(stream, &status) == 0 && status.st_dev == file.st_dev && status.st_ino == file.st_ino) return stream;
  }
  return -1;
}

/// Gives `to` the content of `from`, and returns the error or 0. It takes the room first, so a full disk spoils
/// nothing.
int copy_content(int from, int to, std::vector<char>& block) {
  const off_t size = lseek(from, 0, SEEK_END);
  const off_t old_size = lseek(to, 0, SEEK_END);
  if (const int error = size > old_size ? posix_fallocate(to, old_size, size - old_size) : 0) {
    return ftruncate(to, old_size) == 0 ? error : errno;
  }
  for (off_t at = 0; at < size;) {
    const ssize_t got = pread(from, block.data(), block.size(), at);
    const ssize_t put = got > 0 ? pwrite(to, block.data(), got, at) : got;
    if (put <= 0) return put < 0 ? errno : EIO;
    at += put;
  }
  return ftruncate(to, size) == 0 && fsync(to) == 0 ? 0 : errno;
}

}  // namespace

OutputFile::OutputFile(std::string path)
    : path_(std::move(path)),
      target_(follow_links(path_)),
      inherited_(path_ == "-" ? STDOUT_FILENO : descriptor_named(target_)) {
  struct stat status {};
  const bool exists = path_ != "-" && stat(path_.c_str(), &status) == 0;
  if (path_.empty() || (!exists && inherited_ < 0 && errno != ENOENT)) fail(errno);
  const int stream = exists && !S_ISCHR(status.st_mode) ? stream_into(status) : -1;
  if (stream == STDOUT_FILENO || inherited_ < 0) inherited_ = stream;
  if (inherited_ >= 0) {
    const int flags = fcntl(inherited_, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) fail(EBADF);
    kind_ = Kind::Inherited;
    return;
  }
  if (exists && S_ISDIR(status.st_mode)) fail(EISDIR);
  if (exists && access(path_.c_str(), W_OK) != 0) fail(errno);
  if (exists && !S_ISREG(status.st_mode)) {
    kind_ = Kind::Direct;
    return;
  }
  if (exists) {
    // A file that can only be appended to passes `access`, but can be neither replaced nor copied over.
    const int probe = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (probe < 0 && errno == EPERM) fail(errno);
    if (probe >= 0) close(probe);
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
    descriptor_ = ::open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, default_mode);
    struct stat status {};
    if (descriptor_ >= 0 && stat(target_.c_str(), &status) == 0) fchmod(descriptor_, status.st_mode & ACCESSPERMS);
  } else {
    descriptor_ = kind_ == Kind::Direct ? ::open(path_.c_str(), O_WRONLY | O_CLOEXEC) : dup(inherited_);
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
  if (kind_ == Kind::Renamed && fsync(descriptor_) != 0) fail(errno);
  if (kind_ == Kind::Renamed && std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    // A mount point, or someone else's file in a sticky folder.
    if (errno != EBUSY && errno != EXDEV && errno != EPERM && errno != EACCES) fail(errno);
    copy_over_target();
  }
  discard();
}

void OutputFile::copy_over_target() {
  std::vector<char> block(std::size_t{1} << 20U);
  const int target = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
  if (target < 0) fail(errno);
  // Signals wait until the copy is whole: on this thread by its mask, and on the others in `remove_unfinished`.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  ++copies_under_way;
  const int error = copy_content(descriptor_, target, block);
  close(target);
  --copies_under_way;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (error != 0) fail(error);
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
  while (copies_under_way != 0) sched_yield();
  if (const char* path = unfinished) unlink(path);
}

void OutputFile::fail(int error) const { throw OutputError("cannot write " + path_ + ": " + std::strerror(error)); }

}  // namespace mspgemm::io
