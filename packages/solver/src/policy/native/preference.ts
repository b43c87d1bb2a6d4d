import { groupBy, keepHighestPriority, keepNewest } from "@solvkit/core/internal";
import { alternativesOf } from "../../deps/multi-arch.js";
import type { Run } from "../../run.js";
import { isOutdated, moveToFront, sortBy } from "../reorder.js";
import type { NativeChoice } from "./native-choice.js";

type Uses = Pick<Run, "context" | "request">;

/** The best version of each name. */
function bestOfEachName({ context: { store } }: Uses, packages: readonly number[]): number[] {
  const { name } = store.solvables;
  const byName = groupBy(packages, (p) => name[p]);
  const isNative = (p: number): boolean => store.index.multiArch?.archOf(p) === store.archs.primary;
  return [...byName.values()].map((versions) => {
    const own = versions.filter(isNative);
    return keepNewest(store, keepHighestPriority(store, own.length > 0 ? own : versions))[0];
  });
}

/**
 * The candidates for a dependency in the distribution's order, one for each name: favoured ones, then those that are
 * or update an installed package, then those in their best version, then the leftmost alternative.
 */
export function nativeOrder(run: Uses, native: NativeChoice, dep: number, candidates: readonly number[]): number[] {
  if (candidates.length < 2) return [...candidates];
  const { context, request } = run;
  const { store, index } = context;
  const levels = [...new Set(candidates.map((p) => request.favorOf(p)))].sort((a, b) => b - a);
  return levels.flatMap((level) => {
    const open = new Set(candidates.filter((p) => request.favorOf(p) === level));
    const written = alternativesOf(store, dep).flatMap((alternative) => {
      const name = store.rels.nameOf(alternative);
      const providers = index.list(alternative).filter((p) => open.delete(p));
      return bestOfEachName(run, providers).sort((a, b) => native.compareProviders(context, name, a, b));
    });
    // A guide has its own idea of the best version, and has ruled the others out.
    const current = context.guide ? written : sortBy(written, (p) => Number(isOutdated(context, p)));
    return context.installed.length === 0
      ? current
      : moveToFront(current, (p) => context.namesakes(p).some((q) => store.isInstalled(q)));
  });
}
