# Completion for skerry in bash. The program works out the choices (src/cli/completion.hpp).

_skerry() {
  # bash cuts words at = and :, so join them again.
  local words=() word cut=
  for word in "${COMP_WORDS[@]:1:COMP_CWORD}"; do
    if [[ ${#words[@]} -gt 0 && ($cut || $word == [=:]) ]]; then
      words[-1]+=$word
    else
      words+=("$word")
    fi
    if [[ $word == [=:] ]]; then cut=yes; else cut=; fi
  done

  local lines
  mapfile -t lines < <("${1/#\~\//$HOME/}" __complete "${words[@]}" 2>/dev/null)
  COMPREPLY=()
  case ${lines[0]-} in
    files) compopt -o default ;;
    folders) compopt -o dirnames ;;
    words)
      for word in "${lines[@]:1}"; do
        word=${word%%$'\t'*}
        COMPREPLY+=("${word#*=}")
      done
      ;;
  esac
}

complete -F _skerry skerry
