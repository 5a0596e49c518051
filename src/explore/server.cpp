// The only file that includes cpp-httplib.

#include "explore/server.h"

#include <httplib.h>

#include <random>

#include "io/json/json.h"
#include "io/text.h"
#include "report/answer.h"

namespace standoff::explore {
namespace {

using Handled = httplib::Server::HandlerResponse;

constexpr const char* kAddress = "127.0.0.1";
/// A state with the most sites takes a quarter of this.
constexpr std::size_t kMostRequestBytes = 64'000;

std::string random_token() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

/// Takes as long whichever character differs, so that timing reveals nothing of the token.
bool starts_with_secret(std::string_view text, std::string_view secret) {
  if (text.size() < secret.size()) return false;
  int difference = 0;
  for (std::size_t i = 0; i < secret.size(); ++i) difference |= text[i] ^ secret[i];
  return difference == 0;
}

/// Through a provider, since the library would compress a plain body, which takes far longer than
/// sending it within one machine.
void send(httplib::Response& response, int status, std::string body, const std::string& type) {
  response.status = status;
  const auto bytes = std::make_shared<const std::string>(std::move(body));
  response.set_content_provider(
      bytes->size(), type, [bytes](std::size_t from, std::size_t count, httplib::DataSink& sink) {
        return from <= bytes->size() && count <= bytes->size() - from &&
               sink.write(bytes->data() + from, count);
      });
}

Handled send_error(httplib::Response& response, int status, const std::string& message) {
  send(response, status, io::Json::object({{"error", io::to_utf8(message)}}).compact(),
       "application/json");
  return Handled::Handled;
}

void follow(const Route& route, const httplib::Request& request, httplib::Response& response) {
  try {
    send(response, 200, route.reply(request.body), route.content_type);
  } catch (const InputError& error) {
    send_error(response, 400, error.what());
  } catch (const Cancelled&) {
    send_error(response, 409, "a newer request took this one's place.");
  } catch (const std::bad_alloc&) {
    send_error(response, 500, "out of memory. Use fewer sites, or a shorter travel limit.");
  } catch (const std::exception& error) {
    send_error(response, 500, std::string(report::kFaultPrefix) + error.what());
  }
}

/// Gives words to the errors that the library finds itself.
Handled explain(const httplib::Request& /*request*/, httplib::Response& response) {
  if (response.has_header("Content-Type")) return Handled::Unhandled;
  return send_error(response, response.status,
                    response.status == 404 ? "there is no such page."
                    : response.status == 413
                        ? fmt::format("a request may have at most {} bytes.", kMostRequestBytes)
                        : "the request is not valid HTTP, or its address is too long.");
}

}  // namespace

struct Server::Parts {
  httplib::Server http;
  std::string root = "/" + random_token() + "/";
  int port = 0;
  std::thread listener;

  /// Any other name may be a foreign site's, pointed at this machine.
  [[nodiscard]] bool is_own_host(const std::string& host) const {
    const std::string ending = port == 80 ? "" : fmt::format(":{}", port);
    return host == kAddress + ending || host == "localhost" + ending;
  }

  /// Runs before the body is read.
  Handled guard(const httplib::Request& request, httplib::Response& response) const {
    const std::string host = request.get_header_value("Host");
    const bool is_foreign =
        request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host;
    if (!starts_with_secret(request.path, root) || !is_own_host(host) || is_foreign) {
      return send_error(response, 403, "open the whole address that standoff explore printed.");
    }
    // The library's limit holds only for a plain body of a stated length.
    if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
        (request.method != "GET" && !request.has_header("Content-Length"))) {
      return send_error(response, 411, "send the request uncompressed, with a Content-Length.");
    }
    return Handled::Unhandled;
  }
};

Server::Server(int port) : parts_(std::make_unique<Parts>()) {
  httplib::Server& http = parts_->http;
  // The library's own choice would let a second program listen on the same port.
  http.set_socket_options([](socket_t socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  });
  http.set_tcp_nodelay(true);
  parts_->port =
      port == 0 ? http.bind_to_any_port(kAddress) : (http.bind_to_port(kAddress, port) ? port : -1);
  if (parts_->port < 0) {
    io::refuse("cannot listen on port {} of {}: {}. Choose another with --port.", port, kAddress,
               std::strerror(errno));
  }
}

Server::~Server() {
  if (!parts_->listener.joinable()) return;
  parts_->http.stop();
  parts_->listener.join();
}

std::string Server::url() const {
  return fmt::format("http://{}:{}{}", kAddress, parts_->port, parts_->root);
}

void Server::start(const std::vector<Route>& routes) {
  httplib::Server& http = parts_->http;
  // An idle connection would hold a thread, and delay the end.
  http.set_keep_alive_max_count(1);
  http.set_keep_alive_timeout(1);
  http.set_payload_max_length(kMostRequestBytes);
  http.set_default_headers({{"Cache-Control", "no-store"},
                            {"X-Content-Type-Options", "nosniff"},
                            {"Content-Security-Policy", "frame-ancestors 'none'"}});
  http.set_pre_routing_handler(std::bind_front(&Parts::guard, parts_.get()));
  http.set_error_handler(httplib::Server::HandlerWithResponse(explain));
  for (const Route& route : routes) {
    const httplib::Server::Handler handler = std::bind_front(follow, route);
    const std::string path = parts_->root + route.name;
    route.posted ? http.Post(path, handler) : http.Get(path, handler);
  }
  parts_->listener = std::thread([&http] { http.listen_after_bind(); });
  // Until then, the library would overlook being told to stop.
  while (!http.is_running()) std::this_thread::yield();
}

}  // namespace standoff::explore
