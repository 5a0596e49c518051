#include "questions/share.h"

#include "io/number.h"
#include "io/text.h"

namespace standoff::questions {

double parse_share(std::string_view text) {
  std::string number(io::trim(text));
  // Moving the decimal point keeps the digits as typed, which a division would not.
  if (number.ends_with('%')) {
    number = std::string(io::trim(number.substr(0, number.size() - 1))) + "e-2";
  }
  const double share = io::parse_double(number).value_or(0);
  if (!(share > 0 && share <= 1)) {
    io::refuse("--share {} is not a share above 0 and at most 1. Write it like 0.45 or 45%.",
               io::quoted(text));
  }
  return share;
}

}  // namespace standoff::questions
