import { type Plan, SolvkitError } from "solvkit";
import type { CommitEvent, CommitResult } from "solvkit/commit";
import { Status } from "../failure.js";
import { confirm } from "../terminal/confirm.js";
import type { Output } from "../terminal/output.js";
import { planLines } from "../text/plan.js";
import { counted } from "../text/quantities.js";
import type { Invocation } from "./invocation.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Steps are counted as they start, since a back end may take them in another order than the plan's. */
function reportEvent(output: Output, event: CommitEvent, progress: { started: number }): void {
  if (event.type === "warning") output.warn(event.message);
  else if (event.type === "output") output.remark(event.text.replace(/\r?\n$/, "").split(/\r?\n/));
  else if (event.type === "stepStart") {
    output.remark([`(${++progress.started}/${event.total}) ${event.step.action} ${event.step.solvable}`]);
  }
}

/** Commits, turning a signal into a stop after the steps that have started. */
async function commitInterruptibly({ options, output }: Invocation, plan: Plan): Promise<CommitResult> {
  const controller = new AbortController();
  const progress = { started: 0 };
  const stop = (): void => {
    output.remark(["Stopping after the steps that have started."]);
    controller.abort(new SolvkitError("COMMIT_ABORTED", "Interrupted before the first change"));
  };
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    return await plan.commit({
      signal: controller.signal,
      pluginDir: options["plugin-dir"],
      userData: options.userdata,
      hostScripts: options["host-scripts"],
      onEvent: (event) => reportEvent(output, event, progress),
    });
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}

/** Shows a plan, asks unless told not to, and applies it. */
export async function commit(invocation: Invocation, plan: Plan): Promise<number> {
  const { options, output } = invocation;
  const unfinished = await plan.unfinished();
  const hasWork = plan.steps.length > 0 || unfinished.length > 0;
  if (plan.steps.length > 0 || !hasWork) output.show(planLines(plan));
  if (unfinished.length > 0) output.show([`Will finish setting up: ${unfinished.join(", ")}`]);
  if (hasWork && !options.yes && !(await confirm(`Apply this to ${options.root}?`))) {
    output.fail("DECLINED", "Nothing was changed");
    return Status.no;
  }
  const { ok, status, steps, error } = await commitInterruptibly(invocation, plan);
  const count = (stage: string): number => steps.filter((step) => step.stage === stage).length;
  const tally = `${count("done")} done, ${count("failed")} failed, ${count("notStarted")} not started`;
  const message = `${error?.message ?? "The commit was interrupted"} (${tally}); run the command again to finish`;
  if (!ok) output.remark([{ text: `solvkit: ${message}`, style: "red" }]);
  const stages = new Map(steps.map(({ solvable, stage }) => [solvable, stage]));
  const document = {
    ...plan.toJSON(),
    ok,
    commit: status,
    steps: plan.steps.map((step) => ({ ...step, stage: stages.get(step.package) ?? (ok ? "done" : "notStarted") })),
    error: ok ? undefined : { code: error?.code ?? "COMMIT_ABORTED", message },
  };
  output.result(document, () =>
    ok && hasWork ? [`Committed ${counted(steps.length, "step")} to ${options.root}.`] : [],
  );
  return ok ? Status.done : Status.commit;
}
