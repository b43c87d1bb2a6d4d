import { SolvkitError } from "@solvkit/core";
import { formatPage, type PageData } from "@solvkit/page";
import type { CheckResult } from "../explain/check.js";
import type { LockOptions, LockSuccess } from "../lock/create.js";
import type { LockCheck } from "../lock/files.js";
import type { Resolution } from "../plan/resolution.js";
import { lockPage } from "./lock-page.js";
import { planPage } from "./plan-page.js";
import { checkPage, failurePage } from "./problem-pages.js";

/** What a page can show. */
export type PageSubject = Resolution | CheckResult | LockSuccess | LockCheck;

/** For a lock, `update` is the option that it was made with, so that the page can tell why a version moved. */
export interface PageOptions extends Pick<LockOptions, "update"> {
  /** The heading. Default: one that follows from the result. */
  readonly title?: string | undefined;
}

function pageOf(subject: PageSubject, { update }: PageOptions): PageData {
  if ("transaction" in subject) return planPage(subject);
  if ("unknown" in subject) return failurePage(subject);
  if ("broken" in subject) return checkPage(subject);
  if ("changes" in subject) return lockPage(subject, update);
  throw new SolvkitError(
    "INVALID_ARGUMENT",
    "A page shows a plan, a failure, a check or a lock, as solvkit returned it",
  );
}

export function render(subject: PageSubject, options: PageOptions): string {
  const page = pageOf(subject, options);
  return formatPage({ ...page, title: options.title ?? page.title });
}
