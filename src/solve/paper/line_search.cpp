#include "solve/paper/line_search.h"

#include "standoff/errors.h"

namespace standoff::paper {

void LineSearch::visit(const Real& t) {
  Probe here = probe(line_.problem(), line_.point(t), line_.direction(), work_);
  if (here.heading == Heading::kForward) {
    open_.low.emplace(t);
    behind_ = std::move(here);
  } else if (here.heading == Heading::kBackward) {
    open_.high.emplace(t);
    ahead_ = std::move(here);
  } else {
    settled_ = std::move(here);
  }
}

void LineSearch::search() {
  work_.count("line_searches");
  RunSearch<Breakpoints> breakpoints(line_, open_);
  for (const Run& run : line_.runs()) breakpoints.add(run);
  while (!settled_) {
    work_.check();
    const std::optional<Real> t = breakpoints.median();
    if (!t) return;
    visit(*t);
  }
}

// Each visit prunes only sites that are no better, so the last on either side is that side's best.
// By Lemma 11 a site between them that lost less would need a breakpoint between them.
const Probe& LineSearch::best() const {
  if (settled_) return *settled_;
  if (behind_ && (!ahead_ || behind_->reply.loss <= ahead_->reply.loss)) return *behind_;
  if (ahead_) return *ahead_;
  throw InternalError("the search on a line visited no site");
}

Probe best_on_line(const Breakpoints& line, Work& work) {
  LineSearch search(line, work);
  search.search();
  // Without a breakpoint the loss is the same all along the line.
  if (!search.settled() && !search.behind() && !search.ahead()) search.visit(0.0);
  return search.best();
}

Probe best_on_segment(const Breakpoints& line, Work& work) {
  LineSearch search(line, work);
  search.visit(0.0);
  if (search.behind()) search.visit(1.0);
  // Otherwise an end is best: its wedge points off the segment.
  if (search.behind() && search.ahead()) search.search();
  return search.best();
}

}  // namespace standoff::paper
