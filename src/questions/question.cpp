#include "questions/question.h"

#include <algorithm>
#include <set>

#include "questions/groups.h"

namespace standoff::questions {
namespace {

/// Where questions share an option, the first one's help stands.
void add_option(std::vector<Option>& options, const Option& option) {
  if (std::ranges::count(options, option.name, &Option::name) == 0) options.push_back(option);
}

/// Gives each second file NAME the options NAME-x, NAME-y, NAME-layer and NAME-crs.
void add_companions(Command& command) {
  static std::set<std::string> names;
  for (const Option& file : std::vector(command.options)) {
    for (Option option : common_options()) {
      if (!file.reads_layer() || !io::listed(option.name, "x y layer crs")) continue;
      option.name = *names.insert(fmt::format("{}-{}", file.name, option.name)).first;
      option.is_companion = true;
      command.options.push_back(option);
    }
  }
}

std::vector<Command> gather_commands() {
  std::vector<Command> commands;
  for (const Question* question : all_questions()) {
    if (commands.empty() || commands.back().name != question->command) {
      commands.push_back({question->command, question->purpose});
    }
    Command& command = commands.back();
    command.examples.append(command.examples.empty() ? "" : "\n").append(question->examples);
    for (const Option& option : question->options) add_option(command.options, option);
    if (question->has_map) add_option(command.options, kOutline);
  }
  // `verify` can compare a result with any file that its question read.
  Command& verify = *std::ranges::find(commands, "verify", &Command::name);
  for (const Question* question : all_questions()) {
    for (Option option : question->options) {
      option.help = option.needed_to_verify ? "The file that the result was found with"
                                            : "Check that the result is for this file";
      if (option.reads_file()) add_option(verify.options, option);
    }
  }
  std::ranges::for_each(commands, add_companions);
  return commands;
}

}  // namespace

const Question* question_of(const io::Json& result) {
  const io::Json* kind = result.find("question");
  // The first release saved no kind. There, the first of these keys that a result has tells it.
  constexpr std::array<std::array<std::string_view, 2>, 8> kTelltales = {
      {{"chain", "chain"},
       {"regions", "region"},
       {"allowed", "restricted"},
       {"sites", "rank"},
       {"goal", "protect"},
       {"points", "curve"},
       {"best_angles", "respond"},
       {"leader", "solve"}}};
  std::string_view name = kind != nullptr ? std::string_view(kind->text()) : "";
  for (const auto& [key, told] : kTelltales) {
    if (kind == nullptr && name.empty() && result.find(key) != nullptr) name = told;
  }
  const auto found = std::ranges::find(all_questions(), name, &Question::kind);
  return found != all_questions().end() && (*found)->check != nullptr ? *found : nullptr;
}

const std::vector<Command>& all_commands() {
  static const std::vector<Command> commands = gather_commands();
  return commands;
}

const std::vector<Option>& common_options() {
  using enum Option::Type;
  static const std::vector<Option> options = {
      {.name = "customers",
       .type = kFile,
       .help = "A table, spreadsheet, GIS layer or raster of customers; - for standard input",
       .positional = true},
      {"x", kText, "COLUMN", "The column of x or longitude, or of WKT, by name or number"},
      {"y", kText, "COLUMN", "The column of y or latitude"},
      {"weight", kText, "COLUMN", "The column of weights, a raster's band, or none", "none"},
      {"layer", kText, "NAME", "The layer or sheet to read"},
      {"crs", kCrs, "CRS", "The customers' coordinate system, such as EPSG:3035"},
      {"planar", kFlag, "", "Take the coordinates as they are, with no projection"},
      {"decimal", kChoice, "MARK", "The decimal mark", "point comma"},
      {"encoding", kText, "NAME", "The table's text encoding, such as CP1251"},
      {"skip-invalid", kFlag, "", "Drop and count invalid rows instead of stopping at the first"},
      kThreads,
      {"stats", kFlag, "", "Add timings and the method's counts"},
  };
  return options;
}

Answer run(std::string_view command, Request& request) {
  const Question* asked = nullptr;
  for (const Question* question : all_questions()) {
    if (question->command != command) continue;
    if (asked == nullptr || question->applies(request)) asked = question;
  }
  if (asked == nullptr) throw InternalError("there is no such command");
  // A slip in an option should not wait for a long read.
  for (const Option& option : common_options()) request.check(option);
  for (const Option& option : asked->options) request.check(option);
  for (const Option& option : std::ranges::find(all_commands(), command, &Command::name)->options) {
    const std::string_view file = option.name.substr(0, option.name.rfind('-'));
    if (!option.is_companion || !request.has(option) || request.has(file)) continue;
    io::refuse("--{} says how to read the file of --{}. Give that, or leave it out.", option.name,
               file);
  }
  if (request.has(kBy) && asked->check != nullptr) return answer_groups(*asked, request);
  Answer answer = answer_one(*asked, request);
  request.add_stats(answer.document);
  return answer;
}

Answer answer_one(const Question& question, Request& request) {
  Answer answer = question.run(request);
  if (std::ranges::any_of(answer.features, [](const report::Feature& one) {
        return one.properties.find("index") != nullptr;
      })) {
    answer.details +=
        "\nRows are counted from 1 here. In saved results and tables, \"index\" counts them from "
        "0.\n";
  }
  if (question.has_map && request.has(kOutline)) {
    for (const io::Shape& shape : request.layer(kOutline, *answer.market).shapes)
      answer.features.push_back({"outline", shape});
  }
  answer.kind = question.kind;
  if (question.overlays != nullptr) answer.overlays = question.overlays;
  answer.document = io::Json::object({{"format", question.format}, {"question", question.kind}})
                        .extend(std::move(answer.document));
  return answer;
}

}  // namespace standoff::questions
