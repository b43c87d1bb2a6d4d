import type { Job, JobAction } from "@solvkit/core";
import type { Request, Scope } from "../manager.js";
import { selectSpec } from "./specs.js";
import type { Apt, Wishes } from "./wishes.js";

/** The jobs for the options that mean the same to every manager. */
export class OptionJobs {
  readonly jobs: Job[] = [];
  readonly held: number[];
  readonly verified: number[];

  constructor({ system, specs }: Apt, request: Request, { notes }: Wishes) {
    const add = (action: JobAction, texts: Scope): number[] =>
      (texts === "all" ? [] : texts).flatMap((spec) => {
        const selection = selectSpec(system, () => specs, spec, undefined);
        if (selection.isEmpty) notes.add(`"${spec}" matches no package, so it has no effect`);
        this.jobs.push(...selection.jobs(action));
        return selection.solvables().map(({ id }) => id);
      });
    this.held = add("lock", request.hold);
    this.verified = add("verify", request.verify);
    add("favor", request.prefer);
    add("multiversion", request.multiversion);
  }
}
