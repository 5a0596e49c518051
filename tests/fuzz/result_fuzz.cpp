#include <array>
#include <cstdlib>

#include "io/json/result_json.h"
#include "io/table/table.h"
#include "questions/question.h"
#include "standoff/standoff.h"

namespace {

using namespace standoff;

/// Every kind of result, through the command.
void run_verify(std::string_view saved) {
  questions::Request request;
  request.arguments = {{"customers", {"customers"}}, {"result", {"result"}}, {"threads", {"1"}}};
  request.notify = [](io::Severity, const std::string&) {};
  request.workspace->read_text = [&](const std::string&) { return std::string(saved); };
  request.workspace->read_layer = [](const std::string& name, const io::ReadOptions& options) {
    return io::read_table(io::open_memory("x,y,side\n0,0,a\n4,0,b\n0,3,a\n"), name, options);
  };
  static_cast<void>(questions::run("verify", request));
}

}  // namespace

/// No text may crash `verify`, or have it accept a wrong optimum: below R = 2 the leader keeps 1.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  constexpr std::array<double, 3> kX = {0, 4, 0};
  constexpr std::array<double, 3> kY = {0, 0, 3};
  try {
    const io::Json document = io::Json::parse({data, size}, "fuzz");
    if (io::Json::parse(document.pretty(), "again").compact() != document.compact()) std::abort();
    run_verify({data, size});
    const Result result = io::saved_result(io::Saved(document, "fuzz"));
    if (verify({kX, kY}, result, {.threads = 1}).accepted && result.proof &&
        result.min_distance < 2 && result.leader.weight.value() != 1) {
      std::abort();
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
