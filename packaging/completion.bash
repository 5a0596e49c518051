# shellcheck shell=bash
# Completion for standoff. Commands, options and choices come from its help, so they always agree.

_standoff() {
  local program=${1/#\~/$HOME} word=$2 before=$3 help choices
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then
    help=$("$program" --help 2>/dev/null)
    choices="--help --version $(sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\).*/\1/p' <<<"$help")"
  else
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | grep '^  -')
    choices=$(awk -v flag="$before" '$1 == flag && $2 ~ /[|]/ { print $2 }' <<<"$help")
    if [[ -n $choices ]]; then
      choices=${choices//|/ }
    elif [[ $word == -* ]]; then
      choices=$(sed -n 's/^  \(-.,\)\?\(--[a-z-]*\).*/\2/p' <<<"$help")
    else
      return 0 # The shell offers files.
    fi
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _standoff standoff
