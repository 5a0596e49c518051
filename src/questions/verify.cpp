#include "questions/verify.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/table/text_stream.h"
#include "questions/chain/chain.h"
#include "questions/planning_checks.h"
#include "questions/question.h"
#include "standoff/standoff.h"

namespace standoff::questions {
namespace {

/// The first whose key is in the result applies.
constexpr std::array kCheckers = {
    Checker{"chain", check_chain_reply, "outlets within among"},
    Checker{"regions", check_regions},
    Checker{"allowed", check_restricted, "within along among"},
    Checker{"sites", check_ranking, "sites"},
    Checker{"goal", check_protection},
    Checker{"points", check_curve},
    Checker{"leader", check_single},
};

/// Reads the customers as they were read for the result, into the result's plane.
io::Dataset saved_market(const io::Saved& result, const Request& request,
                         const io::ReadOptions& options) {
  io::Layer customers = request.read_layer(request.value("customers"), options);
  return io::make_dataset(std::move(customers), options,
                          result.has("crs") ? result["crs"].text() : "");
}

report::Answer verdict_answer(const Verdict& verdict) {
  report::Answer answer;
  answer.status = verdict.accepted ? 0 : report::kRejected;
  answer.document = io::Json::object({{"format", io::kJsonFormat},
                                      {"accepted", verdict.accepted},
                                      {"checked", io::Json::array()}});
  answer.summary =
      verdict.accepted ? "Accepted: the result is right" : "Rejected: " + verdict.reason;
  answer.summary += answer.summary.ends_with('.') ? "\n" : ".\n";
  for (const std::string& fact : verdict.checked) {
    answer.document["checked"].push_back(fact);
    if (verdict.accepted) answer.summary += "  " + fact + "\n";
  }
  if (!verdict.accepted) answer.document["reason"] = verdict.reason;
  return answer;
}

/// A file that is given and not looked at would seem to have been checked.
void refuse_other_files(const Request& request, std::string_view read, const std::string& source) {
  for (const Option& option : verify_command().options) {
    if (option.positional || !request.has(option.name) || io::listed(option.name, read)) continue;
    io::refuse("{}: --{} does not apply to this kind of result. Leave it out.", source,
               option.name);
  }
}

Verdict check_one(const Checker& checker, const io::Saved& result, const Request& request,
                  Stopwatch& stopwatch) {
  io::ReadOptions options = saved_read_options(result, request);
  io::Dataset market = saved_market(result, request, options);
  stopwatch.reading_done();
  Verdict verdict = checker.check(result, market, request);
  if (verdict.accepted || !market.customers.floats_shortened) return verdict;

  // Results saved by earlier releases rest on the other reading of such a raster.
  options.binary_floats = true;
  options.notify = [](io::Severity, const std::string&) {};
  market = saved_market(result, request, options);
  Verdict earlier = checker.check(result, market, request);
  if (!earlier.accepted) return verdict;
  earlier.checked.emplace(earlier.checked.begin(),
                          "The result takes the raster's 32-bit cells at their binary values, as "
                          "earlier releases did. A new run takes their shortest decimals.");
  return earlier;
}

Verdict check_result(const io::Saved& result, const std::string& source, const Request& request,
                     Stopwatch& stopwatch) {
  if (!result.json().items().empty() && result.json().type() == io::Json::Type::kArray) {
    const bool restricted = std::ranges::any_of(
        result.items(), [](const io::Saved& item) { return item.has("allowed"); });
    refuse_other_files(request, restricted ? "within along among" : "", source);
    return check_groups(result, request, stopwatch);
  }
  for (const Checker& checker : kCheckers) {
    if (!result.has(checker.key)) continue;
    refuse_other_files(request, checker.files, source);
    return check_one(checker, result, request, stopwatch);
  }
  io::refuse("{}: it holds no site to check. Give a command's result, saved as JSON.", source);
}

report::Answer run_verify(const Request& request) {
  const std::string source = io::source_name(request.value("result"));
  if (io::extension(request.value("customers")) == ".json" &&
      io::listed(io::extension(source), ".csv .tsv .gpkg .shp .geojson .xlsx .zip .tif")) {
    io::refuse("the customers come first: standoff verify {} {}", source,
               request.value("customers"));
  }
  const io::Json document = io::Json::parse(request.read_text(request.value("result")), source);
  Stopwatch stopwatch;
  const Verdict verdict = check_result(io::Saved(document, source), source, request, stopwatch);
  stopwatch.solving_done();
  report::Answer answer = verdict_answer(verdict);
  stopwatch.add_stats(request, {}, answer.document);
  return answer;
}

}  // namespace

Verdict rejection(std::string reason) { return {false, {}, std::move(reason)}; }

Verdict missing_proof() {
  return rejection("the proof is missing, so nothing shows that the site is the best");
}

std::string source_fact(std::string_view things, std::string_view option, const Request& request) {
  return request.has(option)
             ? fmt::format("The {} are those of the file.", things)
             : fmt::format("The {} are taken from the result; --{} checks them.", things, option);
}

io::ReadOptions saved_read_options(const io::Saved& result, const Request& request) {
  io::ReadOptions options = read_options(request);
  static_cast<io::InputOptions&>(options) = io::saved_input(result, options);
  if (result.has("source_crs")) options.shared_crs = result["source_crs"].text();
  return options;
}

bool coordinates_agree(const io::Saved& site, const io::Plane& plane) {
  // In units of the plane: the printed angles are rounded, and PROJ releases differ slightly.
  constexpr double kTolerance = 0.01;
  const auto agrees = [&](std::string_view x, std::string_view y, const std::string& crs) {
    if (!site.has(x) && !site.has(y)) return true;
    if (!plane.geographic()) return false;
    const Point at = plane.bring({site[x].number(), site[y].number()}, crs);
    const Point own = {site["x"].number(), site["y"].number()};
    const Point again = plane.bring(plane.printable(own, crs == io::kLonLat), crs);
    return std::hypot(at.x - again.x, at.y - again.y) <= kTolerance;
  };
  return agrees("lon", "lat", io::kLonLat) && agrees("source_x", "source_y", plane.source_crs());
}

Verdict check_single(const io::Saved& result, const io::Dataset& market, const Request& request) {
  const Result claimed = io::saved_result(result);
  if (!claimed.proof && claimed.method != "respond") return missing_proof();
  for (const char* site : {"leader", "follower"}) {
    if (!coordinates_agree(result[site], market.plane)) {
      return rejection(fmt::format("the {}'s lon and lat are not where its x and y are", site));
    }
  }
  Verdict verdict = verify(market.customers.customers(), claimed, run_options(request));
  if (verdict.accepted && market.plane.geographic()) {
    verdict.checked.emplace_back("Each site's longitude and latitude match its x and y.");
  }
  return verdict;
}

Command verify_command() {
  return {"verify",
          "Is this result right?",
          "standoff solve towns.csv -R 15km -o result.json\n"
          "standoff verify towns.csv result.json",
          {
              {.name = "result",
               .value = "FILE",
               .help = "A saved result. R and the input options are read from it",
               .positional = true},
              {"outlets", "FILE", "For a reply to a chain: check that these are its outlets"},
              {"within", "FILE", "For a result of --within: check that these are its zones"},
              {"along", "FILE", "For solve --along: check that these are its lines"},
              {"among", "FILE", "For a result of --among: check that these are its sites"},
              {"sites", "FILE", "For rank: check that these are its sites"},
          },
          run_verify,
          false};
}

}  // namespace standoff::questions
