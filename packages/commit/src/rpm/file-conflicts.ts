import type { FileConflict } from "../file-conflicts.js";

const CONFLICT =
  /^\tfile (.+) (?:from install of (\S+) conflicts with file from package|conflicts between attempted installs of (\S+) and) (\S+)$/gm;

/** A label from rpm's messages, as the pool spells it. */
export function withoutZeroEpoch(label: string): string {
  return label.replace(/-0+:/, "-");
}

/** The conflicts that rpm reports on its standard error. */
export function fileConflictsIn(stderr: string): FileConflict[] {
  return [...stderr.matchAll(CONFLICT)].map(([, path, againstInstalled, againstNew, other]) => ({
    path,
    incoming: withoutZeroEpoch(againstInstalled ?? againstNew),
    other: withoutZeroEpoch(other),
    isOtherInstalled: againstInstalled !== undefined,
  }));
}
