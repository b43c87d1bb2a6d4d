import { invalidArgument } from "@solvkit/core/internal";
import { entriesOf } from "./config/entries.js";
import type { RefreshOptions } from "./options.js";
import { Context, withContext } from "./plan/context.js";
import { planRepositories } from "./plan/plan-repository.js";
import type { Source } from "./source.js";

/** What `refresh()` found for one repository. */
export interface RefreshResult {
  readonly source: Source;
  /** `local` is for what is on this machine and needs no refresh. */
  readonly status: "updated" | "unchanged" | "local";
}

export function refresh(options: RefreshOptions): Promise<RefreshResult[]> {
  if ("cache" in options && options.cache === false)
    throw invalidArgument("There is nothing to refresh without a cache");
  return withContext(new Context(options), async (context) => {
    const planned = await planRepositories(await entriesOf(context), context, true);
    return planned.map(({ plan, status }) => ({ source: plan.source, status }));
  });
}
