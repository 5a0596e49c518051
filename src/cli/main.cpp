#include <algorithm>
#include <cstdio>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/outputs.h"
#include "gis/gis.h"
#include "io/limits.h"
#include "io/text_stream.h"
#include "report/summary.h"

namespace standoff::cli {
namespace {

constexpr int kBadInput = 2;
constexpr int kFailure = 3;

std::string stats_text(const io::Json& document) {
  const io::Json* stats = document.find("stats");
  if (stats == nullptr) return "";
  std::string text = "\n";
  for (std::size_t i = 0; i < stats->keys().size(); ++i) {
    text += report::detail(stats->keys()[i] + " ", stats->items()[i].text());
  }
  return text;
}

int run(int argc, const char* const* argv) {
  Invocation invocation = parse_arguments(argc, argv);
  if (invocation.command == nullptr) {
    print(invocation.text);
    return 0;
  }
  if (std::count(invocation.inputs.begin(), invocation.inputs.end(), "-") > 1) {
    io::refuse("only one file can come from standard input. Name the others.");
  }
  check_outputs(invocation.outputs, invocation.inputs);

  Console console(invocation.quiet);
  commands::Request& request = invocation.request;
  request.read_layer = gis::read_file;
  request.read_text = [](const std::string& path) {
    return io::read_text(path, io::kMaxJsonBytes);
  };
  request.keep_columns = shows_customer_columns(invocation.outputs);
  request.notify = [&](io::Severity level, const std::string& text) {
    console.notify(level, text);
  };
  request.progress = [&](const Progress& progress) { console.progress(progress); };
  request.cancelled = DeferSignals::interrupted;

  const report::Answer answer = commands::run(*invocation.command, request);
  {
    const DeferSignals defer;
    try {
      write_outputs(answer, invocation.outputs, {commands::run_options(request), request.notify});
    } catch (const Cancelled&) {
      return kFailure;
    }
  }
  console.clear_progress();
  print(invocation.json ? answer.document.pretty() : answer.summary + stats_text(answer.document));
  for (const std::string& output : invocation.outputs) {
    console.notify(io::Severity::kNote, "wrote " + output);
  }
  return answer.status;
}

int fail(int status, const char* kind, const char* message) {
  std::fprintf(stderr, "standoff: %s%s\n", kind, message);
  return status;
}

}  // namespace
}  // namespace standoff::cli

int main(int argc, char** argv) {
  using namespace standoff::cli;
  handle_signals();
  try {
    return run(argc, argv);
  } catch (const standoff::InputError& error) {
    return fail(kBadInput, "", error.what());
  } catch (const std::bad_alloc&) {
    return fail(kFailure, "", "out of memory. Use fewer customers, or a machine with more memory.");
  } catch (const std::logic_error& error) {
    return fail(kFailure, "a fault in Standoff, not in the input: ", error.what());
  } catch (const std::exception& error) {
    return fail(kFailure, "", error.what());
  }
}
