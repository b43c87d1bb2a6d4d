import { CommitError } from "./commit-error.js";

/** Two packages with different files at one path. */
export interface FileConflict {
  readonly path: string;
  /** The label of a new package. */
  readonly incoming: string;
  readonly other: string;
  readonly isOtherInstalled: boolean;
}

const SHOWN = 3;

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
