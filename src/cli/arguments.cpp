// The only file that includes CLI11, which is slow to compile.

#include "cli/arguments.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <numeric>

#include "explore/explore.h"
#include "report/files.h"

namespace standoff::cli {
namespace {

using questions::Command;
using questions::Option;
using questions::Type;

struct Bound {
  const Option* option;
  const CLI::Option* parsed;
};

std::string examples_footer(std::string_view examples) {
  std::string text = "Examples:\n  ";
  for (const char c : examples) text += c == '\n' ? std::string("\n  ") : std::string(1, c);
  return text;
}

CLI::Option* add_option(CLI::App& app, const Option& option) {
  std::string names(option.name);
  const std::string help(option.help);
  if (option.positional) {
    std::transform(names.begin(), names.end(), names.begin(), ::toupper);
    return app.add_option(names, CLI::callback_t(), help)->required();
  }
  names = (option.letter != 0 ? std::string{'-', option.letter, ','} : "") + "--" + names;
  if (option.type == Type::kFlag) return app.add_flag(names, help)->disable_flag_override();
  // The completion script reads the choices from the help.
  std::string choices(option.choices);
  std::replace(choices.begin(), choices.end(), ' ', '|');
  return app.add_option(names, CLI::callback_t(), help)
      ->type_name(option.type == Type::kChoice ? choices : std::string(option.value))
      ->multi_option_policy(option.repeats ? CLI::MultiOptionPolicy::TakeAll
                                           : CLI::MultiOptionPolicy::Throw);
}

void add_command(CLI::App& app, const Command& command, std::vector<Bound>& bound) {
  CLI::App& sub = *app.add_subcommand(std::string(command.name), std::string(command.purpose));
  sub.group("Commands")->footer(examples_footer(command.examples));
  const auto bind = [&](const Option& option, const char* group) {
    bound.push_back({&option, add_option(sub, option)->group(group)});
  };
  const std::vector<Option>& common = questions::common_options();
  bind(common.front(), "Options");
  for (const Option& option : command.options) bind(option, option.is_companion ? "" : "Options");
  if (std::ranges::any_of(command.options, &Option::is_companion)) {
    sub.footer(
        fmt::format("A second file has its own options --NAME-x, --NAME-y, --NAME-layer and "
                    "--NAME-crs, such as --{}.\n\n{}",
                    command.options.back().name, examples_footer(command.examples)));
  }
  const std::string output_help =
      (command.name == explore::command().name ? "At the end, write the last answer: "
                                               : "Also write a file: ") +
      report::output_extensions() + ". May repeat";
  if (command.name != "verify") {
    add_option(sub, {.name = "output",
                     .type = Type::kText,
                     .value = "FILE",
                     .help = output_help,
                     .letter = 'o',
                     .repeats = true});
  }
  add_option(sub, {"json", Type::kFlag, "", "Print the result as JSON instead of a summary"});
  add_option(
      sub,
      {.name = "quiet", .help = "Show no progress and no notes, only warnings", .letter = 'q'});
  for (const Option& option : std::span(common).subspan(1)) {
    bind(option, io::listed(option.name, "threads stats") ? "Options" : "Reading the customers");
  }
}

/// The fewest letters to add, drop or change.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t changed = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({changed, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

/// Asks after the name that is a slip away from `typed`, if there is one.
std::string suggestion(const std::string& typed, const std::vector<std::string>& names) {
  std::string text;
  std::size_t least = typed.size() > 4 ? 3 : 1;
  for (const std::string& name : names) {
    const bool cut_short = typed.size() > 4 && name.starts_with(typed);
    const std::size_t distance = cut_short ? 0 : edit_distance(io::lower(typed), io::lower(name));
    if (distance < least) text = fmt::format(" Did you mean {}?", name);
    least = std::min(least, distance);
  }
  return text;
}

/// Points to the commands that do what an option asks for. Empty if none does.
std::string elsewhere(const std::string& flag, const std::string& command) {
  // This one is a slip away from --min-distance, which means something else.
  const std::string wanted = io::listed(flag, "--max-distance --max-dist") ? "--max-travel" : flag;
  std::string commands;
  for (const Command& other : questions::all_commands()) {
    const auto is_wanted = [&](const Option& option) {
      return "--" + std::string(option.name) == wanted;
    };
    if (other.name == "verify" || std::ranges::none_of(other.options, is_wanted)) continue;
    if (other.name == command) return "To limit how far customers go, give --max-travel.";
    commands += fmt::format("\n  standoff {:<8} {}", other.name, other.purpose);
  }
  return commands.empty() ? "" : fmt::format("These commands take {}:{}", wanted, commands);
}

[[noreturn]] void refuse_extras(const CLI::App& app) {
  const std::vector<std::string> extras = app.remaining(true);
  std::vector<std::string> names;
  if (app.get_subcommands().empty()) {
    for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
    io::refuse("{} is not a command.{} The commands are {}.", io::quoted(extras.at(0)),
               suggestion(extras[0], names), io::quoted_list(names));
  }
  const CLI::App& sub = *app.get_subcommands()[0];
  for (const CLI::Option* option : sub.get_options()) {
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    for (const std::string& name : option->get_snames()) names.push_back("-" + name);
  }
  for (const std::string& extra : extras) {
    if (!extra.starts_with('-') || extra == "-" || extra == "--") continue;
    if (!app.remaining().empty()) {
      io::refuse("options come after the command, as in standoff {} {}.", sub.get_name(), extra);
    }
    const std::string flag = extra.substr(0, extra.find('='));
    if (const std::string hint = elsewhere(flag, sub.get_name()); !hint.empty()) {
      io::refuse("{} has no option {}. {}", sub.get_name(), io::quoted(extra), hint);
    }
    io::refuse("{0} has no option {1}.{2} See standoff {0} --help.", sub.get_name(),
               io::quoted(extra), suggestion(flag, names));
  }
  io::refuse("{} is one argument too many. Put quotes round a value that has spaces.",
             io::quoted(extras.back()));
}

}  // namespace

Invocation parse_arguments(int argc, const char* const* argv) {
  CLI::App app("Where to open when a rival opens next and must keep its distance.", "standoff");
  app.get_formatter()->column_width(26);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("REQUIRED", "");
  // Newer versions of CLI11 would rewrap the examples.
  [](auto& formatter) {
    if constexpr (requires { formatter.enable_footer_formatting(false); }) {
      formatter.enable_footer_formatting(false);
    }
  }(*app.get_formatter());
  app.set_version_flag("--version", "standoff " STANDOFF_VERSION);
  app.require_subcommand(0, 1);
  std::vector<Bound> bound;
  for (const Command& command : questions::all_commands()) add_command(app, command, bound);
  add_command(app, explore::command(), bound);
  app.footer(
      examples_footer("standoff solve towns.csv -R 15km -o result.json\n"
                      "standoff verify towns.csv result.json\n"
                      "standoff solve --help") +
      "\n\nExit status: 0 done, 1 rejected by verify, 2 bad usage or input, 3 other failure.");

  Invocation invocation;
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    invocation.text = app.help();
    return invocation;
  } catch (const CLI::CallForVersion& version) {
    invocation.text = std::string(version.what()) + "\n";
    return invocation;
  } catch (const CLI::ExtrasError&) {
    refuse_extras(app);
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    io::refuse("{}. See standoff {}--help.", error.what(),
               chosen.empty() ? "" : chosen[0]->get_name() + " ");
  }
  if (app.get_subcommands().empty()) io::refuse("a command is needed.\n\n{}", app.help());

  for (const auto& [option, parsed] : bound) {
    if (parsed->count() == 0) continue;
    auto& values = invocation.request.arguments[std::string(option->name)];
    if (option->type != Type::kFlag) values = parsed->results();
    if (option->reads_file()) {
      invocation.inputs.insert(invocation.inputs.end(), values.begin(), values.end());
    }
  }
  const CLI::App& sub = *app.get_subcommands()[0];
  if (const auto* outputs = sub.get_option_no_throw("--output"))
    invocation.outputs = outputs->results();
  invocation.command = sub.get_name();
  invocation.json = sub.count("--json") > 0;
  invocation.quiet = sub.count("--quiet") > 0;
  return invocation;
}

}  // namespace standoff::cli
