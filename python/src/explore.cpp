#include "explore.h"

#include "explore/explore.h"

namespace standoff::python {

namespace nb = nanobind;

report::Answer explore_until_interrupted(Call& call, const questions::Request& request) {
  const auto ready = [&](const std::string& url) {
    const nb::gil_scoped_acquire held;
    nb::module_::import_("standoff._explore")
        .attr("announce")(to_str(url), request.has("no-browser"));
  };
  std::optional<report::Answer> last;
  try {
    call.run([&] { last = explore::serve(request, {ready, request.cancelled}); });
  } catch (const nb::python_error& error) {
    if (!last || !error.matches(PyExc_KeyboardInterrupt)) throw;
  }
  return std::move(last).value();
}

}  // namespace standoff::python
