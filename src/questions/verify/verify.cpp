// `verify`: reads a saved result and its customers, and hands them to their question's check.

#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "io/json/result_json.h"
#include "io/table/text_stream.h"
#include "questions/checks.h"
#include "questions/groups.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

/// Refuses a result that this release cannot judge.
const Question& question_to_check(const Saved& result) {
  const Question* question = question_of(result.json());
  const double format = result.has("format") ? result["format"].number() : 1;
  if (format != (question != nullptr ? question->format : 1)) {
    io::refuse("{}: it is in format {}, which needs a later release of Standoff.", result.source(),
               format);
  }
  if (question == nullptr && result.has("question") && result["question"].text() != "verify") {
    io::refuse("{}: it answers the question {}, which needs a later release of Standoff.",
               result.source(), io::quoted(result["question"].text()));
  }
  if (question == nullptr) {
    io::refuse("{}: it holds no site to check. Give a command's result, saved as JSON.",
               result.source());
  }
  return *question;
}

/// A file that is given and not looked at would seem to have been checked.
void refuse_other_files(const Saved& result, const Request& request) {
  const Question& question = question_to_check(result);
  for (const Option& file : std::ranges::find(all_commands(), "verify", &Command::name)->options) {
    if (file.needed_to_verify && result.has(file.name) && !request.has(file)) {
      io::refuse("{}: it was found with --{}. Give verify the same file.", result.source(),
                 file.name);
    }
    if (!file.reads_file() || file.positional || !request.has(file) ||
        std::ranges::count(question.options, file.name, &Option::name) > 0) {
      continue;
    }
    io::refuse("{}: --{} does not apply to this kind of result. Leave it out.", result.source(),
               file.name);
  }
}

/// How the customers were read for a result, where the request does not say otherwise.
io::ReadOptions saved_read_options(const Saved& result, const Request& request) {
  io::ReadOptions options = request.read_options();
  static_cast<io::InputOptions&>(options) = io::saved_input(result, options);
  options.any_two_columns = result.has("axes");
  if (result.has("source_crs")) options.shared_crs = result["source_crs"].text();
  return options;
}

/// Reads the customers as they were read for the result, into the result's plane.
io::Dataset saved_market(const Saved& result, const Request& request,
                         const io::ReadOptions& options) {
  io::Layer customers = request.workspace->read_layer(request.value("customers"), options);
  return io::make_dataset(std::move(customers), options,
                          result.has("crs") ? result["crs"].text() : "");
}

Verdict check_one(const Saved& result, Request& request) {
  const Question& question = question_to_check(result);
  refuse_other_files(result, request);
  io::ReadOptions options = saved_read_options(result, request);
  io::Dataset market = saved_market(result, request, options);
  Verdict verdict = request.timed([&] { return question.check(result, market, request); });
  if (verdict.accepted || !market.customers.floats_shortened) return verdict;

  // Results saved by earlier releases rest on the other reading of such a raster.
  options.binary_floats = true;
  options.notify = [](io::Severity, const std::string&) {};
  market = saved_market(result, request, options);
  Verdict earlier = question.check(result, market, request);
  if (!earlier.accepted) return verdict;
  earlier.checked.emplace(earlier.checked.begin(),
                          "The result takes the raster's 32-bit cells at their binary values, as "
                          "earlier releases did. A new run takes their shortest decimals.");
  return earlier;
}

/// Whether two items of a list have the same column and kind of allowed sites.
bool same_setting(const Saved& a, const Saved& b) {
  const auto kind = [](const Saved& item) {
    return item.has("allowed") ? item["allowed"]["kind"].text() : "";
  };
  return a["by"].text() == b["by"].text() && kind(a) == kind(b);
}

/// Checks the list that --by saves.
Verdict check_groups(const Saved& results, Request& request) {
  const std::vector<Saved> items = results.items();
  const auto is_solved = [](const Saved& item) { return !item.has("error"); };
  const auto first = std::ranges::find_if(items, is_solved);
  if (first == items.end()) return rejection("The list holds no solved group.");
  io::ReadOptions options = saved_read_options(*first, request);
  options.keep_columns = true;
  const io::Layer customers = request.workspace->read_layer(request.value("customers"), options);
  std::map<std::string, RowGroup> waiting;
  for (RowGroup& group : split_rows(customers, (*first)["by"].text())) {
    waiting[io::to_utf8(group.name)] = std::move(group);
  }

  return request.timed([&] {
    // What is assumed about each plane was said when the groups were solved.
    Request quiet = request;
    quiet.notify = options.notify = [](io::Severity, const std::string&) {};
    std::string source;
    for (const Saved& item : items) {
      const std::string name = io::quoted(item["group"].text());
      const auto group = waiting.extract(item["group"].text());
      if (!group)
        return rejection(fmt::format("Group {} is listed twice, or has no customers.", name));
      if (!is_solved(item)) continue;
      const Question& question = question_to_check(item);
      if (std::ranges::count(question.options, kBy.name, &Option::name) == 0) {
        return rejection(fmt::format("Group {}: a result of {} is no proof of its best site.", name,
                                     question.command));
      }
      if (&question != question_of(first->json()) || !same_setting(item, *first)) {
        return rejection(fmt::format("Groups {} and {} differ in their column or allowed sites.",
                                     io::quoted((*first)["group"].text()), name));
      }
      const io::Dataset market = io::make_dataset(group_layer(customers, group.mapped()), options,
                                                  item.has("crs") ? item["crs"].text() : "");
      const Verdict verdict = question.check(item, market, quiet);
      if (!verdict.accepted) return rejection(fmt::format("Group {}: {}", name, verdict.reason));
      if (item.has("allowed")) source = verdict.checked.front();
    }
    refuse_other_files(*first, request);
    if (!waiting.empty()) {
      return rejection(fmt::format("Group {} is missing.", io::quoted(waiting.begin()->first)));
    }
    const auto solved = std::ranges::count_if(items, is_solved);
    Verdict verdict = {true, {"Every group of the customers is listed once."}, ""};
    verdict.checked.push_back(
        fmt::format("The sites, weights and proofs of {} hold.", io::counted(solved, "group")));
    if (solved < std::ssize(items)) {
      verdict.checked.push_back(fmt::format("There is no result to check for {}.",
                                            io::counted(std::ssize(items) - solved, "group")));
    }
    if (!source.empty()) verdict.checked.insert(verdict.checked.begin(), source);
    return verdict;
  });
}

Answer verdict_answer(const Verdict& verdict) {
  Answer answer;
  answer.status = verdict.accepted ? 0 : kRejected;
  answer.document = Json::object({{"accepted", verdict.accepted}, {"checked", Json::array()}});
  answer.headline = !verdict.accepted           ? "Rejected: " + verdict.reason
                    : verdict.unchecked.empty() ? "Accepted: the result is right"
                                                : "Accepted as far as it was checked";
  if (!answer.headline.ends_with('.')) answer.headline += '.';
  for (const std::string& fact : verdict.checked) {
    answer.document["checked"].push_back(fact);
    if (verdict.accepted) answer.details += "  " + fact + "\n";
  }
  if (verdict.accepted && !verdict.unchecked.empty()) answer.details += "Not checked:\n";
  for (const std::string& claim : verdict.unchecked) {
    answer.document["unchecked"].push_back(claim);
    if (verdict.accepted) answer.details += "  " + claim + "\n";
  }
  if (!verdict.accepted) answer.document["reason"] = verdict.reason;
  return answer;
}

Answer run_verify(Request& request) {
  const std::string source = io::source_name(request.value("result"));
  if (io::extension(request.value("customers")) == ".json" &&
      io::listed(io::extension(source), ".csv .tsv .gpkg .shp .geojson .xlsx .zip .tif")) {
    io::refuse("the customers come first: standoff verify {} {}", source,
               request.value("customers"));
  }
  const Json document = Json::parse(request.workspace->read_text(request.value("result")), source);
  const Saved result(document, source);
  const bool is_list = document.type() == Json::Type::kArray && !document.items().empty();
  // Only results of the first release lack `question`.
  const bool is_first_release =
      !(is_list ? result.items() : std::vector{result}).front().has("question");
  std::set<std::string> misreadings;
  request.misread = [&](const std::string& text) {
    if (is_first_release) misreadings.insert(text);
  };
  const auto excuse = [&](std::string message) {
    if (misreadings.empty()) return message;
    if (!message.ends_with('.')) message += '.';
    return fmt::format("{} It was saved by an earlier release, which {}. Run the command again.",
                       message, fmt::join(misreadings, ", and "));
  };
  try {
    Verdict verdict = is_list ? check_groups(result, request) : check_one(result, request);
    if (!verdict.accepted) verdict.reason = excuse(verdict.reason);
    return verdict_answer(verdict);
  } catch (const InputError& error) {
    throw InputError(excuse(error.what()));
  }
}

}  // namespace

extern const Question kVerify = {
    .kind = "verify",
    .command = "verify",
    .purpose = "Is this result right?",
    .examples =
        "standoff solve towns.csv -R 15km -o result.json\n"
        "standoff verify towns.csv result.json",
    .options = {{.name = "result",
                 .type = Type::kFile,
                 .help = "A saved result. R and the input options are read from it",
                 .positional = true}},
    .run = run_verify,
    .has_map = false};

}  // namespace standoff::questions
