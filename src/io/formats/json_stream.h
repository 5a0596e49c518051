#pragma once

#include <functional>
#include <string>

#include "io/json/json.h"
#include "io/table/text_stream.h"

namespace standoff::io {

/// Reads JSON values one after another, and a long list an item at a time. It takes what GIS
/// programs take and a strict parser does not: NaN and Infinity, comments, a comma before a closing
/// bracket, and texts that hold line breaks or are not UTF-8.
class JsonStream {
 public:
  JsonStream(Stream& text, std::string source) : stream_(text), source_(std::move(source)) {}

  /// The first character of the next value, or 0 at the end.
  char peek();
  /// The next value, whole.
  [[nodiscard]] Json value();
  /// Passes a list or an object. `item` must read each value, and for an object is given its key.
  void each(const std::function<void(const std::string&)>& item);

 private:
  Json nested_value();
  std::string string();
  char next();
  bool has_more();
  [[noreturn]] void fail() const;

  Stream& stream_;
  std::string source_;
  std::string piece_;
  std::size_t at_ = 0;
  bool more_ = true;
  std::int64_t line_ = 1;
  std::size_t depth_ = 0;
  std::size_t values_ = 0;
};

}  // namespace standoff::io
