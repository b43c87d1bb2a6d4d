import { findLink, RECOMMENDS, REQUIRES, SUPPLEMENTS, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { Needed } from "../policy/needed.js";
import type { Run } from "../run.js";

type Graph = Map<number, Set<number>>;

function reachable(graph: Graph, start: number): Set<number> {
  const reached = new Set(graph.get(start));
  for (const p of reached) for (const next of graph.get(p) ?? []) reached.add(next);
  return reached;
}

/** Those that no other unneeded package pulls in. A cycle stays, less the members that it pulls in weakly and one way. */
function keepTopmost(run: Run, needed: Needed, unneeded: readonly number[]): number[] {
  const { store, index } = run.context;
  const users: Graph = new Map(unneeded.map((p) => [p, new Set()]));
  const weakUsers: Graph = new Map(unneeded.map((p) => [p, new Set()]));
  const isThere = (q: number): boolean => store.isInstalled(q);
  const link = (user: number, p: number, isWeak: boolean): void => {
    if (user === p || !users.has(user)) return;
    users.get(p)?.add(user);
    if (isWeak) weakUsers.get(p)?.add(user);
  };
  for (const p of unneeded) {
    for (const list of [REQUIRES, RECOMMENDS]) {
      for (const group of needed.providerGroups(p, list, isThere))
        if (!group.includes(p)) for (const q of group) link(p, q, list === RECOMMENDS);
    }
    for (const leaf of store.solvables.depList(p, SUPPLEMENTS).flatMap((dep) => needed.leavesOf(dep))) {
      for (const q of index.list(leaf)) link(q, p, true);
    }
  }
  const above = new Map(unneeded.map((p) => [p, reachable(users, p)]));
  return unneeded.filter((p) => {
    const isTopmost = [...(above.get(p) ?? [])].every((user) => above.get(user)?.has(p));
    return isTopmost && [...(weakUsers.get(p) ?? [])].every((user) => users.get(user)?.has(p));
  });
}

/** The installed packages that nothing wanted leads to. */
export function unneededList(run: Run, filtered: boolean): number[] {
  const { context } = run;
  const needed = new Needed(run);
  const wanted = needed.protectedPackages();
  const kept = new Set([SYSTEM_SOLVABLE, ...context.installed.filter((p) => wanted.has(p))]);
  needed.restore(kept, needed.erased());
  const unneeded = context.installed.filter((p) => !kept.has(p));
  return filtered ? keepTopmost(run, needed, unneeded) : unneeded;
}

/** The packages that were cleaned up: removed with nothing in their place. */
export function cleanDepsList({ cleanDeps, engine, installedRules }: Run): number[] {
  return [...cleanDeps.members].filter((p) => engine.values[p] < 0 && !engine.isSatisfied(installedRules.widest(p)));
}

/** The packages of the answer that the user asked for, now or before. */
export function userInstalledList(run: Run): number[] {
  const { request, engine, context, clauses, installedRules } = run;
  const isChosen = (p: number): boolean => p > SYSTEM_SOLVABLE && engine.values[p] > 0;
  const own = request.jobs.flatMap((job, index) => {
    if (job.action === "install" && !job.notByUser) {
      const chosen = run.jobRules[index].flatMap((rule) => clauses.list(rule)).filter(isChosen);
      return chosen.flatMap((p) => [p, ...(findLink(context.store, p)?.real ?? [])]);
    }
    const before =
      job.action === "userInstalled" ? request.selected(job).filter((p) => context.store.isInstalled(p)) : [];
    return before.flatMap((p) =>
      isChosen(p) ? [p] : clauses.list(installedRules.widest(p)).filter((q) => !context.store.isInstalled(q)),
    );
  });
  return [...new Set(own.filter(isChosen))].sort((a, b) => a - b);
}
