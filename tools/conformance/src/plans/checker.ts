import { agreement, ensure, skips } from "../harness/check.js";
import { askPython } from "../harness/peer.js";
import { describeRequest, type Outcome, type Request } from "./outcomes.js";
import type { Repositories } from "./repositories.js";

/** What the independent checker finds wrong with a plan. */
export interface Verdict {
  readonly request: Request;
  /** Unmet dependencies, conflicts and missing packages. */
  readonly faults: readonly string[];
  /** Meaningful only for a plan that starts from an empty system. */
  readonly orderFaults: readonly string[];
}

interface Plan {
  readonly wanted: readonly string[];
  readonly packages: readonly string[];
}

/**
 * Judges the system that each outcome leaves. `series` holds several solvers' answers to the same requests, and the
 * result has the same shape, with undefined where there is no plan.
 */
export function judge(
  repositories: Repositories,
  requests: readonly Request[],
  series: readonly (readonly Outcome[])[],
  before: readonly string[] = [],
): (Verdict | undefined)[][] {
  const plans = series.flatMap((outcomes) =>
    outcomes.flatMap((outcome, at): Plan[] => {
      if (outcome === null) return [];
      const kept = before.filter((item) => !outcome.removed.includes(item));
      return [{ wanted: requests[at].install ?? [], packages: [...kept, ...outcome.added] }];
    }),
  );
  ensure(plans.length > 0, "There is no plan to judge");
  // A checker that passes everything would prove nothing, so it also gets two plans that must fail.
  const { packages } = plans.reduce((a, b) => (b.packages.length > a.packages.length ? b : a));
  const controls = [packages.filter((_, at) => at % 2 === 1), packages.toReversed()];
  const [halved, reversed, ...answers] = askPython<Omit<Verdict, "request">[]>("check_plans.py", {
    ...repositories,
    plans: [...controls.map((control) => ({ wanted: [], packages: control })), ...plans],
  });
  ensure(halved.faults.length > 0, "The checker passes a plan that lacks half of its packages");
  ensure(reversed.orderFaults.length > 0, "The checker passes a plan in reverse order");
  let next = 0;
  return series.map((outcomes) =>
    outcomes.map((outcome, at) => (outcome ? { request: requests[at], ...answers[next++] } : undefined)),
  );
}

/** The figure of how many plans have no fault of a kind. Fails unless all do. */
export function allPass(verdicts: readonly (Verdict | undefined)[], kind: "faults" | "orderFaults"): string {
  const judged = verdicts.filter((verdict) => verdict !== undefined);
  const lines = judged
    .filter((verdict) => verdict[kind].length > 0)
    .map((verdict) => `${describeRequest(verdict.request)}: ${verdict[kind].slice(0, 3).join("; ")}`);
  const what = kind === "faults" ? "plans are valid" : "plans are in order";
  return agreement(judged.length, lines, what + skips(verdicts.length - judged.length, "there is no plan"));
}
