import type {
  Job,
  JobAction,
  JobOptions,
  JobTargetInit,
  Pool,
  Selection,
  SelectOptions,
  Solvable,
} from "@solvkit/core";
import { hasGlob } from "@solvkit/core/internal";
import { matchNevra, type Nevra, type NevraMatch } from "@solvkit/repos/internal";
import { selectWithPlace } from "../common/select.js";
import { namesakesOf } from "../common/selections.js";
import { isPackageFile, isPseudoName, nameIn } from "../common/spec-syntax.js";
import type { System } from "../manager.js";
import { groupsMatching } from "./groups.js";

/** What a SPEC names. */
export interface Match {
  readonly packages: readonly Solvable[];
  /** How it was read, if as a name with or without more. */
  readonly reading?: Nevra | undefined;
  /** Whether it stands for each of the names that it matches. A path does not. */
  readonly isWildcard: boolean;
  /** The same packages, in the terms that read best in an explanation. */
  readonly selection: Selection;
}

const NO_MATCH: NevraMatch = { packages: [] };

/** Whether a SPEC was read as a name alone. Only then does it stand for the name's successors too. */
export function isBareName({ reading }: Match): boolean {
  return reading !== undefined && reading.version === undefined && reading.arch === undefined;
}

/** Just these packages; as a name if they are all that have it, because that reads better. */
function targetOf(pool: Pool, packages: readonly Solvable[]): JobTargetInit {
  const [{ name }] = packages;
  const namesakes = new Set(namesakesOf(pool, name));
  if (namesakes.size === packages.length && packages.every((one) => namesakes.has(one)))
    return { name: pool.dep(name) };
  return packages.length === 1 ? { solvable: packages[0] } : { oneOf: packages };
}

/** dnf hands the solver its candidates, and lets them be older than what is installed, or of another architecture. */
export const AS_CANDIDATES: JobOptions = { set: ["evr", "arch", "noAutoSet"] };

/** A job about some candidates, of which there is at least one. */
export function jobFor(action: JobAction, candidates: readonly Solvable[], options: JobOptions): Job {
  const [{ pool }] = candidates;
  const sorted = [...new Set(candidates)].sort((a, b) => a.id - b.id);
  return pool.job(action, targetOf(pool, sorted), { ...AS_CANDIDATES, ...options });
}

/** Tries a SPEC as dnf does: as a name with version and architecture, then as something provided, then as a path. */
export function matchSpec(system: System, spec: string, options: SelectOptions = {}): Match {
  const { pool } = system;
  const isWildcard = hasGlob(spec) && !/^\*?\//.test(spec);
  const groups = spec.startsWith("@") ? groupsMatching(pool, spec.slice(1)) : [];
  if (groups.length > 0) return { packages: groups, isWildcard, selection: pool.selection(targetOf(pool, groups)) };
  const isPlain = !isPackageFile(spec) && !spec.startsWith("@") && !isPseudoName(spec);
  const isAllowed = options.by?.includes("name") !== false && options.glob !== false && !options.ignoreCase;
  const { packages, reading } = isPlain && isAllowed ? matchNevra(pool, spec, options) : NO_MATCH;
  if (packages.length > 0)
    return { packages, reading, isWildcard, selection: pool.selection(targetOf(pool, packages)) };
  // To dnf, `name >= 1` is about what is provided.
  const isRelation = isPlain && nameIn(spec) !== spec && options.by === undefined;
  const provided = isRelation ? pool.select(spec, { ...options, by: ["provides"] }) : undefined;
  const selection = provided?.isEmpty === false ? provided : selectWithPlace(system, spec, options, "last");
  // An installed package goes on providing, although it is excluded.
  const visible = selection.solvables().filter(({ disabled }) => !disabled || options.withDisabled);
  return { packages: visible, isWildcard, selection };
}
