#include "io/table/text_stream.h"

#include <fcntl.h>
#include <iconv.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "io/limits.h"
#include "io/text.h"

namespace standoff::io {
namespace {

constexpr std::size_t kPiece = 1 << 16;

class FileStream : public Stream {
 public:
  explicit FileStream(const std::string& path)
      : source_(source_name(path)),
        file_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (file_ < 0) fail();
  }
  ~FileStream() override { close(file_); }

  std::size_t read(char* out, std::size_t size) override {
    while (true) {
      const ssize_t count = ::read(file_, out, size);
      if (count >= 0) return count;
      if (errno != EINTR) fail();
    }
  }

 private:
  [[noreturn]] void fail() const {
    refuse("{}: cannot read it: {}. Check the path.", source_, std::strerror(errno));
  }

  std::string source_;
  int file_;
};

class MemoryStream : public Stream {
 public:
  explicit MemoryStream(std::string_view bytes) : rest_(bytes) {}

  std::size_t read(char* out, std::size_t size) override {
    const std::size_t count = rest_.copy(out, size);
    rest_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view rest_;
};

/// Shows the first bytes of a stream before they are read.
class PeekedStream : public Stream {
 public:
  explicit PeekedStream(std::unique_ptr<Stream> rest) : rest_(std::move(rest)) {
    ended_ = !rest_->append_to(head, 64);
  }

  std::size_t read(char* out, std::size_t size) override {
    if (head.empty()) return ended_ ? 0 : rest_->read(out, size);
    const std::size_t count = head.copy(out, size);
    head.erase(0, count);
    return count;
  }

  std::string head;

 private:
  std::unique_ptr<Stream> rest_;
  bool ended_ = false;
};

class GzipStream : public Stream {
 public:
  GzipStream(std::unique_ptr<Stream> packed, std::string source)
      : packed_(std::move(packed)), source_(std::move(source)) {
    if (inflateInit2(&state_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  ~GzipStream() override { inflateEnd(&state_); }

  std::size_t read(char* out, std::size_t size) override {
    state_.next_out = reinterpret_cast<Bytef*>(out);
    state_.avail_out = size;
    while (state_.avail_out == size) {
      if (state_.avail_in == 0) {
        state_.avail_in = packed_->read(input_.data(), input_.size());
        state_.next_in = reinterpret_cast<Bytef*>(input_.data());
        read_ += state_.avail_in;
        if (state_.avail_in == 0 && complete_) return 0;
      }
      const int status = inflate(&state_, Z_NO_FLUSH);
      complete_ = status == Z_STREAM_END;
      if (complete_) inflateReset(&state_);  // Another member may follow.
      if (!complete_ && status != Z_OK) {
        refuse("{}: the gzip data is damaged or cut short. Copy or pack the file again.", source_);
      }
    }
    written_ += size - state_.avail_out;
    require_unpackable(source_, read_, written_);
    return size - state_.avail_out;
  }

 private:
  std::unique_ptr<Stream> packed_;
  std::string source_;
  z_stream state_{};
  std::string input_ = std::string(kPiece, '\0');
  std::uint64_t read_ = 0;
  std::uint64_t written_ = 0;
  bool complete_ = false;
};

class RecodedStream : public Stream {
 public:
  RecodedStream(std::unique_ptr<Stream> bytes, std::string source, std::string encoding)
      : bytes_(std::move(bytes)),
        source_(std::move(source)),
        encoding_(std::move(encoding)),
        converter_(iconv_open("UTF-8", encoding_.c_str())) {
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
      refuse("--encoding {} is unknown. `iconv --list` has the names.", io::quoted(encoding_));
    }
  }
  ~RecodedStream() override { iconv_close(converter_); }

  std::size_t read(char* out, std::size_t size) override {
    std::size_t room = size;
    while (room == size) {
      if (more_ && input_.size() < kPiece) more_ = bytes_->append_to(input_, kPiece);
      if (input_.empty()) break;
      char* next = input_.data();
      std::size_t left = input_.size();
      iconv(converter_, &next, &left, &out, &room);
      if (left == input_.size()) {
        refuse("{}, byte {}: not valid {}. Name the file's encoding with --encoding.", source_,
               offset_ + 1, encoding_);
      }
      offset_ += input_.size() - left;
      input_.erase(0, input_.size() - left);
    }
    return size - room;
  }

 private:
  std::unique_ptr<Stream> bytes_;
  std::string source_;
  std::string encoding_;
  iconv_t converter_;
  std::string input_;
  std::uint64_t offset_ = 0;
  bool more_ = true;
};

/// The wide encoding that a mark shows, or the zero bytes of the first two letters.
std::string wide_encoding(std::string_view head) {
  if (head.starts_with(std::string_view("\xFF\xFE\0\0", 4))) return "UTF-32LE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (head.size() < 4) return "";
  if (head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0) return "UTF-16LE";
  if (head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0) return "UTF-16BE";
  return "";
}

}  // namespace

bool Stream::append_to(std::string& text, std::size_t size) {
  std::size_t filled = text.size();
  const std::size_t wanted = filled + size;
  std::size_t count = 1;
  while (filled < wanted && count > 0) {
    // In steps, so that a small file does not pay for clearing a large buffer.
    const std::size_t room = std::max({2 * filled, text.capacity(), std::size_t{4096}});
    if (text.size() < filled + 16) text.resize(std::min(room, wanted + 16));
    count = read(text.data() + filled, text.size() - filled);
    filled += count;
  }
  text.resize(filled);
  return count > 0;
}

std::string source_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::unique_ptr<Stream> open_file(const std::string& path) {
  return std::make_unique<FileStream>(path);
}

std::unique_ptr<Stream> open_memory(std::string_view bytes) {
  return std::make_unique<MemoryStream>(bytes);
}

std::unique_ptr<Stream> gunzip(std::unique_ptr<Stream> bytes, const std::string& source) {
  auto peeked = std::make_unique<PeekedStream>(std::move(bytes));
  if (!peeked->head.starts_with("\x1F\x8B")) return peeked;
  return std::make_unique<GzipStream>(std::move(peeked), source);
}

void require_unpackable(const std::string& source, std::uint64_t packed, std::uint64_t unpacked) {
  if (unpacks_too_far(packed, unpacked)) {
    refuse(
        "{}: unpacks to over {} times its size, which is the limit. Unpack it first, or save it as "
        "CSV.",
        source, kMaxUnpackRatio);
  }
}

std::unique_ptr<Stream> decode(std::unique_ptr<Stream> bytes, const std::string& source,
                               const std::string& encoding) {
  auto text = std::make_unique<PeekedStream>(gunzip(std::move(bytes), source));
  const std::string from = encoding.empty() ? wide_encoding(text->head) : encoding;
  if (!from.empty()) {
    text = std::make_unique<PeekedStream>(
        std::make_unique<RecodedStream>(std::move(text), source, from));
  }
  if (text->head.starts_with("\xEF\xBB\xBF")) text->head.erase(0, 3);
  return text;
}

void require_encoding(const std::string& encoding) {
  const RecodedStream trial(open_memory(""), "", encoding);
}

std::string read_text(const std::string& path, std::size_t limit) {
  const auto stream = decode(open_file(path), source_name(path), "");
  std::string text;
  while (stream->append_to(text, kPiece)) {
    if (text.size() > limit) {
      refuse("{}: larger than {} MiB, which is the limit. Check that it is a saved result.",
             source_name(path), limit >> 20);
    }
  }
  return text;
}

}  // namespace standoff::io
