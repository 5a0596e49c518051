#pragma once

// One market, read once, and the answers to a page's requests about it. It knows nothing of HTTP.

#include "explore/state.h"
#include "questions/question.h"
#include "report/map/live_page.h"

namespace standoff::explore {

/// How a request is watched and ended, as in `questions::Request`.
struct Hooks {
  std::function<void(const Progress&)> progress{};
  std::function<bool()> cancelled{};
  std::function<bool()> stop{};
};

/// Writes an answer to `path`. `name` is for messages.
using GeoPackageWriter = std::function<void(const report::Answer&, const std::string& path,
                                            const std::string& name, const report::WriteOptions&)>;

/// It takes one call at a time. Each request holds the page's whole state, so several pages can
/// share a session.
class Session {
 public:
  /// Reads the request's files, and refuses whatever `plan` would. Without a writer, the page
  /// offers no GeoPackage.
  Session(const questions::Request& given, GeoPackageWriter write_geopackage);

  [[nodiscard]] const std::string& page() const { return page_; }
  /// What the page must change to show the state that it asks about.
  [[nodiscard]] io::Json update(const io::Json& asked, const Hooks& hooks);
  /// That state's answer, as a file in the request's `format`.
  [[nodiscard]] std::string file(const io::Json& asked, const Hooks& hooks);
  /// The answer that was shown last.
  [[nodiscard]] const report::Answer& shown() const { return shown_->answer; }

 private:
  struct Answered {
    questions::Arguments options;
    Call call;
    report::Answer answer;
  };

  [[nodiscard]] report::Answer ask(const Call& call, const Hooks& hooks,
                                   const io::Notify& notify) const;
  /// Makes the state's answer the one that is shown. With `again`, a search that was cut short
  /// starts anew.
  void answer_to(const State& state, bool again, const Hooks& hooks);
  [[nodiscard]] report::WriteOptions write_options(const Hooks& hooks) const;
  [[nodiscard]] io::Json start_json(const questions::Request& given) const;
  [[nodiscard]] std::vector<std::string> formats() const;

  std::shared_ptr<questions::Workspace> workspace_;
  GeoPackageWriter write_geopackage_;
  int threads_ = 0;
  /// As in `State`.
  questions::Arguments options_;
  std::optional<report::map::LivePage> map_;
  std::string page_;
  /// The latest of each kind, kept so that saving and comparing need no second search.
  std::shared_ptr<const Answered> choice_;
  std::shared_ptr<const Answered> best_;
  std::shared_ptr<const Answered> shown_;
};

}  // namespace standoff::explore
