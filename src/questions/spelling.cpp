#include "questions/spelling.h"

#include "questions/question.h"

namespace standoff::questions {
namespace {

/// Takes a quoted text, a word or else one character off the front of `rest`.
std::string_view take_token(std::string_view& rest) {
  constexpr std::string_view kWord =
      "-_/0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  std::size_t end = rest.starts_with('"') ? rest.find('"', 1) + 1 : rest.find_first_not_of(kWord);
  if (rest.starts_with("EPSG:") || rest.starts_with("X,Y")) {
    end = rest.find_first_not_of(kWord, end + 1);
  }
  const std::string_view token = rest.substr(0, std::max<std::size_t>(end, 1));
  rest.remove_prefix(token.size());
  return token;
}

const Option* option_flagged(std::string_view flag) {
  for (const Command& command : all_commands()) {
    for (const auto* options : {&command.options, &common_options()}) {
      for (const Option& option : *options) {
        if (flag.starts_with("--") && flag.substr(2) == option.name) return &option;
        if (flag == std::string{'-', option.letter}) return &option;
      }
    }
  }
  return nullptr;
}

/// Takes the option's value, or the help's name for one, off the front of `rest`.
std::string take_value(std::string_view& rest, const Option& option) {
  if (option.type == Type::kFlag || !rest.starts_with(' ')) return "";
  std::string_view after = rest.substr(1);
  const std::string_view token = take_token(after);
  const bool is_word = token.starts_with("EPSG:") || io::listed(token, option.choices);
  if (!is_word && !token.starts_with('"') && token != option.value) return "";
  rest = after;
  return is_word ? io::quoted(token) : token == option.value ? "" : std::string(token);
}

}  // namespace

std::string respelt(std::string_view message, const Spelling& spelling) {
  std::string text;
  while (!message.empty()) {
    const std::string_view token = take_token(message);
    const Option* option = token.starts_with('-') ? option_flagged(token) : nullptr;
    text +=
        option != nullptr ? spelling(*option, take_value(message, *option)) : std::string(token);
  }
  return text;
}

}  // namespace standoff::questions
