# Bash completion for sharecheck.

_sharecheck() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local with_value='--report --sarif --junit --html --source-root --fail-on --enable --disable --config --baseline'
    local review="$with_value --github --timeline --gen-suppressions --require-context --require-all"
    local symbols='--debug-dir --debuginfod'
    local subcommand='' words='' index word
    COMPREPLY=()

    for ((index = 1; index < COMP_CWORD; index++)); do
        word=${COMP_WORDS[index]}
        if [[ " $with_value --debug-dir --capture --capture-api --stack-depth --seed --jobs -j --time-limit " == *" $word "* ]]; then
            [[ ${COMP_WORDS[index + 1]} == = ]] && ((index++))
            ((index++))
        elif [[ $subcommand == run && ($word == -- || $word != -*) ]]; then
            # The rest is the program's own command line.
            [[ $word == -- ]] && ((index++))
            if declare -F _command_offset >/dev/null; then
                _command_offset "$index"
            elif ((index == COMP_CWORD)); then
                mapfile -t COMPREPLY < <(compgen -c -- "$current")
            fi
            return
        elif [[ -z $subcommand && $word != -* ]]; then
            subcommand=$word
        fi
    done

    # Bash splits --option=value into three words.
    [[ $current == = ]] && current=''
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

    if [[ $previous == --fail-on ]]; then
        words='error warning note never'
    elif [[ $previous == --enable || $previous == --disable || ($previous == explain && $current != -*) ]]; then
        words=$("${COMP_WORDS[0]}" rules 2>/dev/null | cut -d ' ' -f 1)
    elif [[ $current == -* ]]; then
        case $subcommand in
            '') words='--version' ;;
            run) words="$review $symbols --capture --capture-api --break --abort --stack-depth --distinct-names
                        --shake --seed --wait-children --quiet" ;;
            replay) words="$review --jobs --trimmed --untrimmed" ;;
            report) words="$review $symbols" ;;
            rules) words='--json' ;;
            doctor) words='--time-limit' ;;
        esac
        words+=' --help --verbose'
    elif [[ -z $subcommand ]]; then
        words='run replay report rules explain doctor'
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _sharecheck sharecheck
