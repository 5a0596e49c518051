#include "explore/explore.h"

#include "explore/desk.h"
#include "explore/server.h"

namespace standoff::explore {
namespace {

using io::Json;
using questions::Option;

constexpr Option kPort = {.name = "port",
                          .type = Option::Type::kWhole,
                          .value = "N",
                          .help = "The port of 127.0.0.1 to listen on. Default 0: any free one",
                          .most = 65535};
constexpr Option kNoBrowser = {.name = "no-browser",
                               .help = "Only print the page's address, and open no browser"};

std::vector<Route> routes(Session& session, Desk& desk) {
  const auto parsed = [](const std::string& body) { return Json::parse(body, "the request"); };
  const auto page = [&](const std::string&) { return session.page(); };
  const auto update = [&, parsed](const std::string& body) {
    const Json asked = parsed(body);
    return desk.hand_in([&](const Hooks& hooks) { return session.update(asked, hooks).compact(); },
                        true);
  };
  const auto file = [&, parsed](const std::string& body) {
    const Json asked = parsed(body);
    return desk.hand_in([&](const Hooks& hooks) { return session.file(asked, hooks); }, false);
  };
  const auto progress = [&](const std::string&) { return desk.progress().compact(); };
  const auto stop = [&](const std::string&) {
    desk.stop_searching();
    return "{}";
  };
  return {{"", false, "text/html; charset=utf-8", page},
          {"update", true, "application/json", update},
          {"file", true, "application/octet-stream", file},
          {"progress", false, "application/json", progress},
          {"stop", true, "application/json", stop}};
}

}  // namespace

const questions::Command& command() {
  static const questions::Command explore = [] {
    questions::Command made = {
        "explore", "Move my sites on a map in the browser, and watch the rival answer",
        "standoff explore towns.csv -R 20km\n"
        "standoff explore towns.csv --outlets shops.csv --brand CVS --open 3 --max-travel 2km",
        std::ranges::find(questions::all_commands(), "plan", &questions::Command::name)->options};
    made.options.insert(made.options.end(), {kPort, kNoBrowser});
    return made;
  }();
  return explore;
}

report::Answer serve(questions::Request request, const Host& host) {
  // A slip in an option, or a port in use, should not wait for a long read.
  for (const Option& option : questions::common_options()) request.check(option);
  for (const Option& option : command().options) request.check(option);
  Desk desk;
  std::optional<Session> session;
  Server server(request.whole(kPort).value_or(0));
  for (const Option& own : {kPort, kNoBrowser}) request.arguments.erase(std::string(own.name));
  session.emplace(request, host.write_geopackage);

  // Visitors wait for `start`, so nothing is under way if this throws.
  host.ready(server.url());
  server.start(routes(*session, desk));
  desk.work_until(host.finished);
  return session->shown();
}

}  // namespace standoff::explore
