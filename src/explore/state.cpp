#include "explore/state.h"

#include <cmath>

#include "io/number.h"
#include "questions/question.h"
#include "standoff/plan.h"

namespace standoff::explore {
namespace {

using io::Json;
using questions::Arguments;

const Json& member(const Json& asked, std::string_view key, Json::Type type, const char* kind) {
  const Json* found = asked.find(key);
  if (found == nullptr || found->type() != type) {
    io::refuse("the request needs {} as {}.", io::quoted(key), kind);
  }
  return *found;
}

std::vector<double> numbers(const Json& object, std::string_view key, std::size_t count) {
  std::vector<double> read;
  for (const Json& item : member(object, key, Json::Type::kArray, "a list").items()) {
    read.push_back(item.to_double().value_or(NAN));
  }
  const auto is_usable = [](double value) { return std::abs(value) <= kMaxCoordinate; };
  if (read.size() != count || !std::ranges::all_of(read, is_usable)) {
    io::refuse("the request needs {} as {} finite numbers.", io::quoted(key), count);
  }
  return read;
}

/// A site that the server has named comes back with its exact place in the plane.
Point read_site(const Json& site, const report::map::PageTransform& transform) {
  const bool is_exact = site.find("plane") != nullptr;
  const std::vector<double> pair = numbers(site, is_exact ? "plane" : "page", 2);
  const Point at = is_exact ? Point{pair[0], pair[1]} : transform.to_plane(Point{pair[0], pair[1]});
  if (!std::isfinite(at.x + at.y)) io::refuse("a site is too far from the market. Move it nearer.");
  return at;
}

void read_rules(const Json& rules, Arguments& options) {
  for (std::size_t i = 0; i < rules.keys().size(); ++i) {
    const std::string& name = rules.keys()[i];
    if (std::ranges::count(kRules, name) == 0) {
      io::refuse("the page cannot set {}. Give it on the command line.", io::quoted(name));
    }
    const std::string_view value =
        io::trim(member(rules, name, Json::Type::kString, "text").text());
    options.erase(name);
    if (!value.empty()) options[name] = {std::string(value)};
  }
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("+,-./:=@_").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

std::string pair_text(Point at) { return io::shortest(at.x) + "," + io::shortest(at.y); }

bool is_one(const Arguments& options, std::string_view count) {
  const auto found = options.find(count);
  return found == options.end() || io::parse_double(found->second.back()) == 1;
}

/// Whether `solve` takes the option too.
bool suits_solve(const std::string& name) {
  return name == questions::kMinDistance.name || name == questions::kOutline.name ||
         std::ranges::count(questions::common_options(), name, &questions::Option::name) > 0;
}

}  // namespace

State read_state(const Json& asked, const Arguments& given,
                 const report::map::PageTransform& transform) {
  State state = {given, {}, is_set(asked, "best")};
  read_rules(member(asked, "rules", Json::Type::kObject, "an object"), state.options);
  const std::vector<Json>& sites = member(asked, "sites", Json::Type::kArray, "a list").items();
  if (std::ssize(sites) > kMaxOpen) io::refuse("you can open at most {} sites.", kMaxOpen);
  for (const Json& site : sites) state.sites.push_back(read_site(site, transform));
  return state;
}

std::optional<io::Box> read_close_up(const Json& asked) {
  if (asked.find("closeUp") == nullptr) return std::nullopt;
  const std::vector<double> sides = numbers(asked, "closeUp", 4);
  return io::Box{{sides[0], sides[1]}, {sides[2], sides[3]}};
}

bool is_set(const Json& asked, std::string_view flag) {
  const Json* found = asked.find(flag);
  return found != nullptr && found->text() == "true";
}

std::string Call::line() const {
  std::string text =
      fmt::format("standoff {} {}", command, shell_word(arguments.at("customers")[0]));
  for (const auto& [name, values] : arguments) {
    if (name == "customers") continue;
    const std::string flag = name == questions::kMinDistance.name ? " -R" : " --" + name;
    if (values.empty()) text += flag;
    for (const std::string& value : values) text += flag + " " + shell_word(value);
  }
  return text;
}

bool is_one_against_one(const Arguments& options) {
  return is_one(options, "open") && is_one(options, "rival-opens") &&
         std::ranges::all_of(options, [](const auto& option) {
           return suits_solve(option.first) ||
                  io::listed(option.first, "open rival-opens time-limit");
         });
}

Call call_for(const State& state) {
  Arguments arguments = state.options;
  if (is_one_against_one(arguments) && (state.best || state.sites.size() == 1)) {
    std::erase_if(arguments, [](const auto& option) { return !suits_solve(option.first); });
    if (state.best) return {"solve", arguments};
    arguments["leader"] = {pair_text(state.sites[0])};
    arguments["leader-crs"] = {"plane"};
    return {"respond", arguments};
  }
  if (state.best) return {"plan", arguments};
  arguments["open"] = {std::to_string(state.sites.size())};
  for (const Point site : state.sites) arguments["at"].push_back(pair_text(site));
  if (!state.sites.empty()) arguments["at-crs"] = {"plane"};
  return {"plan", arguments};
}

}  // namespace standoff::explore
