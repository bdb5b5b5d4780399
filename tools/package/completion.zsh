#compdef sharecheck

_sharecheck_rules() {
  local -a ids=(${${(f)"$(_call_program rules $sharecheck rules 2>/dev/null)"}%% *})
  _wanted rules expl rule compadd -a ids
}

_sharecheck() {
  local sharecheck=$words[1] context state state_descr line expl
  local -A opt_args
  local -a common=(
    '(- *)'{-h,--help}'[print help]'
    '--verbose[say what sharecheck itself is doing]'
  )
  local -a review=(
    '--report=[write the JSON report]:file:_files'
    '--sarif=[write SARIF 2.1.0]:file:_files'
    '--junit=[write JUnit XML]:file:_files'
    '--html=[write an HTML report]:file:_files'
    '--github[print GitHub Actions annotations]'
    '--timeline[print the context events]'
    '--source-root=[make source paths relative to this]:folder:_files -/'
    '--fail-on=[lowest severity that fails]:level:(error warning note never)'
    '*--enable=[turn a rule on]:rule:_sharecheck_rules'
    '*--disable=[turn a rule off]:rule:_sharecheck_rules'
    '--config=[read severities and suppressions]:file:_files -g "*.toml"'
    '--baseline=[fail only on findings that this report lacks]:file:_files -g "*.json"'
    '--gen-suppressions[print a suppression for each finding]'
    '--require-context[fail when no OpenGL context was seen]'
    '--require-all[fail when a process went unchecked]'
  )
  local -a symbols=(
    '*--debug-dir=[also look here for modules and their debug files]:folder:_files -/'
    '*--debuginfod=-[download debug files]::server:_urls'
  )

  _arguments $common '(- *)--version[print the version]' \
    '1:subcommand:(run replay report rules explain doctor)' '*::argument:->rest' && return
  [[ $state == rest ]] || return

  case $words[1] in
    run)
      _arguments -S $common $review $symbols \
        '--capture-api=[the API that apitrace records]:api:(gl egl)' \
        '--capture=[also record with apitrace]:file:_files' \
        '--break[trap into the debugger at each offending call]' \
        '--abort[stop the program at the first error]' \
        '--stack-depth[keep this many frames of each stack]:frames:' \
        '--distinct-names[give each share group its own names]' \
        '--shake[add random delays]' \
        '--seed=[the seed of --shake]:number:' \
        '--wait-children[wait for processes that outlive the program]' \
        '--quiet[print nothing unless the check fails]' \
        '(-)1:program:_command_names -e' '*::argument:_normal' ;;
    replay)
      _arguments -S $common $review {-j+,--jobs=}'[check this many captures at once]:number:' \
        '(--untrimmed)--trimmed[calls were removed from the captures]' \
        '(--trimmed)--untrimmed[no call was removed, though a tool rewrote the captures]' \
        '*:capture:_files -g "*.trace"' ;;
    report) _arguments -S $common $review $symbols '*:report:_files -g "*.json"' ;;
    rules) _arguments $common '--json[list the rules as JSON]' ;;
    explain) _arguments $common '1:rule:_sharecheck_rules' ;;
    doctor) _arguments $common '--time-limit=[end a run of the probe after this long]:seconds:' ;;
  esac
}

_sharecheck "$@"
