# shellcheck shell=bash
# Completion for fluxbridge. Commands, options and built-in names come from the program itself,
# which starts in a millisecond.

# Adds the lines of its input that begin with the word being completed.
_fluxbridge_offer() {
    local line
    while IFS= read -r line; do
        [[ $line != "$current"* ]] || COMPREPLY+=("$line")
    done
}

# Adds folders, and the files that have one of the given endings; any file if none is given.
_fluxbridge_files() {
    local path ending
    compopt -o filenames 2>/dev/null
    while IFS= read -r path; do
        for ending in "${@:-}"; do
            if [[ -d ${path/#\~/$HOME} || ${path,,} == *"$ending" ]]; then
                COMPREPLY+=("$path")
                break
            fi
        done
    done < <(compgen -f -- "$current")
}

# Adds the built-in names under the headings that match.
_fluxbridge_builtins() {
    _fluxbridge_offer < <("$program" list 2>/dev/null |
        awk -v kind="$1" '/^[^ ]/ { wanted = $2 ~ kind } /^ / && wanted { print $1 }')
}

# Completes what the help calls $1.
_fluxbridge_value() {
    case $1 in
    SCENARIO | *MACHINE* | CORE | STUDY)
        local kinds=${1/STUDY/studies}
        _fluxbridge_builtins "${kinds,,}"
        _fluxbridge_files .yaml .yml .h5
        ;;
    NAME) _fluxbridge_builtins . ;;
    RESULT) _fluxbridge_files .h5 ;;
    FILE | CAPTURE*) _fluxbridge_files ;;
    esac
}

# What the help calls the value of the option $1; nothing if it takes none.
_fluxbridge_value_of() {
    awk -v option="$1" '/^Options:/ { listed = 1 }
        listed && ($1 == option "," || $1 == option || $1 ~ /,$/ && $2 == option) {
            if (match($0, /--[a-z-]+ [A-Z]/)) { $0 = substr($0, RSTART); print $2 }
        }' <<<"$help"
}

_fluxbridge() {
    local program=${1/#\~/$HOME} current=$2 help word value='' operands=0
    local -a words usage
    COMPREPLY=()
    # Split at spaces only: bash would also split PATH=FROM:TO.
    # shellcheck disable=SC2162 # a backslash keeps its space in the word
    read -a words < <(sed -E "s/'[^']*'?|\"[^\"]*\"?/quoted/g" <<<"${COMP_LINE:0:COMP_POINT}_")
    local last=$((${#words[@]} - 1))

    if [[ $last -eq 1 || $last -eq 2 && ${words[1]} == help ]]; then
        _fluxbridge_offer < <("$program" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }')
        [[ $current != -* ]] || _fluxbridge_offer <<<$'--help\n--version'
        return 0
    fi
    help=$("$program" help "${words[1]}" 2>/dev/null) || return 0

    for word in "${words[@]:2:last-2}"; do
        if [[ $value ]]; then
            value=
        elif [[ $word == -* ]]; then
            value=$(_fluxbridge_value_of "$word")
        elif [[ $word != *=* ]]; then
            operands=$((operands + 1))
        fi
    done
    word=${words[last]%_}
    if [[ ! $value && $word == --*=* ]]; then
        value=$(_fluxbridge_value_of "${word%%=*}")
        word=${word#*=}
    fi

    # As in "Usage: fluxbridge compare SCENARIO CAPTURE... [OPTION...]".
    read -ra usage <<<"${help%% \[OPTION*}"
    local operand=${usage[3 + operands]:-}
    [[ $operand || ${usage[-1]} != *... ]] || operand=${usage[-1]}

    if [[ $value == PATH=VALUE && $word == machine=* ]]; then
        _fluxbridge_value MACHINE
    elif [[ $value ]]; then
        _fluxbridge_value "$value"
    elif [[ $word == -* || ! $operand ]]; then
        _fluxbridge_offer < <(sed -En '/^Options:/,$s/^ +(-., )?(--[a-z-]+).*/\2/p' <<<"$help")
    else
        _fluxbridge_value "$operand"
    fi
    return 0
}

complete -F _fluxbridge fluxbridge
