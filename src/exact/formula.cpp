#include "exact/formula.h"

#include <fmt/format.h>

#include <set>
#include <string>

#include "standoff/errors.h"

namespace standoff {
namespace {

constexpr int kMaxNesting = 32;
constexpr std::size_t kMaxRoots = 6;

class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) {}

  Surd whole() {
    if (text_.size() > kMaxExactText) fail(fmt::format("at most {} characters", kMaxExactText));
    Surd value = sum(0);
    if (at_ != text_.size()) fail("an operator");
    return value;
  }

 private:
  [[noreturn]] void fail(std::string_view expected) const {
    throw InputError(fmt::format("expected {} at character {} of the formula", expected, at_ + 1));
  }

  bool take(std::string_view token) {
    while (at_ < text_.size() && text_[at_] == ' ') ++at_;
    if (!text_.substr(at_).starts_with(token)) return false;
    at_ += token.size();
    return true;
  }

  Surd sum(int depth) {
    if (depth > kMaxNesting) fail("fewer brackets");
    Surd value = take("-") ? -product(depth) : product(depth);
    while (true) {
      if (take("+")) {
        value = value + product(depth);
      } else if (take("-")) {
        value = value - product(depth);
      } else {
        return value;
      }
    }
  }

  Surd product(int depth) {
    Surd value = factor(depth);
    while (true) {
      if (take("*")) {
        value = value * factor(depth);
      } else if (take("/")) {
        // Dividing by a root multiplies the digits, so a short text could be made to run long.
        const Surd divisor = factor(depth);
        if (!divisor.is_rational() || divisor.sign() == 0) fail("a non-zero rational divisor");
        value = value / divisor;
      } else {
        return value;
      }
    }
  }

  Surd bracketed(int depth) {
    Surd value = sum(depth + 1);
    if (!take(")")) fail("')'");
    return value;
  }

  Surd factor(int depth) {
    if (take("(")) return bracketed(depth);
    if (take("sqrt(")) {
      const Surd radicand = bracketed(depth);
      if (radicand.sign() < 0) fail("a root of a number that is not negative");
      roots_.insert(radicand.text());
      if (roots_.size() > kMaxRoots) fail(fmt::format("at most {} different roots", kMaxRoots));
      return sqrt(radicand);
    }
    const std::size_t start = at_;
    while (at_ < text_.size() && text_[at_] >= '0' && text_[at_] <= '9') ++at_;
    if (at_ == start) fail("a number");
    return {mpq_class(std::string(text_.substr(start, at_ - start)), 10)};
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::set<std::string> roots_;
};

}  // namespace

Surd parse_formula(std::string_view text) { return Parser(text).whole(); }

}  // namespace standoff
