#pragma once

// What a front end keeps between requests, so that a market is read and projected only once.

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "io/layer.h"

namespace standoff::questions {

/// It serves one request at a time, and takes a file never to change while it lives.
class Workspace {
 public:
  /// Each is called with the value of an option that names a file. A front end may just as well
  /// answer from memory.
  std::function<io::Layer(const std::string&, const io::ReadOptions&)> read_layer;
  std::function<std::string(const std::string&)> read_text;

  /// What `make` gave when it was first asked for under `key`, which must name its type and all
  /// that it depends on.
  template <class Make>
  [[nodiscard]] auto keep(const std::string& key, const Make& make) {
    using Thing = const std::invoke_result_t<Make>;
    std::shared_ptr<const void>& kept = kept_[key];
    if (!kept) kept = std::make_shared<Thing>(make());
    return std::static_pointer_cast<Thing>(kept);
  }

 private:
  std::map<std::string, std::shared_ptr<const void>> kept_;
};

}  // namespace standoff::questions
