import { rm } from "node:fs/promises";
import { type CommitOptions, type CommitResult, commit } from "@solvkit/commit";
import { type Solvable, SolvkitError } from "@solvkit/core";
import type { Session } from "../catalog/session.js";
import type { Plan } from "../plan/plan.js";
import { type DownloadOptions, downloadSolvables } from "./download.js";
import { packageFolder } from "./leftovers.js";

/** The options of `plan.commit()`: plugins, a back end, a signal that stops between steps, and callbacks. */
export interface ApplyOptions
  extends Omit<CommitOptions, "root" | "files" | "requested" | "keys">,
    Pick<DownloadOptions, "onProgress"> {}

/** Applies a plan to its root. Remote files are downloaded to a temporary folder, which is removed afterwards. */
export async function commitPlan(
  session: Session,
  plan: Plan,
  options: ApplyOptions,
  verified?: { readonly paths: ReadonlyMap<Solvable, string>; readonly keys: readonly string[] },
): Promise<CommitResult> {
  const { root, installed } = session.options;
  if (root === undefined || installed !== undefined) {
    throw new SolvkitError("INVALID_ARGUMENT", 'To be committed, a plan must be made with "root" and no "installed"');
  }
  const { signal, onProgress = session.options.onProgress } = options;
  const dest = await packageFolder();
  const keys = new Set(verified?.keys);
  try {
    return await commit(plan.transaction, {
      ...options,
      root,
      requested: plan.requested,
      keys: () => keys,
      excludeDocs: options.excludeDocs ?? session.planner.excludesDocs,
      async files(packages) {
        if (verified) return verified.paths;
        // Another back end gets copies, which it is free to move.
        const forCommit = { inPlace: !options.backend, onSigningKey: (key: string) => keys.add(key) };
        const downloaded = await downloadSolvables(session, packages, { dest, signal, onProgress }, forCommit);
        return new Map([...downloaded].map(([solvable, { path }]) => [solvable, path]));
      },
    });
  } finally {
    await rm(dest, { recursive: true, force: true });
  }
}
