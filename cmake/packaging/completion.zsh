#compdef skerry
# Completion for skerry in zsh. The program works out the choices (src/cli/completion.hpp).

local -a lines choices
lines=("${(@f)$(${~words[1]} __complete "${(@)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)}")
case $lines[1] in
  files) compset -P '--*='; _files ;;
  folders) compset -P '--*='; _files -/ ;;
  words)
    choices=("${(@)${(@)lines[2,-1]}/$'\t'/:}")
    _describe skerry choices
    ;;
esac
