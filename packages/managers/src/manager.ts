import type { Job, Pool, Selection, SelectOptions, Solvable } from "@solvkit/core";
import type { LoadedPool } from "@solvkit/repos";
import type { Tuning } from "@solvkit/repos/internal";
import type { Explanation, Problem, Solver, SolverFlags } from "@solvkit/solver";
import type { Guide } from "@solvkit/solver/internal";
import type { Transaction } from "@solvkit/transaction";
import type { Overrides } from "./common/overrides.js";
import type { RootFiles } from "./common/root-files.js";
import type { MendedAdvisory, VersionStanding, WorldChange } from "./outcome-details.js";

/**
 * What one tool makes of a system and a request. Data flows one way: root → settings → pool → request → jobs → plan.
 */
export interface Manager<Settings = unknown> {
  /** The root's configuration as plain data. It warns of each setting that bears on a plan and is not honoured. */
  readSettings(root: RootFiles, overrides: Overrides): Settings | Promise<Settings>;
  /** What the settings ask of the load. */
  tuning?(settings: Settings): Tuning;
  /** Whether a pool that was loaded with no tuning will do all the same. By default it is loaded again. */
  acceptsUntuned?(loaded: LoadedPool, settings: Settings): boolean;
  /** Sets priorities, hidden packages and pool flags. This happens once: no request changes the pool. */
  prepare(system: System, settings: Settings): Planner | Promise<Planner>;
  /** Tells the installed packages that only came along from those that were asked for. */
  readMarks(system: System): Marks | Promise<Marks>;
  /** The parts of a request, among those that only some tools have, that this one takes. */
  readonly takes?: readonly OwnOption[];
}

/** The parts of a request that only some tools have. */
export type OwnOption = "buildDep" | "advisories" | "targetRelease" | "hostArch" | "buildProfiles";

/** A loaded pool, with what is known of how it came to be. */
export interface System {
  readonly pool: Pool;
  readonly loaded: LoadedPool;
  /** It has no files if there is no root. */
  readonly root: RootFiles;
  /** The packages of the files that SPECs name, by SPEC. */
  readonly packageFiles: ReadonlyMap<string, Solvable>;
  /** The SPECs that will be asked about, as far as they are known. */
  readonly specs?: readonly string[] | undefined;
  warn(message: string): void;
}

/** Whether an installed package came only as a dependency. */
export type Marks = (installed: Solvable) => boolean;

/** A manager at work on one pool. */
export interface Planner {
  /** What a SPEC names, in the tool's syntax and order of trial; empty if nothing. */
  select(spec: string, options?: SelectOptions): Selection;
  translate(request: Request): Translation | Promise<Translation>;
  /** The packages that the tool installs beside their other versions. */
  multiversion?(): Solvable[];
  /** How the tool ranks a version, if it has priorities of its own. */
  standingOf?(solvable: Solvable, targetRelease: string | undefined): VersionStanding;
  /** Ends the sentence that says why a disabled package cannot be had. Default: "is excluded". */
  whyHidden?(solvable: Solvable): string | undefined;
  /** Whether the tool is set to install packages without their documentation. */
  readonly excludesDocs?: boolean;
}

/** Some SPECs, or every installed package. */
export type Scope = readonly string[] | "all";

/** An advisory counts if it meets any of these. */
export interface AdvisoryFilter {
  readonly security: boolean;
  readonly ids: readonly string[];
  readonly cves: readonly string[];
  readonly severities: readonly string[];
}

/** What to plan. An option that is undefined is left to the tool's configuration. */
export interface Request {
  readonly install: readonly string[];
  readonly remove: readonly string[];
  readonly update: Scope;
  readonly distUpgrade: Scope;
  readonly verify: Scope;
  readonly reinstall: readonly string[];
  readonly downgrade: readonly string[];
  /** Source packages, or the paths of files that describe one. */
  readonly buildDep: readonly string[];
  readonly autoremove: boolean;
  readonly essential: boolean;
  /** Narrows an update to what advisories call for; undefined for a plain one. */
  readonly advisories: AdvisoryFilter | undefined;
  readonly targetRelease: string | undefined;
  readonly hostArch: string | undefined;
  readonly buildProfiles: readonly string[];
  readonly hold: readonly string[];
  readonly prefer: readonly string[];
  readonly multiversion: readonly string[];
  readonly recommends: boolean | undefined;
  readonly best: boolean | undefined;
  readonly allowErasing: boolean;
  readonly cleanDeps: boolean;
  /** Whether the last solve is saved as a test case. */
  readonly isSaved: boolean;
  /** The caller's own solver flags, which override the manager's in every solve. */
  readonly flags: Partial<SolverFlags>;
  /** The versions that a lock keeps where they still fit. Every solve favours them, so they must not be ruled out. */
  readonly pinned: readonly Solvable[];
  /** With `cleanDeps` or `autoremove`: the tool's marks together with solvkit's own record. Every solve protects the others. */
  readonly isAutomatic: Marks;
  /** False if the installed packages come from no root, so that `isAutomatic` is only a guess. */
  readonly knowsMarks: boolean;
}

/** A request in the solver's terms. */
export interface Translation {
  readonly flags: Partial<SolverFlags>;
  /** The install jobs that the user named. They tell which packages of the plan were asked for. */
  readonly wanted: readonly Job[];
  /** The SPECs that match nothing. If there are any, nothing is solved. */
  readonly unknown: readonly string[];
  readonly notes: readonly string[];
  /** Finds the answer. A tool may need several solves for that, and has refusals of its own. */
  conclude(solve: Solve): Outcome;
}

/** Runs the solver. `flags` amend those of the translation. */
export type Solve = (jobs: readonly Job[], flags?: Partial<SolverFlags>, guide?: Guide) => Solved | Refused<Problem>;

/** One reason why a request cannot be met. */
export interface Reason {
  explain(): string;
  explanation(): Explanation;
}

/** A request that can be met. */
export interface Solved {
  readonly ok: true;
  readonly transaction: Transaction;
  /** It describes this answer only until the next solve. */
  readonly solver: Solver;
  readonly notes?: readonly string[];
  readonly world?: WorldChange | undefined;
  readonly advisories?: readonly MendedAdvisory[] | undefined;
}

/** A request that cannot be met. */
export interface Refused<R extends Reason = Reason> {
  readonly ok: false;
  readonly problems: readonly R[];
  readonly notes?: readonly string[];
}

export type Outcome = Solved | Refused;
