#include "files.h"

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "call.h"
#include "io/table/archive.h"

namespace standoff::python {
namespace {

namespace nb = nanobind;

nb::tuple choose_member(const std::string& path, std::vector<std::string> members,
                        std::uint64_t packed, std::uint64_t unpacked, const std::string& layer,
                        bool customers) {
  io::require_unpackable(path, packed, unpacked);
  Call call;
  io::ReadOptions options;
  options.layer = layer;
  options.role = customers ? io::Role::kCustomers : io::Role::kSites;
  options.notify = call.notify();
  const std::string member = io::choose_member(std::move(members), path, options);
  return nb::make_tuple(member, options.layer, call.messages());
}

}  // namespace

void bind_files(nb::module_& module) { module.def("choose_member", choose_member); }

}  // namespace standoff::python
