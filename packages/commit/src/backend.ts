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
  /** Installs `step.solvable` in place of `step.replaces`, or erases it. */
  apply(step: CommitStep, context: BackendContext): void | StepProgress | Promise<void> | Promise<StepProgress>;
  /** Called after the last step that ran, even if there was none or it failed. */
  finish?(status: "done" | "failed" | "aborted", context: BackendContext): void | Promise<void>;
}

/** `name-evr.arch`, the same for a solvable and for its entry in the database. */
export function labelOf({ name, evr, arch }: InstalledPackage): string {
  return `${name}-${evr.replace(/^0+:/, "")}.${arch}`;
}
