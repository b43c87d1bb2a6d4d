import type { Problem } from "@solvkit/solver";
import type { Transaction, TransactionClass } from "@solvkit/transaction";
import type { Solved } from "./result-lines.js";

const LINE_WIDTH = 79;

function problemReport(problem: Problem, at: number): string[] {
  const solutions = problem
    .solutions()
    .flatMap((solution, number) => [
      `Solution ${number + 1}:`,
      ...solution.elements({ expandReplaces: true }).map((element) => `  - ${element}`),
      "",
    ]);
  return [`Problem ${at + 1}:`, String(problem), "", ...solutions];
}

function nameLines({ solvables }: TransactionClass): string[] {
  const lines: string[] = [];
  for (const { name } of solvables) {
    const last = lines.pop();
    if (last === undefined) lines.push(`    ${name}`);
    else if (last.length + ", ".length + name.length > LINE_WIDTH) lines.push(last, `    ${name}`);
    else lines.push(`${last}, ${name}`);
  }
  return lines;
}

function classReport(transaction: Transaction, group: TransactionClass): string[] {
  const { type, count, from, to, solvables } = group;
  if (type === "archChange") return [`${count} arch changes from ${from} to ${to}:`, ...nameLines(group)];
  if (type === "vendorChange") {
    return [`${count} vendor changes from '${from || "(none)"}' to '${to || "(none)"}':`, ...nameLines(group)];
  }
  const showsOther = type === "upgraded" || type === "downgraded";
  return [
    `${count} ${type === "install" ? "installed" : type === "erase" ? "erased" : type} packages:`,
    ...solvables.map((solvable) => `  - ${solvable}${showsOther ? ` -> ${transaction.otherSolvable(solvable)}` : ""}`),
  ];
}

/** The lines that testsolv prints for people: the problems with their solutions, or else the transaction. */
export function reportLines({ solver, problems }: Solved): string[] {
  if (problems.length > 0) return [`Found ${problems.length} problems:`, ...problems.flatMap(problemReport)];
  const transaction = solver.transaction();
  const classes = transaction.classify({ showObsoletes: true, obsoleteIsUpgrade: true });
  return ["Transaction summary:", "", ...classes.flatMap((group) => [...classReport(transaction, group), ""])];
}
