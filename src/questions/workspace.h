#pragma once

// What a front end keeps between requests, so that a market is read and projected only once.

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "io/layer.h"
#include "io/table/text_stream.h"

namespace standoff::questions {

/// It serves one request at a time, and takes a file never to change while it lives.
class Workspace {
 public:
  /// Each is called with the value of an option that names a file. A front end may just as well
  /// answer from memory.
  std::function<io::Layer(const std::string&, const io::ReadOptions&)> read_layer;
  std::function<std::string(const std::string&)> read_text;
  std::function<std::unique_ptr<io::Stream>(const std::string&)> open = io::open_file;

  /// What `make` gave when it was first asked for under `key`, which must name its type and all
  /// that it depends on.
  template <class Make>
  [[nodiscard]] auto keep(const std::string& key, const Make& make) {
    return keep_latest(key, "", make);
  }

  /// The same, but a new `key` takes the place of the one before it in that `slot`.
  template <class Make>
  [[nodiscard]] auto keep_latest(const std::string& slot, const std::string& key,
                                 const Make& make) {
    using Thing = const std::invoke_result_t<Make>;
    auto& [kept_key, kept] = kept_[slot];
    if (!kept || kept_key != key) kept = std::make_shared<Thing>(make());
    kept_key = key;
    return std::static_pointer_cast<Thing>(kept);
  }

 private:
  std::map<std::string, std::pair<std::string, std::shared_ptr<const void>>> kept_;
};

}  // namespace standoff::questions
