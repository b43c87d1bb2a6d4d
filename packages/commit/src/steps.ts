import type { Solvable } from "@solvkit/core";
import type { Operation, Transaction } from "@solvkit/transaction";
import type { CommitError } from "./commit-error.js";

/** How far a step has come. */
export type StepStage = "notStarted" | "done" | "failed";

/** One package to install or erase. */
export interface CommitStep extends Operation {
  /** Whether other versions of the package stay installed. */
  readonly multiversion: boolean;
  readonly stage: StepStage;
  /** Why the step failed. */
  readonly error?: CommitError;
}

/** What a commit reports as it goes. `index` counts from 0, and `output` is the tool's own, unfiltered. */
export type CommitEvent =
  | {
      readonly type: "stepStart" | "stepEnd";
      readonly step: CommitStep;
      readonly index: number;
      readonly total: number;
    }
  | { readonly type: "output"; readonly text: string }
  | { readonly type: "warning"; readonly message: string };

/** Whether a package database can hold it: patches, patterns, products and rpm's keys are no packages. */
export function isPackage({ name }: { readonly name: string }): boolean {
  return !/^(?:(?:patch|pattern|product|application|group|category|environment|module):|gpg-pubkey$)/.test(name);
}

/** The installed packages that a step takes away. */
export function outgoingOf(step: CommitStep): readonly Solvable[] {
  return step.action === "erase" ? [step.solvable] : step.replaces;
}

/** The packages that the steps install. */
export function incomingOf(steps: readonly CommitStep[]): Solvable[] {
  return steps.filter((step) => step.action !== "erase").map((step) => step.solvable);
}

/** The ordered operations on real packages. */
export function stepsOf(transaction: Transaction): CommitStep[] {
  const operations = transaction.operations();
  const replaced = new Set(operations.filter((op) => isPackage(op.solvable)).flatMap((op) => op.replaces));
  const steps: CommitStep[] = [];
  for (const operation of operations) {
    const replaces = operation.replaces.filter(isPackage);
    if (isPackage(operation.solvable)) {
      const multiversion = transaction.stepType(operation.solvable, { rpmOnly: true }) === "multiInstall";
      steps.push({ ...operation, replaces, multiversion, stage: "notStarted" });
      continue;
    }
    // The tool never sees a pseudo package, so it has to be told about what one replaces.
    for (const solvable of replaces.filter((old) => !replaced.has(old))) {
      replaced.add(solvable);
      steps.push({ action: "erase", solvable, replaces: [], multiversion: false, stage: "notStarted" });
    }
  }
  return steps;
}
