// The remark that ends Section 3.2. Every candidate of Lemma 5 is on a tangent, where Lemma 14
// finds the best site, or is one of the O(n²) crossings of two circles.

#include "solve/paper/line_search.h"
#include "solve/paper/methods.h"
#include "standoff/paper.h"

namespace standoff::paper {
namespace {

Best search_lines(const Fans& fans, Work& work) {
  const Problem& problem = fans.problem();
  const std::vector<Tangent> tangents = fans.tangents();
  Best best;
  for (std::size_t k = 0; k < tangents.size(); ++k) {
    work.report("searching the tangents",
                static_cast<double>(k) / static_cast<double>(tangents.size()));
    const Breakpoints line(fans, tangents[k].touch<Real>(problem), tangents[k].along<Real>());
    const Probe found = best_on_line(line, work);
    best.offer(found.site, found.reply.loss);
    if (found.heading == Heading::kNowhere) {  // Lemma 8.
      work.count("strong_centroids");
      return best;
    }
  }
  const auto evaluate = [&](const RealVec& site) {
    best.offer(site, best_reply(problem.whole(), site, work).loss);
  };
  each_circle_crossing(problem, work, [&](Row a, Row b) {
    evaluate(crossing<Real>(problem, problem.at(a), problem.at(b)));
  });
  if (problem.size() == 1) evaluate(vec_cast<Real>(problem.at(0)));
  return best;
}

}  // namespace

Result solve_by_lines(const Market& market, double min_distance, Work& work) {
  const Problem problem(market, min_distance, "the method lines", kMaxLines);
  return conclude(market, min_distance, search_lines(Fans(problem, work), work), work);
}

}  // namespace standoff::paper
