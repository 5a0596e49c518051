#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/table/text_stream.h"

namespace standoff::io {

/// Cuts delimited text into blocks of whole rows.
class RowBlocks {
 public:
  /// Reads the head. `source` names the text in messages.
  RowBlocks(std::unique_ptr<Stream> text, std::string source);

  /// Enough for the header and a row, even where a row holds a large shape. Valid until `start`.
  [[nodiscard]] std::string_view head() const { return rest_; }
  [[nodiscard]] bool head_is_all() const { return !more_; }
  /// The first block starts at this offset in the head.
  void start(std::size_t offset, char delimiter);
  /// Takes the next whole rows, which end with a line end. False if there are none.
  bool next(std::string& text);

 private:
  void extend(std::string& text);

  std::unique_ptr<Stream> stream_;
  std::string source_;
  /// Read from the stream, and not yet in a block.
  std::string rest_;
  bool more_ = true;
  char delimiter_ = ',';
};

}  // namespace standoff::io
