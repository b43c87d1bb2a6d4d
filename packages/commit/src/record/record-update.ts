import type { Pool, Solvable } from "@solvkit/core";
import type { StepsOutcome } from "../apply-steps.js";
import { type CommitStep, incomingOf, isPackage, outgoingOf } from "../steps.js";
import { keyOf, type PackageRecord, type RecordEntry } from "./record-file.js";

function restrict(record: PackageRecord, installed: readonly RecordEntry[]): PackageRecord {
  const keys = new Set(installed.map(keyOf));
  const keep = (entries: readonly RecordEntry[]) => entries.filter((entry) => keys.has(keyOf(entry)));
  return { requested: keep(record.requested), automatic: keep(record.automatic), unfinished: keep(record.unfinished) };
}

/** The record that holds while the steps run: it covers the packages that come and those that go. */
export function recordDuring(
  before: PackageRecord,
  pool: Pool,
  steps: readonly CommitStep[],
  asked: Iterable<Solvable> | undefined,
): PackageRecord {
  const installed = pool.installed?.solvables() ?? [];
  const old = restrict(before, installed);
  const [wasInstalled, wasRequested, wasAutomatic] = [installed, old.requested, old.automatic].map((entries) => {
    const keys = new Set(entries.map(keyOf));
    return (solvable: Solvable) => keys.has(keyOf(solvable));
  });
  const requested = [...old.requested, ...[...(asked ?? [])].filter(isPackage)];
  const automatic = [...old.automatic];
  const foreign: RecordEntry[] = [];
  for (const { action, solvable, replaces } of steps) {
    if (action === "erase") continue;
    // A package is as wanted as the most wanted of those whose place it takes.
    const forerunners = wasInstalled(solvable) ? [solvable, ...replaces] : replaces;
    if (forerunners.some(wasRequested)) requested.push(solvable);
    else if (!forerunners.every(wasAutomatic)) foreign.push(solvable);
    else if (forerunners.length > 0 || asked !== undefined) automatic.push(solvable);
  }
  const wanted = new Set([...requested, ...foreign].map(keyOf));
  return {
    requested,
    automatic: automatic.filter((entry) => !wanted.has(keyOf(entry))),
    // Verifying a package with several versions could remove all but one, unless the next run allows them too.
    unfinished: [...old.unfinished, ...incomingOf(steps.filter((step) => !step.multiversion))],
  };
}

/** The record once the steps have ended. `found` is what the database holds, if the back end can tell. */
export function recordAfter(
  during: PackageRecord,
  pool: Pool,
  { status, steps }: StepsOutcome,
  found: readonly RecordEntry[] | undefined,
): PackageRecord {
  const done = steps.filter((step) => step.stage === "done");
  const gone = new Set(done.flatMap(outgoingOf));
  const kept = pool.installed?.solvables().filter((solvable) => !gone.has(solvable)) ?? [];
  return restrict(status === "done" ? { ...during, unfinished: [] } : during, found ?? [...kept, ...incomingOf(done)]);
}
