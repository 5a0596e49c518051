#include "questions/share.h"

#include "exact/decimal.h"
#include "io/number.h"
#include "io/text.h"
#include "market/share.h"

namespace standoff::questions {
namespace {

/// 0 unless the text is a finite number above 0.
double positive(std::string_view text) {
  const double number = io::parse_double(io::trim(text)).value_or(0);
  return number > 0 && std::isfinite(number) ? number : 0;
}

/// 0 if it is none.
double share_in(std::string_view text) {
  if (const std::size_t bar = text.find('/'); bar != std::string_view::npos) {
    const double part = positive(text.substr(0, bar));
    const double whole = positive(text.substr(bar + 1));
    return part > 0 && part <= whole ? nearest_double(typed_value(part) / typed_value(whole)) : 0;
  }
  if (!text.ends_with('%')) return share_meant(positive(text));
  // Moving the decimal point keeps the digits as typed, which a division would not.
  return share_meant(positive(std::string(io::trim(text.substr(0, text.size() - 1))) + "e-2"));
}

}  // namespace

double parse_share(std::string_view text, std::string_view flag) {
  const double share = share_in(io::trim(text));
  if (!(share > 0 && share <= 1)) {
    io::refuse("{} {} is not a share above 0 and at most 1. Write it like 2/3, 0.45 or 45%.", flag,
               io::quoted(text));
  }
  return share;
}

}  // namespace standoff::questions
