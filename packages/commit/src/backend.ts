import type { Pool, Solvable } from "@solvkit/core";
import type { CommitStep } from "./steps.js";

/** What a back end knows of the commit. It gets the same object in every call. */
export interface BackendContext {
  /** An absolute path without symbolic links. */
  readonly root: string;
  readonly pool: Pool;
  /** All steps, in order. */
  readonly steps: readonly CommitStep[];
  /** The absolute path of a new package's verified file. */
  fileOf(solvable: Solvable): string;
  /** Passes a tool's output on to the caller. */
  output(text: string): void;
  /** Adds a warning to the result. */
  warn?(message: string): void;
  /** The packages that were asked for by name, if the caller said which. */
  readonly requested?: ReadonlySet<Solvable> | undefined;
  /** The armored OpenPGP keys that vouched for the new packages. */
  readonly keys?: readonly string[] | undefined;
  /** Whether documentation is to be left out. */
  readonly excludeDocs?: boolean | undefined;
}

/** An entry of a package database. */
export interface InstalledPackage {
  readonly name: string;
  readonly evr: string;
  readonly arch: string;
  /** True if it is only partly installed, or not configured. */
  readonly unfinished?: boolean;
}

/** What {@link Backend.apply} returns when some steps cannot end yet. */
export interface StepProgress {
  /** The started steps that a later step will complete, as in a dependency cycle. No signal stops the commit here. */
  readonly waiting: readonly CommitStep[];
}

/** What carries out the steps. Every method fails by throwing, and only `apply` is required. */
export interface Backend {
  /** Called once all files are verified. It may refuse the commit, and changes no package. */
  prepare?(context: BackendContext): void | Promise<void>;
  /** What the database holds now. With it, a stale plan is refused and the stages after a failure are exact. */
  installed?(context: BackendContext): readonly InstalledPackage[] | Promise<readonly InstalledPackage[]>;
  /**
   * Called last before the first change, once the plan is known to fit the root. It may refuse the commit, as after a
   * test run. It returns all of `context.steps`, in the order in which `apply` is to get them.
   */
  rehearse?(context: BackendContext): readonly CommitStep[] | Promise<readonly CommitStep[]>;
  /** Installs `step.solvable` in place of `step.replaces`, or erases it. */
  apply(step: CommitStep, context: BackendContext): void | StepProgress | Promise<void> | Promise<StepProgress>;
  /** Called after the last step that ran, even if there was none or it failed. */
  finish?(status: "done" | "failed" | "aborted", context: BackendContext): void | Promise<void>;
}

/** `name-evr.arch`, the same for a solvable and for its entry in the database. */
export function labelOf({ name, evr, arch }: InstalledPackage): string {
  return `${name}-${evr.replace(/^0+:/, "")}.${arch}`;
}
