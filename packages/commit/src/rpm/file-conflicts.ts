import { CommitError } from "../commit-error.js";

/** Two packages with different files at one path. */
export interface FileConflict {
  readonly path: string;
  /** The label of a new package. */
  readonly incoming: string;
  readonly other: string;
  readonly isOtherInstalled: boolean;
}

const CONFLICT =
  /^\tfile (.+) (?:from install of (\S+) conflicts with file from package|conflicts between attempted installs of (\S+) and) (\S+)$/gm;
const SHOWN = 3;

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

/** Throws if there are any, naming both packages and the path of the first few. */
export function refuseFileConflicts(conflicts: readonly FileConflict[]): void {
  if (conflicts.length === 0) return;
  const told = conflicts
    .slice(0, SHOWN)
    .map(
      ({ path, incoming, other, isOtherInstalled }) =>
        `${path} is in both ${incoming} and ${isOtherInstalled ? "the installed " : ""}${other}`,
    );
  const more = conflicts.length > SHOWN ? `; and ${conflicts.length - SHOWN} more` : "";
  throw new CommitError("FILE_CONFLICT", `Files conflict, so no package was changed: ${told.join("; ")}${more}`);
}
