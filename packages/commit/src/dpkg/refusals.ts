import type { Solvable } from "@solvkit/core";
import { labelOf } from "../backend.js";
import { CommitError } from "../commit-error.js";
import { type CommitStep, incomingOf } from "../steps.js";
import { isEssential, needsOf, targetsOf } from "./relations.js";
import type { StatusEntry } from "./status.js";

export const REMOVE_ESSENTIAL = "--force-remove-essential";
export const REMOVE_PROTECTED = "--force-remove-protected";

/** Refuses to remove an Essential or Protected package that no new one replaces, unless `args` tell dpkg to. */
export function refuseVitalRemoval(
  steps: readonly CommitStep[],
  entries: readonly StatusEntry[],
  args: readonly string[],
): void {
  const replaced = new Set(incomingOf(steps).flatMap((solvable) => targetsOf(solvable, "solvable:replaces")));
  const guarded = new Set(entries.filter(({ isProtected }) => isProtected).map(labelOf));
  for (const { action, solvable } of steps) {
    if (action !== "erase" || replaced.has(solvable)) continue;
    if (isEssential(solvable) && !args.includes(REMOVE_ESSENTIAL)) {
      throw new CommitError("ESSENTIAL_PACKAGE", `The plan removes ${solvable}, which is marked Essential`);
    }
    if (guarded.has(labelOf(solvable)) && !args.includes(REMOVE_PROTECTED)) {
      throw new CommitError("PROTECTED_PACKAGE", `The plan removes ${solvable}, which is marked Protected`);
    }
  }
}

/** Refuses new packages that wait for each other's configuration before they can be unpacked. `base` needs no order. */
export function refusePreDependsCycle(steps: readonly CommitStep[], base: readonly CommitStep[]): void {
  const incoming = new Set(incomingOf(steps));
  const stuck = new Set(incoming);
  for (const { solvable } of base) stuck.delete(solvable);
  const needs = new Map(
    [...stuck].map((solvable) => {
      const lists = needsOf(solvable, "marked").filter(
        (list) => !list.some((one) => one.isInstalled || one === solvable),
      );
      return [solvable, lists.map((list) => list.filter((one) => incoming.has(one))).filter((list) => list.length > 0)];
    }),
  );
  const awaitedBy = (solvable: Solvable) =>
    needs.get(solvable)?.find((list) => list.every((one) => stuck.has(one)))?.[0];
  // The steps are in order, so the first pass frees all but the members of cycles.
  for (let size = -1; size !== stuck.size; ) {
    size = stuck.size;
    for (const solvable of stuck) if (awaitedBy(solvable) === undefined) stuck.delete(solvable);
  }
  const path = new Set<Solvable>();
  let [next]: (Solvable | undefined)[] = [...stuck];
  for (; next !== undefined && !path.has(next); next = awaitedBy(next)) path.add(next);
  if (next === undefined) return;
  const cycle = [...path, next].slice([...path].indexOf(next)).map(({ name }) => name);
  throw new CommitError(
    "PRE_DEPENDS_CYCLE",
    `No order can install packages whose Pre-Depends form a cycle: ${cycle.join(" → ")}`,
  );
}
