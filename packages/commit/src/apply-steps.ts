import { messageOf } from "@solvkit/errors/internal";
import { type Backend, type BackendContext, labelOf } from "./backend.js";
import { CommitError, StepFailure } from "./commit-error.js";
import type { CommitEvent, CommitStep } from "./steps.js";

/** How a run of the steps ended. */
export interface StepsOutcome {
  /** `aborted` means that the signal stopped the commit between two steps. */
  readonly status: "done" | "failed" | "aborted";
  /** Every step in order, with the stage that it reached. */
  readonly steps: readonly CommitStep[];
  /** Why the commit failed. No step need have failed: a trigger can, or a package that an earlier run left. */
  readonly error?: CommitError;
}

/** Runs the steps in the given order, until one fails or the signal stops them. It does not throw. */
export async function applySteps(
  backend: Backend,
  context: BackendContext,
  order: readonly CommitStep[],
  emit: (event: CommitEvent) => void,
  signal: AbortSignal | undefined,
): Promise<StepsOutcome> {
  const steps = [...context.steps];
  const total = steps.length;
  /** The steps that have started and not ended, with their places. */
  const open = new Map<CommitStep, number>();
  let status: StepsOutcome["status"] = "done";
  let error: CommitError | undefined;

  function endSteps(ends: (step: CommitStep) => boolean, failure?: CommitError): void {
    for (const [step, index] of open) {
      if (!ends(step)) continue;
      open.delete(step);
      steps[index] = failure ? { ...step, stage: "failed", error: failure } : { ...step, stage: "done" };
      emit({ type: "stepEnd", step: steps[index], index, total });
    }
  }

  const places = new Map(steps.map((step, index) => [step, index]));
  for (const step of new Set([...order, ...context.steps])) {
    const index = places.get(step);
    if (index === undefined) continue;
    if (signal?.aborted && open.size === 0) {
      status = "aborted";
      break;
    }
    open.set(step, index);
    emit({ type: "stepStart", step, index, total });
    try {
      const progress = await backend.apply(step, context);
      const waiting = new Set(progress ? progress.waiting : []);
      endSteps((started) => !waiting.has(started));
    } catch (cause) {
      const failed = await failedAmong([...open.keys()], step, backend, context);
      const suspect = cause instanceof StepFailure ? cause.step : step;
      const message = `Cannot ${describe(failed.includes(suspect) ? suspect : failed[0])}: ${messageOf(cause)}`;
      [status, error] = ["failed", new CommitError("STEP_FAILED", message, { cause })];
      endSteps((started) => !failed.includes(started));
      endSteps(() => true, error);
      break;
    }
  }

  try {
    await backend.finish?.(status, context);
  } catch (cause) {
    const failure = new CommitError("STEP_FAILED", `Cannot finish setting up packages: ${messageOf(cause)}`, { cause });
    if (status === "done") [status, error] = ["failed", failure];
    else emit({ type: "warning", message: failure.message });
  }
  endSteps(() => true, error);
  return error ? { status, steps, error } : { status, steps };
}

function describe({ action, solvable }: CommitStep): string {
  return `${action}${action === "upgrade" || action === "downgrade" ? " to" : ""} ${solvable}`;
}

/** Which of the open steps a failure has hit. Of a cycle or a batch, some members may be complete. */
async function failedAmong(
  open: readonly CommitStep[],
  current: CommitStep,
  backend: Backend,
  context: BackendContext,
): Promise<readonly CommitStep[]> {
  if (open.length === 1 || backend.installed === undefined) return open;
  try {
    const complete = new Set((await backend.installed(context)).filter((entry) => !entry.unfinished).map(labelOf));
    const failed = open.filter((step) => {
      // The database looks the same whether or not a reinstall took place.
      if (step.action === "reinstall") return true;
      if (step.replaces.some((old) => complete.has(labelOf(old)))) return true;
      return complete.has(labelOf(step.solvable)) === (step.action === "erase");
    });
    return failed.length > 0 ? failed : [current];
  } catch {
    return open;
  }
}
