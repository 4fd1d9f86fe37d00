# Completion for skerry in fish. The program works out the choices (src/cli/completion.hpp).

function __skerry_choices
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    command -q $words[1]; or return
    set -l lines (command $words[1] __complete $words[2..] "$current" 2>/dev/null)
    switch "$lines[1]"
        case files
            __fish_complete_path "$current"
        case folders
            __fish_complete_directories "$current"
        case words
            string join \n -- $lines[2..]
    end
end

complete -c skerry -f -a '(__skerry_choices)'
