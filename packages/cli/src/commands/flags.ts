import { Pool, type PoolFlags } from "solvkit/core";
import { DEFAULT_SOLVER_FLAGS, type SolverFlags } from "solvkit/solver";
import { usageError } from "../failure.js";

/** The flags that `--flag` named. */
export interface Flags {
  readonly flags?: Partial<SolverFlags>;
  readonly poolFlags?: Partial<PoolFlags>;
}

/** `allow-downgrade`, `allowDowngrade` and libsolv's `ALLOW_DOWNGRADE` and `allowdowngrade` are one name. */
function fold(name: string): string {
  return name.toLowerCase().replace(/^(solver|pool)_flag_|[-_]/g, "");
}

/** Reads each `[no-]NAME`. A few names start with "no" themselves, and those come first. */
export function parseFlags(words: readonly string[]): Flags {
  const names = [...Object.keys(DEFAULT_SOLVER_FLAGS), ...Object.keys(new Pool().flags)];
  const find = (word: string): string | undefined => names.find((name) => fold(name) === fold(word));
  const flags: Record<string, boolean> = {};
  const poolFlags: Record<string, boolean> = {};
  for (const word of words) {
    const name = find(word) ?? find(word.replace(/^no-/, ""));
    if (name === undefined) {
      const known = names.map((known) => known.replace(/[A-Z]/g, "-$&").toLowerCase());
      throw usageError(`Unknown flag "${word}"; use one of ${known.sort().join(", ")}`);
    }
    (name in DEFAULT_SOLVER_FLAGS ? flags : poolFlags)[name] = find(word) !== undefined;
  }
  return { flags, poolFlags };
}
