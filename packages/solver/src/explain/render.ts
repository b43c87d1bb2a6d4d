import { printable } from "@solvkit/core/internal";
import { type Cause, type Explanation, PREDICATES } from "./cause.js";

/** A chain is told in one line for as long as that stays this short. */
const LINE_LENGTH = 100;

/** Joins `a needs b` and `b 1.0 needs c` into `a needs b, which needs c`, where there is only the one b. */
function joinChain(first: Cause): { text: string; causes: readonly Cause[] } {
  let { text } = first;
  let last = first;
  while (last.kind === "requires" && last.causes.length === 1) {
    const [next] = last.causes;
    const predicate = PREDICATES.get(next);
    const [only, second] = next.packages;
    if (!predicate || second || only.isInstalled || only.name !== last.dep?.name || next.kind !== "requires") break;
    if (last.dep.relation?.operator === "or" || text.length + predicate.length > LINE_LENGTH) break;
    text += `, which ${predicate}`;
    last = next;
  }
  return { text, causes: last.causes };
}

function drawTree(siblings: readonly Cause[], indent: string, lines: string[]): void {
  for (const [at, cause] of siblings.entries()) {
    const isLast = at === siblings.length - 1;
    const { text, causes } = joinChain(cause);
    lines.push(`${indent}${isLast ? "└─" : "├─"} ${text}`);
    drawTree(causes, indent + (isLast ? "   " : "│  "), lines);
  }
}

/** The summary, the tree, and the numbered ways out. There is no final newline. */
export function renderExplanation({ summary, causes, solutions }: Explanation): string {
  const lines = [summary];
  drawTree(causes, "", lines);
  if (solutions.length > 0) lines.push("Ways out:", ...solutions.map((solution, at) => `  ${at + 1}. ${solution}`));
  return lines.map((text) => printable(text)).join("\n");
}

/** The path to the last line that names a fault. */
export function pathToFault(causes: readonly Cause[]): Cause[] {
  for (const cause of causes.toReversed()) {
    const rest = pathToFault(cause.causes);
    if (rest.length > 0 || ["missing", "conflict", "policy"].includes(cause.kind)) return [cause, ...rest];
  }
  return [];
}

/** The causes for one package in one line: what it needs itself, and the fault that this leads to. */
export function summarizeCauses(causes: readonly Cause[]): string {
  const [first, ...rest] = pathToFault(causes).filter((cause) => PREDICATES.has(cause));
  const own = PREDICATES.get(first ?? causes[0]) ?? causes[0]?.text ?? "";
  const fault = rest.at(-1);
  return fault ? `${own}; ${rest.length > 1 ? "further down, " : ""}${fault.text}` : own;
}
