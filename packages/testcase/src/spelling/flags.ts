import { DEFAULT_SOLVER_FLAGS, type SolverFlags } from "@solvkit/solver";
import { quote } from "../errors.js";
import { byLowerCase } from "./words.js";

/** The solver flags that each block starts with. */
export const TESTCASE_SOLVER_FLAGS: Readonly<SolverFlags> = { ...DEFAULT_SOLVER_FLAGS, keepExplicitObsoletes: false };

/** `flags` with those that the words name turned on, or off after a `!`. */
export function applyFlagWords<Flags extends object>(
  flags: Readonly<Flags>,
  words: readonly string[],
  warn: (reason: string) => void,
): Flags {
  const changed = { ...flags };
  for (const word of words.flatMap((list) => list.split(",")).filter(Boolean)) {
    const bare = word.replace(/^!/, "");
    const name = byLowerCase(Object.keys(flags), bare);
    if (name !== undefined) Object.assign(changed, { [name]: bare === word });
    // This one only trades libsolv's speed for memory.
    else if (bare !== "nowhatprovidesaux") warn(`unknown flag ${quote(bare)}`);
  }
  return changed;
}

/** The words that lead from `defaults` to `flags`. */
export function flagWords<Flags extends object>(flags: Readonly<Flags>, defaults: Readonly<Flags>): string[] {
  return Object.entries(flags)
    .filter(([name, isOn]) => isOn !== defaults[name as keyof Flags])
    .map(([name, isOn]) => (isOn ? "" : "!") + name.toLowerCase());
}
