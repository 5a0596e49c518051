#include <gmp.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>

#include "cli/arguments.h"
#include "cli/browser.h"
#include "cli/console.h"
#include "explore/explore.h"
#include "gis/gis.h"
#include "io/limits.h"
#include "io/table/text_stream.h"
#include "report/files.h"

namespace standoff::cli {
namespace {

using report::kBadInput;
using report::kFailure;

std::string stats_text(const io::Json& document) {
  // Each solved group has its own counts, but the times of the whole run.
  const bool groups = document.type() == io::Json::Type::kArray;
  for (const io::Json& result : groups ? std::span(document.items()) : std::span(&document, 1)) {
    const io::Json* stats = result.find("stats");
    if (stats == nullptr) continue;
    std::string text = "\n";
    for (std::size_t i = 0; i < stats->keys().size(); ++i) {
      if (groups && !stats->keys()[i].ends_with("_seconds")) continue;
      text += report::fact_lines({{stats->keys()[i] + " ", stats->items()[i].text()}});
    }
    return text;
  }
  return "";
}

/// Notes are many and routine, so they name a file without its folder, unless that tells two apart.
std::string without_folder(const std::string& note, const std::vector<std::string>& inputs) {
  for (const std::string& input : inputs) {
    const std::string name = input.substr(input.rfind('/') + 1);
    const auto namesakes = std::count_if(inputs.begin(), inputs.end(),
                                         [&](const auto& other) { return other.ends_with(name); });
    if (note.starts_with(input + ": ") && namesakes == 1) return name + note.substr(input.size());
  }
  return note;
}

/// Serves the page until Ctrl-C. Its address is all that goes to standard output.
report::Answer run_explore(const Invocation& invocation, Console& console) {
  const auto ready = [&](const std::string& url) {
    // From here on, Ctrl-C ends the serving rather than the process.
    if (stop_requested()) return;
    console.clear_progress();
    const io::Json address = io::Json::object({{"url", url}});
    print((invocation.json ? address.compact() : url) + "\n");
    const bool opened = !invocation.request.has("no-browser") && open_in_browser(url);
    console.notify(io::Severity::kNote, opened
                                            ? "opening that address in your browser. Ctrl-C ends."
                                            : "open that address in a browser. Ctrl-C ends.");
  };
  return explore::serve(invocation.request, {ready, stop_requested, gis::write_geopackage});
}

int run(int argc, const char* const* argv) {
  Invocation invocation = parse_arguments(argc, argv);
  if (invocation.command.empty()) {
    print(invocation.text);
    return 0;
  }
  if (std::count(invocation.inputs.begin(), invocation.inputs.end(), "-") > 1) {
    io::refuse("only one file can come from standard input. Name the others.");
  }
  report::check_outputs(invocation.outputs, invocation.inputs);

  Console console(invocation.quiet);
  questions::Request& request = invocation.request;
  request.workspace->read_layer = gis::read_file;
  request.workspace->read_text = [](const std::string& path) {
    return io::read_text(path, io::kMaxJsonBytes);
  };
  request.keep_columns = report::shows_customer_columns(
      invocation.outputs, request.value("customers"), !invocation.json);
  request.notify = [&](io::Severity level, const std::string& text) {
    console.notify(level,
                   level == io::Severity::kNote ? without_folder(text, invocation.inputs) : text);
  };
  request.progress = [&](const Progress& progress) { console.progress(progress); };
  request.stop = stop_requested;
  request.cancelled = DeferSignals::interrupted;

  const bool explores = invocation.command == explore::command().name;
  const report::Answer answer =
      explores ? run_explore(invocation, console) : questions::run(invocation.command, request);
  {
    const DeferSignals defer;
    try {
      const report::WriteOptions options = {request.run_options(), request.notify};
      const auto write = [&](const std::string& name, const std::string& path) {
        io::extension(name) == report::kGeoPackage
            ? gis::write_geopackage(answer, path, name, options)
            : report::write_text(answer, name, path, options);
      };
      report::write_whole(invocation.outputs, write, options.run);
    } catch (const Cancelled&) {
      return kFailure;
    }
  }
  console.clear_progress();
  if (!explores) {
    print(invocation.json ? answer.document.pretty()
                          : answer.summary() + stats_text(answer.document));
  }
  for (const std::string& output : invocation.outputs) {
    console.notify(io::Severity::kNote, "wrote " + output);
  }
  return answer.status;
}

int fail(int status, const char* kind, const char* message) {
  std::fprintf(stderr, "standoff: %s%s\n", kind, message);
  return status;
}

/// Reports the exception that is being handled, and gives the exit status.
int report_failure() {
  try {
    throw;
  } catch (const InputError& error) {
    return fail(kBadInput, "", error.what());
  } catch (const std::bad_alloc&) {
    return fail(kFailure, "", "out of memory. Use fewer customers, or a machine with more memory.");
  } catch (const std::logic_error& error) {
    return fail(kFailure, report::kFaultPrefix, error.what());
  } catch (const std::exception& error) {
    return fail(kFailure, "", error.what());
  }
}

/// GMP would abort when memory runs out, and so would an exception on one of oneTBB's own threads.
void end_cleanly_without_memory() {
  static constexpr auto kChecked = [](void* block) {
    return block != nullptr ? block : throw std::bad_alloc();
  };
  mp_set_memory_functions([](std::size_t size) { return kChecked(std::malloc(size)); },
                          [](void* block, std::size_t, std::size_t size) {
                            return kChecked(std::realloc(block, size));
                          },
                          nullptr);
  std::set_terminate([] {
    if (std::current_exception()) std::_Exit(report_failure());
    std::abort();
  });
}

}  // namespace
}  // namespace standoff::cli

int main(int argc, char** argv) {
  using namespace standoff::cli;
  handle_signals();
  end_cleanly_without_memory();
  try {
    return run(argc, argv);
  } catch (const std::exception&) {
    return report_failure();
  }
}
