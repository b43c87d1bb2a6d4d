/**
 * Each script hands the line up to the cursor back to the command, so none of them knows a command or an option.
 * Status 1 asks the shell for file names.
 */
export const SCRIPTS = {
  bash: `_solvkit() {
  local found
  COMPREPLY=()
  if found=$("$1" completion bash --line="\${COMP_LINE:0:COMP_POINT}" 2>/dev/null); then
    [[ -z $found ]] || mapfile -t COMPREPLY <<<"$found"
  else
    compopt -o default 2>/dev/null
  fi
}
complete -F _solvkit solvkit`,
  zsh: `#compdef solvkit
_solvkit() {
  local found
  local -a candidates
  if found=$(\${(Q)words[1]} completion zsh --line="\${words[1,CURRENT-1]} $PREFIX" 2>/dev/null); then
    candidates=(\${(f)found})
    _describe solvkit candidates
  else
    compset -P '*='
    _files
  fi
}
if [[ $funcstack[1] == _solvkit ]]; then _solvkit; else compdef _solvkit solvkit; fi`,
  fish: `function __solvkit_complete
  solvkit completion fish --line=(commandline -cp | string collect) 2>/dev/null
  or __fish_complete_path (commandline -ct)
end
complete -c solvkit -f -a '(__solvkit_complete)'`,
} as const;

export type Shell = keyof typeof SCRIPTS;

/** A word that could stand at the cursor. */
export interface Candidate {
  readonly word: string;
  readonly help?: string;
}

/** A candidate for the word `typed`, as each shell reads it. */
export const SPELLINGS: Readonly<Record<Shell, (candidate: Candidate, typed: string) => string>> = {
  // bash replaces only what follows the last "=" or ":", and puts it on the line unquoted.
  bash: ({ word }, typed) => word.slice(typed.search(/[^=:]*$/)).replace(/[^\w@%+=:,./-]/g, "\\$&"),
  zsh: ({ word, help }) => word.replace(/[\\:]/g, "\\$&") + (help ? `:${help}` : ""),
  fish: ({ word, help }) => (help ? `${word}\t${help}` : word),
};
