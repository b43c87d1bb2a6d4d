import type { StepType, Transaction } from "@solvkit/transaction";
import type { Names } from "../spelling/names.js";
import { column } from "./rule-lines.js";

const VERBS: Partial<Record<StepType, string>> = {
  install: "install",
  erase: "erase",
  upgraded: "upgrade",
  downgraded: "downgrade",
  reinstalled: "reinstall",
  changed: "change",
};

/** One line for each step of the passive view. */
export function transactionLines(names: Names, transaction: Transaction): string[] {
  return transaction.steps().flatMap((step) => {
    const verb = VERBS[transaction.stepType(step, { keepPseudo: true })];
    const other = step.isInstalled ? transaction.otherSolvable(step) : undefined;
    return verb ? `${verb} ${names.solvable(step)}${other ? ` ${names.solvable(other)}` : ""}` : [];
  });
}

/** The `order` lines. */
export function orderLines(names: Names, transaction: Transaction): string[] {
  transaction.order();
  return transaction
    .steps()
    .map((step, at) => `order ${column(at + 1, 4)} ${step.isInstalled ? "erase" : "install"} ${names.solvable(step)}`);
}

/** The `orderedge` lines. */
export function orderEdgeLines(names: Names, transaction: Transaction): string[] {
  return transaction
    .order()
    .edges()
    .map(({ from, to, value }) => `orderedge ${names.solvable(from)} -${value.toString(16)}-> ${names.solvable(to)}`);
}
