#include "report/answer.h"

#include <algorithm>

namespace standoff::report {

const Feature* Answer::find(std::string_view role) const {
  const auto found = std::ranges::find(features, role, &Feature::role);
  return found == features.end() ? nullptr : &*found;
}

std::vector<Side> Answer::customer_sides() const {
  std::vector<Side> sides;
  if (!customer_outlets) return sides;
  for (const std::uint32_t outlet : customer_outlets()) sides.push_back(outlets[outlet].side);
  return sides;
}

std::string Answer::summary() const {
  std::string text = headline + (facts.empty() ? "\n" : "\n\n") + fact_lines(facts) + details;
  for (const std::string& warning : warnings) text += "\n" + warning + "\n";
  return text;
}

std::string fact_lines(const std::vector<Fact>& facts) {
  std::string text;
  for (const Fact& fact : facts) text += fmt::format("  {:<14}{}\n", fact.label, fact.text);
  return text;
}

void divide_in_two(Answer& answer, std::function<std::vector<std::uint8_t>()> follower_wins) {
  const double taken = io::number_at(answer.find("follower")->properties, "share").value_or(0);
  const Feature* leader = answer.find("leader");
  answer.parties = {leader == nullptr
                        ? Party{"You", "one of your outlets", "Customers you keep", 1 - taken}
                        : Party{"You", "you", "Customers you keep",
                                io::number_at(leader->properties, "share").value_or(0)},
                    Party{"Rival", "the rival", "Customers the rival takes", taken}};
  answer.outlets = {{Side::kLeader}, {Side::kFollower}};
  answer.customer_outlets = [find = std::move(follower_wins)] {
    const std::vector<std::uint8_t> wins = find();
    return std::vector<std::uint32_t>(wins.begin(), wins.end());
  };
}

}  // namespace standoff::report
