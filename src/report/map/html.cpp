// Fills the page's template with its styles, scripts and data.

#include "report/map/html.h"

#include <map>
#include <ostream>

#include "report/map/chart.h"
#include "report/map/page_data.h"
#include "report/map/page_sources.h"
#include "report/map/words.h"
#include "report/scatter/scatter.h"

namespace standoff::report {
namespace map {
namespace {

constexpr std::size_t kMostBytes = 4'900'000;
constexpr Budget kBudget = {.dots = 36'000, .markers = 4'000, .corners = 60'000, .rows = 10'000};
constexpr std::size_t kMostGroupPages = 60;

io::Json drawing_settings() {
  return io::Json::object({{"dotOpacity", kDotOpacity},
                           {"leastRadius", kLeastRadius},
                           {"fewDots", kFewDots},
                           {"leastRimmed", kLeastRimmed},
                           {"leastGap", kLeastGap},
                           {"manyMarkers", kManyMarkers},
                           {"nominalPixels", kNominalPixels}});
}

io::Json page_data(const Answer& answer, const Budget& budget, const WriteOptions& options) {
  io::Json data = drawing_settings();
  if (answer.groups.empty()) {
    data["sheet"] = market_page(answer, budget, options);
    return data;
  }
  data["sheet"] = overview_page(answer, budget.split(2), options);
  const std::size_t count = std::min({answer.groups.size(), kMostGroupPages, budget.rows});
  if (count < answer.groups.size()) {
    data["sheet"]["notes"].push_back(fmt::format("The first {} have maps of their own.", count));
  }
  for (const Answer& group : std::span(answer.groups).first(count)) {
    const bool is_solved = group.market && !group.features.empty();
    data["groups"].push_back(is_solved ? market_page(group, budget.split(count), options)
                                       : io::Json());
  }
  return data;
}

/// Within a script element only "<" is special, and in JSON it occurs only within strings.
std::string inert(const io::Json& data) {
  std::string text;
  for (const char c : data.compact()) {
    if (c == '<') {
      text += "\\u003c";
    } else {
      text += c;
    }
  }
  return text;
}

/// Drawn twice, since text that shrinks with the chart would be too small on a phone.
std::string charts(const Answer& answer) {
  if (!has_curve(answer)) return "";
  std::string markup;
  for (const auto& [name, size] : {std::pair("wide", Point{900, 400}), {"narrow", {360, 300}}}) {
    Drawing drawing;
    draw_chart(drawing, answer, {{0, 0}, size});
    markup += drawing.element(size.x, size.y, fmt::format(R"(class="{}")", name));
  }
  return markup;
}

/// Replaces each {{name}} of the template, and looks at nothing that it has put in.
std::string filled(const std::map<std::string_view, std::string_view>& values) {
  std::string page;
  std::string_view rest = kPageMarkup;
  for (std::size_t open = 0; (open = rest.find("{{")) != std::string_view::npos;) {
    const std::size_t close = rest.find("}}", open);
    page.append(rest.substr(0, open)).append(values.at(rest.substr(open + 2, close - open - 2)));
    rest.remove_prefix(close + 2);
  }
  return page.append(rest);
}

std::string page(const Answer& answer, const WriteOptions& options) {
  const std::string headline = escaped(caption_of(answer).headline);
  const std::string chart = charts(answer);
  std::string data;
  const std::size_t room = kMostBytes - chart.size() - kPageStyles.size() - kPageScripts.size();
  for (std::size_t ways = 1; data.empty() || (data.size() > room && ways < kBudget.dots);
       ways *= 1 + data.size() / room) {
    data = inert(page_data(answer, kBudget.split(ways), options));
  }
  return filled({{"headline", headline},
                 {"chart", chart},
                 {"data", data},
                 {"controls", ""},
                 {"connections", "'none'"},
                 {"styles", kPageStyles},
                 {"scripts", std::string(kPageScripts).append(kWrittenScript)}});
}

}  // namespace

std::string explore_page(const std::string& title, io::Json sheet, io::Json start) {
  // In pixels. A handle is larger than the marker in whose place it stands.
  constexpr double kLeastGapToHandle = 23;
  io::Json data = drawing_settings();
  data["leastGap"] = kLeastGapToHandle;
  data["ownMarker"] = role_named("leader").style.marker;
  data["sheet"] = std::move(sheet);
  data["start"] = std::move(start);
  return filled({{"headline", escaped(title)},
                 {"chart", ""},
                 {"data", inert(data)},
                 {"controls", kExploreControls},
                 {"connections", "'self'"},
                 {"styles", std::string(kPageStyles).append(kExploreStyles)},
                 {"scripts", std::string(kPageScripts).append(kExploreScript)}});
}

}  // namespace map

void write_html(const Answer& answer, std::ostream& out, const WriteOptions& options) {
  // Python's median and yolk of places on a map were released with its page.
  const bool is_plot =
      is_scatter(answer) && !(answer.customer_outlets && answer.market->plane.geographic());
  out << (is_plot ? scatter_page(answer) : map::page(answer, options));
}

}  // namespace standoff::report
