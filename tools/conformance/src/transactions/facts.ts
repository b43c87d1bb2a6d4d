import type { Solvable } from "@solvkit/core";
import { type ClassifyOptions, Transaction, type TransactionClass } from "@solvkit/transaction";
import { poolOf, type Scene } from "./scene.js";

/** The mode flags, by their bit in libsolv's mask. */
export const MODE_FLAGS = [
  "showActive",
  "showAll",
  "showObsoletes",
  "showMultiInstall",
  "changeIsReinstall",
  "mergeVendorChanges",
  "mergeArchChanges",
  "rpmOnly",
  "keepPseudo",
  "obsoleteIsUpgrade",
] as const;

/** What is compared, in the form that the peer prints it. */
export type Facts = Record<"others" | "types" | "classes" | "result" | "size" | "order" | "edges" | "cycles", unknown>;

const SEVERITIES = ["harmless", "normal", "critical"];

function ids(solvables: readonly Solvable[]): number[] {
  return solvables.map(({ id }) => id);
}

function describeClass({ type, count, from, to, solvables }: TransactionClass): unknown[] {
  return [type.toLowerCase(), count, ...(from === undefined ? [] : [from, to]), ...ids(solvables)];
}

/** Whether a replaced package without scripts needs a pure erase: libsolv 0.7.23 does not yet make that one wait. */
function isOrderedOtherwiseBefore(transaction: Transaction): boolean {
  const { pool } = transaction;
  const outgoing = transaction.steps().filter((step) => step.isInstalled);
  const isPureErase = (step: Solvable): boolean => outgoing.includes(step) && !transaction.otherSolvable(step);
  const shell = pool.dep("/bin/sh");
  return outgoing.some((step) => {
    const hasScripts =
      step.lookupDeps("solvable:requires", "marked").includes(shell) &&
      !step.lookupDeps("solvable:prereq_ignoreinst").includes(shell);
    const providers = step.lookupDeps("solvable:requires").flatMap((dep) => pool.whatProvides(dep));
    return !isPureErase(step) && !hasScripts && providers.some(isPureErase);
  });
}

/** solvkit's facts about the transaction with these steps, and whether libsolv 0.7.23 should order it alike. */
export function ownFacts(scene: Scene, stepIds: readonly number[], masks: readonly number[]): [Facts, boolean] {
  const pool = poolOf(scene);
  const all = pool.solvables();
  const steps = stepIds.map((p) => pool.solvable(p));
  const install = steps.filter((step) => !step.isInstalled);
  const transaction = new Transaction(pool, {
    install,
    erase: steps.filter((step) => step.isInstalled),
    multiversion: install.filter(({ name }) => scene.multiversion.includes(name)),
  });
  const modes = masks.map(
    (mask): ClassifyOptions => Object.fromEntries(MODE_FLAGS.map((flag, bit) => [flag, (mask & (1 << bit)) !== 0])),
  );
  const unordered = {
    others: all.map((solvable) => ids(transaction.allOtherSolvables(solvable))),
    types: modes.map((mode) => all.map((solvable) => transaction.stepType(solvable, mode).toLowerCase())),
    classes: modes.map((mode) => transaction.classify(mode).map(describeClass)),
    result: ids(transaction.installedResult()),
    size: transaction.installSizeChangeKib(),
  };
  const graph = transaction.order();
  const ordered = {
    order: ids(transaction.steps()),
    edges: steps.map((step) => graph.edges(step).flatMap(({ to, value }) => [to.id, value])),
    cycles: graph.cycles().map(({ severity, solvables }) => [SEVERITIES.indexOf(severity), ids(solvables)]),
  };
  return [{ ...unordered, ...ordered }, !isOrderedOtherwiseBefore(transaction)];
}
