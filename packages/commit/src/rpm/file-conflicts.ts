import type { FileConflict } from "../file-conflicts.js";

const CONFLICT =
  /^\tfile (.+) (?:from install of (\S+) conflicts with file from package|conflicts between attempted installs of (\S+) and) (\S+)$/gm;

/** The conflicts that rpm reports on its standard error. */
export function fileConflictsIn(stderr: string): FileConflict[] {
  const plain = (label: string) => label.replace(/-0+:/, "-");
  return [...stderr.matchAll(CONFLICT)].map(([, path, againstInstalled, againstNew, other]) => ({
    path,
    incoming: plain(againstInstalled ?? againstNew),
    other: plain(other),
    isOtherInstalled: againstInstalled !== undefined,
  }));
}
