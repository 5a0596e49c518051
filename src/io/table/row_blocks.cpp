#include "io/table/row_blocks.h"

#include "io/limits.h"
#include "io/table/splitter.h"
#include "io/text.h"

namespace standoff::io {
namespace {

constexpr std::size_t kHeadBytes = 1 << 20;
/// Small enough that a block and its numbers stay in the cache.
constexpr std::size_t kBlockBytes = 1 << 18;

}  // namespace

RowBlocks::RowBlocks(std::unique_ptr<Stream> text, std::string source)
    : stream_(std::move(text)), source_(std::move(source)) {
  more_ = stream_->append_to(rest_, kHeadBytes);
  const auto late = [&](char c) { return rest_.find(c, rest_.size() / 4) != std::string::npos; };
  while (more_ && !late('\n') && !late('\r')) extend(rest_);
}

void RowBlocks::start(std::size_t offset, char delimiter) {
  rest_.erase(0, offset);
  delimiter_ = delimiter;
}

/// Reads more of a row that has not ended yet.
void RowBlocks::extend(std::string& text) {
  if (text.size() > kMaxRowBytes) {
    refuse("{}: a row is longer than {} MiB, which is the limit. Look for an unclosed quote.",
           source_, kMaxRowBytes >> 20);
  }
  const std::size_t step = std::max(kBlockBytes, text.size() / 2);
  more_ = stream_->append_to(text, std::min(step, kMaxRowBytes + 1 - text.size()));
}

bool RowBlocks::next(std::string& text) {
  if (!more_ && rest_.empty()) return false;
  text = rest_;
  std::size_t length = text.size() > kHeadBytes ? whole_rows(text, delimiter_) : 0;
  while (more_ && length == 0) {
    extend(text);
    length = whole_rows(text, delimiter_);
  }
  rest_ = more_ ? std::string_view(text).substr(length) : "";
  text.resize(text.size() - rest_.size());
  if (!more_) text += '\n';
  return true;
}

}  // namespace standoff::io
