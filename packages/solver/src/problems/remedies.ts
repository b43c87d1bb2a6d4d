import { BEST, BLACKLIST, DIST_UPGRADE, INFARCH, STRICT_PRIORITY, UPDATE } from "../rules/rule-kinds.js";
import { jobIndexOf, type Member } from "../rules/switchboard.js";
import type { Run } from "../run.js";

type Permission = "infarch" | "distUpgrade" | "best" | "blacklist" | "strictRepoPriority";

/** One step of a solution, in terms of ids. */
export type Remedy =
  | { readonly type: "job"; readonly jobIndex: number }
  | { readonly type: "erase" | Permission; readonly p: number }
  | { readonly type: "replace"; readonly p: number; readonly replacement: number };

const PERMISSIONS: Readonly<Record<number, Permission>> = {
  [INFARCH]: "infarch",
  [DIST_UPGRADE]: "distUpgrade",
  [BLACKLIST]: "blacklist",
  [STRICT_PRIORITY]: "strictRepoPriority",
};

/** The chosen package that took the installed one's place, and whether it merely goes beside it. */
function successorOf(
  { clauses, installedRules, engine, context, request }: Run,
  p: number,
): { successor?: number; isBeside: boolean } {
  const chosen = clauses
    .list(installedRules.widest(p))
    .filter((q) => engine.values[q] > 0 && !context.store.isInstalled(q));
  const replacing = chosen.find((q) => !request.multiversion.has(q));
  return { successor: replacing ?? chosen.at(-1), isBeside: replacing === undefined };
}

/** What giving up a member comes to, going by the answer of the trial that just ran. */
export function remediesFor(run: Run, member: Member): Remedy[] {
  if (member < 0) return [{ type: "job", jobIndex: jobIndexOf(member) }];
  const { clauses, engine, switchboard } = run;
  const kind = clauses.tags[member];
  if (kind === BLACKLIST || kind === STRICT_PRIORITY) return [{ type: PERMISSIONS[kind], p: -clauses.first(member) }];
  if (kind === INFARCH || kind === DIST_UPGRADE) {
    const covered = switchboard.rulesOfMember(member).map((rule) => -clauses.first(rule));
    const p = covered.find((q) => engine.values[q] > 0);
    return p === undefined ? [] : [{ type: PERMISSIONS[kind], p }];
  }
  const holds = clauses.list(member).some((literal) => literal > 0 && engine.values[literal] > 0);
  if ((kind !== UPDATE && kind !== BEST) || holds) return [];
  const p = run.rules.installedOf(member);
  if (kind === BEST && engine.values[p] > 0) return [{ type: "best", p }];
  const { successor, isBeside } = successorOf(run, p);
  if (successor === undefined) return kind === UPDATE ? [{ type: "erase", p }] : [];
  const remedy: Remedy =
    kind === UPDATE ? { type: "replace", p, replacement: successor } : { type: "best", p: successor };
  return isBeside ? [remedy, { type: "erase", p }] : [remedy];
}
