// A drag in `standoff explore`, from sending the request over a socket to the reply's last byte.
// The site is drawn through a row of real customers' positions, so that it is where people live.

#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <future>
#include <thread>

#include "explore/explore.h"
#include "io/table/table.h"
#include "support/cases.h"
#include "yardstick.h"

namespace standoff::bench {
namespace {

using io::Json;

constexpr std::size_t kDrags = 50;

/// The whole reply, with its headers. `url` is http://127.0.0.1:PORT/TOKEN/.
std::string post_update(const std::string& url, const std::string& body) {
  const std::size_t host = url.find("127");
  const std::size_t path = url.find('/', host);
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_port = htons(std::stoi(url.substr(url.find(':', host) + 1)));
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  const std::string request =
      fmt::format("POST {}update HTTP/1.1\r\nHost: {}\r\nContent-Length: {}\r\n\r\n{}",
                  url.substr(path), url.substr(host, path - host), body.size(), body);
  const int link = socket(AF_INET, SOCK_STREAM, 0);
  std::string reply;
  if (connect(link, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 &&
      write(link, request.data(), request.size()) > 0) {
    std::array<char, 1 << 16> block{};
    for (ssize_t size = 0; (size = read(link, block.data(), block.size())) > 0;) {
      reply.append(block.data(), size);
    }
  }
  close(link);
  return reply;
}

/// The first site is at the `step`th customer of a stride, and any others stay where they are.
std::string drag_request(const io::Dataset& market, std::size_t step, int sites) {
  constexpr std::size_t kStride = 7919;
  Json list = Json::array();
  for (int i = 0; i < sites; ++i) {
    const Point at =
        market.customers.position((i == 0 ? step + sites : i) * kStride % market.customers.size());
    const Point page = market.plane.lon_lat({at.x + 17, at.y + 29});
    list.push_back(Json::object({{"page", Json::array({page.x, page.y})}}));
  }
  return Json::object({{"rules", Json::object()}, {"sites", list}, {"moving", true}}).compact();
}

/// `options` are names and values in turn. A value that ends in .csv is a file of shared/data.
void drag(benchmark::State& state, int sites, const std::vector<std::string>& options) {
  questions::Request request;
  request.workspace->read_layer = io::read_table_file;
  request.keep_columns = true;
  for (std::size_t i = 0; i < options.size(); i += 2) {
    const std::string& value = options[i + 1];
    request.arguments[options[i]] = {
        value.ends_with(".csv") ? testing::shared("data/markets/" + value).string() : value};
  }
  if (!std::filesystem::exists(request.value("customers"))) {
    return state.SkipWithError("../shared/data is absent");
  }
  const auto market = request.market();
  std::promise<std::string> ready;
  const std::jthread server([&](const std::stop_token& token) {
    static_cast<void>(
        explore::serve(request, {[&](const std::string& url) { ready.set_value(url); },
                                 [&] { return token.stop_requested(); }}));
  });
  const std::string url = ready.get_future().get();

  std::vector<double> seconds;
  std::size_t most_bytes = 0;
  std::size_t step = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    std::string reply;
    // A site that breaks a rule is answered at once, and would flatter the times.
    do {
      const std::string body = drag_request(*market, step++, sites);
      seconds.resize(seconds.size() + (reply.empty() ? 1 : 0));
      seconds.back() = seconds_of([&] { reply = post_update(url, body); });
    } while (reply.find("{\"broken\"") != std::string::npos && step < 10 * kDrags);
    if (reply.find("\"dotSides\"") == std::string::npos) return state.SkipWithError(reply.c_str());
    most_bytes = std::max(most_bytes, reply.size());
    state.SetIterationTime(seconds.back());
  }
  std::ranges::sort(seconds);
  state.counters["median_ms"] = 1e3 * seconds[seconds.size() / 2];
  state.counters["worst_ms"] = 1e3 * seconds.back();
  state.counters["worst_sorts"] = seconds.back() / sort_seconds(market->customers.size());
  state.counters["most_bytes"] = static_cast<double>(most_bytes);
}

void add(const std::string& name, int sites, std::vector<std::string> market,
         const std::vector<std::string>& more) {
  market.insert(market.end(), more.begin(), more.end());
  benchmark::RegisterBenchmark(("drag/" + name).c_str(), drag, sites, market)
      ->Unit(benchmark::kMillisecond)
      ->Iterations(kDrags)
      ->UseManualTime();
}

[[maybe_unused]] const bool registered = [] {
  const std::vector<std::string> cook = {"customers", "blockgroups_cook_county.csv", "min-distance",
                                         "250m"};
  add("cook/one_against_one", 1, cook, {});
  add("cook/three_sites", 3, cook, {});
  add("cook/outlets", 1, cook, {"outlets", "outlets_chicago_chains.csv", "brand", "CVS"});
  add("cook/listed_three_against_three", 3, cook,
      {"outlets", "outlets_chicago_chains.csv", "brand", "CVS", "sites", "sites_chicago.csv",
       "max-travel", "2km", "rival-opens", "3"});
  const std::vector<std::string> germany = {"customers", "grid_germany_1km.csv", "crs",
                                            "EPSG:3035", "min-distance",         "1km"};
  add("germany/one_against_one", 1, germany, {});
  add("germany/three_sites", 3, germany, {});
  add("germany/outlets", 1, germany,
      {"rivals", "outlets_germany_drugstores.csv", "max-travel", "10km"});
  return true;
}();

}  // namespace
}  // namespace standoff::bench
