import { groupBy } from "@solvkit/core/internal";
import type { PageCause, PageData } from "@solvkit/page";
import type { Cause } from "@solvkit/solver";
import type { CheckResult } from "../explain/check.js";
import type { Failure } from "../plan/resolution.js";

function pageCause({ kind, text, causes }: Cause): PageCause {
  return { kind, text, causes: causes.map(pageCause) };
}

/** A failure as the page shows it. */
export function failurePage(failure: Failure): PageData {
  const problems = failure.problems
    .map((problem) => problem.explanation())
    .map(({ summary, causes, solutions }) => ({ summary, causes: causes.map(pageCause), solutions }));
  const title = `The request cannot be met${"arch" in failure ? ` for ${failure.arch}` : ""}`;
  return { kind: "failure", title, notes: failure.notes, problems };
}

/** A check as the page shows it. */
export function checkPage({ ok, checked, broken }: CheckResult): PageData {
  const groups = [...groupBy([...broken.keys()], (at) => broken[at].rootCause)]
    .map(([cause, members]) => ({ cause, members }))
    .sort((a, b) => b.members.length - a.members.length);
  return {
    kind: "check",
    title: ok ? "Every package can be installed" : "Some packages cannot be installed",
    notes: [],
    checked,
    broken: broken.map((entry) => ({ name: String(entry.package), causes: entry.explanation().causes.map(pageCause) })),
    groups,
  };
}
