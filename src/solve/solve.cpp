// The public calls that find sites.

#include <array>

#include "reply/half_plane.h"
#include "solve/fast/fast.h"
#include "solve/finish/finish.h"
#include "solve/paper/methods.h"
#include "standoff/standoff.h"

namespace standoff {
namespace {

struct MethodEntry {
  Method method;
  std::string_view name;
  Result (*solve)(const Market&, double min_distance, Work&);
};

constexpr std::array kMethods = {
    MethodEntry{Method::kFast, "fast", solve_fast},
    MethodEntry{Method::kParametric, "parametric", paper::solve_by_parametric_search},
    MethodEntry{Method::kLines, "lines", paper::solve_by_lines},
    MethodEntry{Method::kEnumerate, "enumerate", paper::solve_by_enumeration},
    MethodEntry{Method::kLp, "lp", paper::solve_by_lp},
};

const MethodEntry& entry_of(Method method) {
  for (const MethodEntry& entry : kMethods) {
    if (entry.method == method) return entry;
  }
  throw InputError("there is no such method");
}

}  // namespace

std::string_view method_name(Method method) { return entry_of(method).name; }

std::optional<Method> method_named(std::string_view name) {
  for (const MethodEntry& entry : kMethods) {
    if (entry.name == name) return entry.method;
  }
  return std::nullopt;
}

Result solve(const Customers& customers, const Options& options) {
  const MethodEntry& entry = entry_of(options.method);
  Work work(options);
  const Market market(customers, work);
  Result result = entry.solve(market, options.min_distance, work);
  result.method = entry.name;
  result.counts = work.counts();
  return result;
}

Result respond(const Customers& customers, Point leader, const Options& options) {
  Work work(options);
  const Market market(customers, work);
  return respond_at(market, options.min_distance, market.to_plane(leader), work);
}

std::vector<std::uint8_t> follower_wins(const Customers& customers, const Site& leader,
                                        const Site& follower) {
  Work work;
  const Market market(customers, work);
  const Instance instance = market.instance(0);
  const RealVec from = market.to_plane(leader);
  const RealVec to = market.to_plane(follower);
  std::vector<std::uint8_t> wins(instance.points.size);
  if (from == to) return wins;
  const HalfPlane side = HalfPlane::nearer_to(instance, to, from);
  for (std::size_t i = 0; i < wins.size(); ++i) wins[i] = side.holds(instance.points.at(i)) ? 1 : 0;
  return wins;
}

}  // namespace standoff
