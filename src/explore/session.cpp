#include "explore/session.h"

#include <filesystem>
#include <fstream>
#include <sstream>

#include "explore/score.h"
#include "questions/plan/plan.h"
#include "report/files.h"
#include "report/map/html.h"
#include "report/map/words.h"

namespace standoff::explore {
namespace {

using io::Json;
using report::Answer;
using report::map::Pace;

constexpr std::string_view kOwnSites = "leader new_site";

Point heaviest_customer(const io::Layer& customers) {
  std::size_t heaviest = 0;
  for (std::size_t row = 1; row < customers.size(); ++row) {
    if (customers.weight(row) > customers.weight(heaviest)) heaviest = row;
  }
  return customers.position(heaviest);
}

/// The game opens with the sites that were given, and for the rest with a choice that overlooks the
/// rival's reply. That obeys every rule, is quick to find, and leaves something to improve.
Call opening_call(const questions::Request& given, const io::Dataset& market) {
  if (is_one_against_one(given.arguments)) {
    return call_for({given.arguments, {heaviest_customer(market.customers)}});
  }
  Call call = {"plan", given.arguments};
  call.arguments["rival-opens"] = {"0"};
  call.arguments["time-limit"] = {"1"};
  return call;
}

/// GDAL writes only to a named file.
std::string by_way_of_file(const std::function<void(const std::string&)>& write) {
  struct Folder {
    std::string path = std::filesystem::temp_directory_path() / "standoff-XXXXXX";
    ~Folder() {
      std::error_code ignored;
      std::filesystem::remove_all(path, ignored);
    }
  } folder;
  if (mkdtemp(folder.path.data()) == nullptr) {
    io::refuse("cannot make the temporary folder {}. Set TMPDIR to another place.", folder.path);
  }
  const std::string path = folder.path + "/plan" + std::string(report::kGeoPackage);
  write(path);
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

}  // namespace

Session::Session(const questions::Request& given, GeoPackageWriter write_geopackage)
    : workspace_(given.workspace),
      write_geopackage_(std::move(write_geopackage)),
      threads_(given.run_options().threads),
      options_(given.arguments) {
  questions::Request reading = given;
  reading.keep_columns = true;
  const auto market = reading.market();
  if (!market->customers.positioned) {
    io::refuse("{}: a map needs the customers' positions. Name their columns with --x and --y.",
               market->customers.source);
  }
  for (const char* option : {"at", "at-crs", "at-sites"}) options_.erase(option);

  const Hooks hooks = {given.progress, given.cancelled};
  const Call call = opening_call(given, *market);
  shown_ = std::make_shared<Answered>(Answered{options_, call, ask(call, hooks, given.notify)});
  const report::Feature* listed = shown().find("listed_site");
  if (given.has("costs") && (listed == nullptr || listed->shape.empty())) {
    io::refuse("a map needs the positions of the sites of --costs. List them with --sites FILE.");
  }
  map_.emplace(shown(), write_options(hooks));
  const std::string name = std::filesystem::path(given.value("customers")).filename();
  page_ = report::map::explore_page(report::map::shown(name), map_->sheet(), start_json(given));
}

Json Session::start_json(const questions::Request& given) const {
  Json rules = Json::object();
  for (const std::string_view rule : kRules) rules[rule] = given.value(rule);
  Json extensions = Json::array();
  for (const std::string& format : formats()) extensions.push_back(format);
  return Json::object({{"rules", std::move(rules)},
                       {"sites", sites_json(shown(), kOwnSites, map_->transform(), false)},
                       {"listed", sites_json(shown(), "listed_site", map_->transform(), false)},
                       {"onlyListed", given.has("costs")},
                       {"formats", std::move(extensions)}});
}

std::vector<std::string> Session::formats() const {
  std::vector<std::string> extensions;
  for (const report::Format& format : report::formats()) extensions.emplace_back(format.extension);
  if (write_geopackage_) extensions.emplace_back(report::kGeoPackage);
  return extensions;
}

report::WriteOptions Session::write_options(const Hooks& hooks) const {
  return {{.threads = threads_, .progress = hooks.progress, .cancelled = hooks.cancelled}};
}

Answer Session::ask(const Call& call, const Hooks& hooks, const io::Notify& notify) const {
  questions::Request request;
  request.arguments = call.arguments;
  request.workspace = workspace_;
  request.keep_columns = true;
  request.progress = hooks.progress;
  request.cancelled = hooks.cancelled;
  request.stop = hooks.stop;
  request.notify = notify;
  return questions::run(call.command, request);
}

void Session::answer_to(const State& state, bool again, const Hooks& hooks) {
  std::shared_ptr<const Answered>& kept = state.best ? best_ : choice_;
  const Call call = call_for(state);
  const bool is_known = kept && kept->call == call && (!again || is_finished(kept->answer));
  if (!is_known || kept->options != state.options) {
    kept = std::make_shared<Answered>(Answered{
        state.options, call,
        is_known ? kept->answer : ask(call, hooks, [](io::Severity, const std::string&) {})});
  }
  shown_ = kept;
}

Json Session::update(const Json& asked, const Hooks& hooks) {
  const report::map::PageTransform& transform = map_->transform();
  const report::WriteOptions options = write_options(hooks);
  const State state = read_state(asked, options_, transform);
  map_->look_closely(read_close_up(asked), options.run);
  try {
    answer_to(state, is_set(asked, "again"), hooks);
  } catch (const questions::BrokenSite& broken) {
    return Json::object(
        {{"broken", Json::object({{"site", broken.site}, {"why", io::to_utf8(broken.why)}})}});
  }
  const Answered& answered = *shown_;

  const Pace pace = is_set(asked, "moving") ? Pace::kMoving : Pace::kSettled;
  // The slow overlays of one against one would give the best site away.
  const bool quick = pace == Pace::kMoving || answered.call.command != "plan";
  Json json = map_->update(answered.answer, pace, quick, options);
  if (is_set(asked, "withDots")) json["closeUp"] = map_->close_up();
  json["score"] = score_json(answered.answer);
  json["sites"] = sites_json(answered.answer, kOwnSites, transform, true);
  json["command"] = io::to_utf8(answered.call.line());
  if (best_ && best_->options == state.options) {
    const bool compares = choice_ && choice_->options == state.options;
    json["best"] = Json::object(
        {{"sites", sites_json(best_->answer, kOwnSites, transform, false)},
         {"finished", is_finished(best_->answer)},
         {"text", best_text(best_->answer)},
         {"shortfall", compares ? shortfall_text(choice_->answer, best_->answer) : ""}});
  }
  return json;
}

std::string Session::file(const Json& asked, const Hooks& hooks) {
  const Json* named = asked.find("format");
  const std::string extension = named != nullptr ? named->text() : "";
  if (std::ranges::count(formats(), extension) == 0) {
    io::refuse("{} is no output format. Use one of {}.", io::quoted(extension),
               io::quoted_list(formats()));
  }
  answer_to(read_state(asked, options_, map_->transform()), false, hooks);
  const Answer& answer = shown();
  const report::WriteOptions options = write_options(hooks);
  if (extension == report::kGeoPackage) {
    return by_way_of_file([&](const std::string& path) {
      write_geopackage_(answer, path, "plan" + extension, options);
    });
  }
  std::ostringstream out;
  std::ranges::find(report::formats(), extension, &report::Format::extension)
      ->write(answer, out, options);
  return std::move(out).str();
}

}  // namespace standoff::explore
