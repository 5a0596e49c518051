#include "solve/fast/estimate.h"

#include <algorithm>
#include <utility>

#include "reply/fold.h"
#include "solve/cutting/cap.h"
#include "solve/cutting/polygon.h"

namespace standoff {

void Estimate::restart() {
  for (auto& [row, taken] : sightings_) row.bound -= dot(row.normal, site_ - origin_);
  origin_ = site_;
  half_side_ = 2.5 * error_;
  least_loss_ = INFINITY;
  refused_size_ = INFINITY;
  forecast_.reset();
}

void Estimate::forget() {
  sightings_.clear();
  restart();
}

void Estimate::prefer(const Vec2& point) {
  if (length(point - site_) < error_) site_ = point;
}

double Estimate::room_in(const View& view) const {
  const Frame& frame = view.game->frame;
  const Vec2 site = frame.point_of(site_);
  if (frame.is_plain() || !view.centre) return view.room(Aim(*view.game, vec_cast<Real>(site)));
  const Vec2 offset = frame.image_of(view.centre->offset(site));
  return 0.99 * view.reach - std::max(std::abs(offset.x) / (1 - frame.shrink), std::abs(offset.y));
}

bool Estimate::improve(const View& view, const Noise& noise, Work& work) {
  work.report("estimating the optimum");
  const RealVec site = vec_cast<Real>(view.game->frame.point_of(site_));
  const Aim aim(*view.game, site);
  const double reach = std::min(error_, room_in(view));
  if (!(reach >= std::max(error_ / 4, least_reach_for_caps(aim)))) return false;
  taken_.emplace(view, aim, 0, Cover::kRoughly, work);
  const std::vector<Top> tops = tops_of(*taken_);
  const double loss = std::ranges::max(tops, {}, &Top::taken).taken;
  gains_ = loss < least_loss_ ? gains_ + 1 : 0;
  least_loss_ = std::min(least_loss_, loss);
  for (const Top& top : tops) {
    sightings_.push_back({{top.towards, 1, dot(top.towards, site_ - origin_)}, top.taken});
  }
  std::vector<Row<double>> walls;
  for (const auto& [row, taken] : sightings_) {
    if (taken >= least_loss_) walls.push_back(row);
  }

  judge_last_step(loss);
  forecast_.reset();
  if (halvings_due_ == 0) {
    if (std::exchange(is_spacing_stale_, false)) spacing_.emplace(view, site, reach, work);
    const Forecast next = forecast(tops, *spacing_, reach, noise);
    const auto allows = [&](const Row<double>& wall) {
      return dot(wall.normal, site_ + next.step - origin_) >= wall.bound - next.error / 2;
    };
    if (next.error > 0 && std::isfinite(next.most - next.least) &&
        std::ranges::all_of(walls, allows)) {
      forecast_ = next;
      vetoes_ = 0;
    } else {
      halvings_due_ = 1 << std::min(vetoes_++, 3);
    }
  }
  if (!forecast_) {
    halve_what_is_left(walls);
    return true;
  }
  site_ = site_ + forecast_->step;
  error_ = forecast_->is_cut_short
               ? 3 * reach
               : std::max(forecast_->error, 2 * shortfall_ * length(forecast_->step));
  has_settled_ = !forecast_->is_cut_short && !forecast_->valley &&
                 forecast_->most - forecast_->least <
                     3 * std::sqrt(noise.variance + noise.grain * noise.grain);
  // Slow progress means that the customers are not spread as they were measured to be.
  is_spacing_stale_ =
      forecast_->is_cut_short || (!has_settled_ && error_ > reach / 3 && view.centre);
  half_side_ = std::max(half_side_, length(site_ - origin_) + 2 * error_);
  return true;
}

void Estimate::judge_last_step(double loss) {
  const double before = std::exchange(last_loss_, loss);
  shortfall_ = 0;
  if (!forecast_) return;
  const double range = forecast_->most - forecast_->least;
  const double promised = forecast_->least + range / 2;
  if (loss <= forecast_->most) return;
  const bool is_far_off = loss > forecast_->most + 2 * range;
  if (!is_far_off && before < forecast_->most + range / 2) return;
  shortfall_ = before > loss ? (loss - promised) / (before - promised) : 1;
  if (is_far_off || shortfall_ > 0.5) is_spacing_stale_ = true;
  if (shortfall_ > 0.75) halvings_due_ = (1 << std::min(2 * failures_++, 6)) - 1;
}

void Estimate::halve_what_is_left(const std::vector<Row<double>>& walls) {
  halvings_due_ = std::max(0, halvings_due_ - 1);
  is_spacing_stale_ = true;
  const auto left = [&] { return extent_of(Window::round({}, half_side_).corners(), walls); };
  std::optional<Extent> extent = left();
  if (!extent ||
      std::max(std::abs(extent->centre.x), std::abs(extent->centre.y)) > 0.8 * half_side_) {
    half_side_ *= 3;
    extent = left();
  }
  has_settled_ = !extent || !(extent->radius > error_ / 1024);
  if (has_settled_) {
    // The best replies surround the site, as far as these bins can tell.
    error_ /= 2;
    return;
  }
  const Vec2 from = site_ - origin_;
  site_ =
      origin_ + (gains_ >= 2 ? leap(walls, from, extent->centre, extent->radius) : extent->centre);
  error_ = 0.75 * extent->radius;
}

bool Estimate::focus_on_valley(const Valley& valley, Lens& lens, double most_kept, Work& work) {
  const Frame& frame = lens.game().frame;
  const RealVec centre = vec_cast<Real>(frame.point_of(site_));
  const Vec2 across = 2.2 * care_ * valley.error * turned(unit(valley.half_length));
  for (const double part : {0.8, 0.4}) {
    const Reach reach =
        Reach::of_ellipse(frame.point_of(part * valley.half_length), frame.point_of(across));
    const Aim aim(lens.game(), centre, reach.span);
    const Mass floor = moved(*taken_, *spacing_, aim, -reach.radius).peak().taken;
    if (reach.size() > refused_size_ / 1.3 ||
        part_kept(moved(*taken_, *spacing_, aim, reach.radius), floor) > most_kept)
      continue;
    if (lens.focus(centre, reach, std::nullopt, 0.5, work)) return true;
    refused_size_ = reach.size();
  }
  return false;
}

bool Estimate::focus(Lens& lens, double most_kept, Work& work) {
  if (forecast_ && forecast_->is_cut_short) return false;
  if (forecast_ && forecast_->valley)
    return focus_on_valley(*forecast_->valley, lens, most_kept, work);
  const Frame& frame = lens.game().frame;
  const RealVec centre = vec_cast<Real>(frame.point_of(site_));
  std::optional<Mass> floor;
  if (forecast_) {
    const double part = forecast_->least - 0.5 * (forecast_->most - forecast_->least);
    floor = static_cast<Mass>(std::clamp(part * static_cast<double>(lens.game().total), 1.0, 9e18));
  }
  const auto kept_at = [&](double reach) {
    const Aim aim(lens.game(), centre, Reach(reach, frame).span);
    return part_kept(moved(*taken_, *spacing_, aim, reach),
                     floor ? *floor : moved(*taken_, *spacing_, aim, -reach).peak().taken);
  };
  const double room = room_in(lens.innermost());
  double reach = std::min(2.2 * care_ * error_, room);
  if (reach < 1.5 * care_ * error_ || Reach(reach, frame).size() > refused_size_ / 8) return false;
  const double kept = kept_at(reach);
  if (kept > most_kept) return false;
  // Where the best directions stand out, a wider fold costs little and is surer.
  const double worth = forecast_ ? std::clamp(forecast_->misfit, 0.01, 0.12) : 0.12;
  const double wider = std::min(2 * reach, room);
  if (kept < 2 * worth && kept_at(wider) < kept + worth) reach = wider;
  const std::size_t size = lens.innermost().size();
  if (!lens.focus(centre, {reach, frame}, floor, 0.9, work)) {
    refused_size_ = Reach(reach, frame).size();
    return false;
  }
  // Whatever misled the model has probably been folded away.
  if (lens.innermost().size() < size / 5) halvings_due_ = 0;
  return true;
}

}  // namespace standoff
