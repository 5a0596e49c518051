#pragma once

#include <string>
#include <string_view>

#include "io/table/text_stream.h"

namespace standoff::io {

/// Streams a document through Expat. Names lose their namespace's prefix. Entities cannot be
/// declared, so nothing outside the document is read and nothing in it is multiplied.
class XmlReader {
 public:
  virtual ~XmlReader() = default;
  /// `source` names the file in messages.
  void parse(Stream& stream, const std::string& source);

 protected:
  virtual void start(std::string_view name) = 0;
  virtual void end(std::string_view /*name*/) {}
  /// In `start`: the element's attribute, or an empty text.
  [[nodiscard]] std::string_view attribute(std::string_view name) const;

  /// The text since the last element started, or with `gathering` since it was last cleared.
  std::string text;
  bool gathering = false;

 private:
  struct Run;
  const char** attributes_ = nullptr;
};

}  // namespace standoff::io
