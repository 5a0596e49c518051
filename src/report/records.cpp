#include "report/records.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "market/work.h"
#include "report/scatter/scatter.h"

namespace standoff::report {

io::Json after_labels(io::Json labels, const io::Json& properties) {
  for (std::size_t i = 0; i < properties.keys().size(); ++i) {
    std::string key = properties.keys()[i];
    while (labels.find(key) != nullptr) key.insert(0, "input_");
    labels.append(key, properties.items()[i]);
  }
  return labels;
}

io::Json labelled_properties(const Feature& feature, const Answer& part) {
  io::Json labels = io::Json::object({{"role", feature.role}});
  if (!part.group.empty()) labels["group"] = part.group;
  return after_labels(std::move(labels), feature.properties);
}

std::vector<std::string> own_column_names(const io::Columns& columns,
                                          const std::vector<std::string>& taken) {
  std::set<std::string> used;
  for (const std::string& name : taken) used.insert(io::lower(name));
  std::vector<std::string> names = columns.names;
  for (std::string& name : names) {
    const std::string own = name;
    for (int copy = 1; !used.insert(io::lower(name)).second; ++copy) {
      name = copy == 1 ? "input_" + own : fmt::format("input_{}_{}", own, copy);
    }
  }
  return names;
}

bool names_outlets(const Answer& part) {
  return !part.outlets.empty() && !part.outlets[0].name.empty();
}

void for_each_customer(const Answer& part, const Options& run,
                       const std::function<void(const CustomerRow&)>& visit) {
  if (!part.market) return;
  const io::Layer& customers = part.market->customers;
  const io::Plane& plane = part.market->plane;
  constexpr std::array kSideNames = {"leader", "follower", ""};
  const auto used = part.customer_outlets ? part.customer_outlets() : std::vector<std::uint32_t>();
  const Outlet none;
  const RowWords words = row_words(part);
  for (std::size_t i = 0; i < customers.size(); ++i) {
    if (i % 4096 == 0) Work(run).report("writing", static_cast<double>(i) / customers.size());
    const Point at = customers.position(i);
    const Outlet& outlet = used.empty() ? none : part.outlets[used[i]];
    const auto side = static_cast<std::size_t>(outlet.side);
    const std::string finding = words.cell                        ? words.cell(i)
                                : part.parties[side].name.empty() ? ""
                                                                  : kSideNames[side];
    visit({i, at, plane.geographic() ? io::rounded_angles(plane.lon_lat(at), 1e7) : Point(),
           finding, outlet.name});
  }
}

}  // namespace standoff::report
