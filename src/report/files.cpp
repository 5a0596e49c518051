#include "report/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <list>

#include "market/work.h"

namespace standoff::report {
namespace {

namespace fs = std::filesystem;

const Format* text_format(const std::string& path) {
  for (const Format& format : formats()) {
    if (format.extension == io::extension(path)) return &format;
  }
  return nullptr;
}

[[noreturn]] void refuse_write(const std::string& path, std::string_view cause) {
  io::refuse("{}: cannot write it: {}. Choose another place with -o.", path, cause);
}

/// Where the file goes. A link is followed, not replaced.
fs::path destination(const std::string& path) {
  std::error_code error;
  fs::path resolved = fs::weakly_canonical(fs::absolute(path), error);
  if (error) refuse_write(path, error.message());
  return resolved;
}

/// A file in a hidden folder beside its destination. The folder goes, whatever happens.
class StagedFile {
 public:
  explicit StagedFile(const std::string& name) : name_(name), target_(destination(name)) {
    std::string folder = target_.parent_path() / ".standoff-XXXXXX";
    if (mkdtemp(folder.data()) == nullptr) fail();
    path_ = fs::path(folder) / ("output" + io::extension(name));
  }
  StagedFile(const StagedFile&) = delete;
  ~StagedFile() {
    std::error_code ignored;
    fs::remove_all(path_.parent_path(), ignored);
  }

  void write(const FileWriter& writer) const {
    writer(name_, path_);
    const int file = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
    if (file < 0) fail();
    struct stat earlier {};
    if (stat(target_.c_str(), &earlier) == 0) fchmod(file, earlier.st_mode & 0777);
    const bool stored = fsync(file) == 0 || errno == EINVAL;
    close(file);
    if (!stored) fail();
  }

  void publish() const {
    if (rename(path_.c_str(), target_.c_str()) != 0) fail();
  }

 private:
  [[noreturn]] void fail() const { refuse_write(name_, std::strerror(errno)); }

  std::string name_;
  fs::path target_;
  fs::path path_;
};

}  // namespace

std::string output_extensions() {
  std::string list;
  for (const Format& format : formats()) list.append(format.extension) += ' ';
  return list.append(kGeoPackage);
}

void check_outputs(const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs) {
  for (const std::string& output : outputs) {
    if (!io::listed(io::extension(output), output_extensions())) {
      io::refuse("{}: unknown output format. End the name in one of {}", output,
                 output_extensions());
    }
    const fs::path target = destination(output);
    if (access((target.parent_path() / "").c_str(), W_OK) != 0) {
      refuse_write(output, fmt::format("{} (its folder)", std::strerror(errno)));
    }
    struct stat existing {};
    if (stat(target.c_str(), &existing) != 0) continue;
    if (!S_ISREG(existing.st_mode)) refuse_write(output, "it is not an ordinary file");
    for (const std::string& input : inputs) {
      struct stat read {};
      if ((input == "-" ? fstat(STDIN_FILENO, &read) : stat(input.c_str(), &read)) == 0 &&
          read.st_dev == existing.st_dev && read.st_ino == existing.st_ino) {
        refuse_write(output, "it is also an input, and would be overwritten");
      }
    }
    if (access(target.c_str(), W_OK) != 0) refuse_write(output, std::strerror(errno));
  }
}

bool shows_customer_columns(const std::vector<std::string>& outputs, const std::string& customers,
                            bool has_headline) {
  // Keeping the rows' text makes reading several times slower, and a map sums so many customers.
  constexpr off_t kMostBytesWithNames = 32'000'000;
  struct stat file {};
  const int failed = customers == "-" ? fstat(STDIN_FILENO, &file) : stat(customers.c_str(), &file);
  const bool is_large = failed == 0 && file.st_size > kMostBytesWithNames;
  constexpr off_t kMostBytesForHeadline = 8 << 20;
  if (has_headline && failed == 0 && S_ISREG(file.st_mode) && file.st_size <= kMostBytesForHeadline)
    return true;
  return std::any_of(outputs.begin(), outputs.end(), [&](const std::string& output) {
    const Format* format = text_format(output);
    return format == nullptr || format->customer_columns || (format->customer_names && !is_large);
  });
}

void write_text(const Answer& answer, const std::string& name, const std::string& path,
                const WriteOptions& options) {
  std::ofstream out;
  out.exceptions(std::ios::failbit | std::ios::badbit);
  try {
    out.open(path, std::ios::binary);
    write_format(*text_format(name), answer, out, options);
    out.close();
  } catch (const std::ios::failure&) {
    refuse_write(name, std::strerror(errno));
  }
}

void write_whole(const std::vector<std::string>& outputs, const FileWriter& writer,
                 const Options& run) {
  std::list<StagedFile> files;
  for (const std::string& output : outputs) files.emplace_back(output).write(writer);
  Work(run).report("writing");
  for (const StagedFile& file : files) file.publish();
}

}  // namespace standoff::report
