#pragma once

// HTTP on 127.0.0.1, for the holder of a random token alone. It opens no file.

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace standoff::explore {

struct Route {
  /// The part of the address after the token.
  std::string name;
  /// It is asked by POST rather than by GET.
  bool posted = false;
  std::string content_type;
  /// From the request's body to the reply's. It may run on several threads at once. What it throws
  /// is sent as JSON, with the status 400 for bad input, 409 if it was cancelled, and otherwise
  /// 500.
  std::function<std::string(const std::string&)> reply;
};

class Server {
 public:
  /// Takes the port, or with 0 any free one. Visitors wait until `start`.
  explicit Server(int port);
  /// Waits for the replies that are under way.
  ~Server();

  [[nodiscard]] std::string url() const;
  /// Serves on threads of its own.
  void start(const std::vector<Route>& routes);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace standoff::explore
