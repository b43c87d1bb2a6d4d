import type { Store } from "../store/store.js";
import {
  isBooleanOperator,
  isComparison,
  operatorOf,
  REL_AND,
  REL_ARCH,
  REL_COMPAT,
  REL_CONDA,
  REL_ELSE,
  REL_FILECONFLICT,
  REL_IF,
  REL_KIND,
  REL_MULTIARCH,
  REL_NAMESPACE,
  REL_OR,
  REL_UNLESS,
  REL_WITH,
  REL_WITHOUT,
} from "./operators.js";

const SYMBOLS: Readonly<Record<number, string>> = {
  [REL_AND]: "&",
  [REL_OR]: "|",
  [REL_WITH]: "+",
  [REL_WITHOUT]: "-",
};
const JOINERS: Readonly<Record<number, string>> = {
  [REL_ARCH]: ".",
  [REL_MULTIARCH]: ":",
  [REL_KIND]: ":",
  [REL_COMPAT]: " compat >= ",
  [REL_CONDA]: " ",
};

export function needsParentheses(op: number, outerOp: number): boolean {
  if (!isBooleanOperator(outerOp)) return false;
  if (op === REL_ELSE) return outerOp !== REL_IF && outerOp !== REL_UNLESS;
  return op !== outerOp || op === REL_IF || op === REL_UNLESS;
}

function format(store: Store, dep: number, outerOp: number): string {
  if (dep >= 0) return dep === 0 ? "<NULL>" : store.strings.text(dep);
  const { rels, dialect } = store;
  const op = rels.op(dep);
  const left = format(store, rels.left(dep), op);
  if (op === REL_FILECONFLICT) return left;
  const right = format(store, rels.right(dep), op);
  if (isComparison(op)) return left + dialect.spellComparison(op === 0 ? "!" : operatorOf(op), right);
  if (op === REL_NAMESPACE) return `${left}(${right})`;
  if (op === REL_ARCH && dialect.hasMultiArch) return `${left}:${right}`;
  if (!isBooleanOperator(op)) return left + (JOINERS[op] ?? " ??? ") + right;
  const word = dialect.booleans === "words" ? operatorOf(op) : (SYMBOLS[op] ?? operatorOf(op).toUpperCase());
  const text = `${left} ${word} ${right}`;
  return needsParentheses(op, outerOp) || (outerOp === 0 && dialect.booleans === "words") ? `(${text})` : text;
}

/** A dependency as its distribution spells it. */
export function formatDep(store: Store, dep: number): string {
  return format(store, dep, 0);
}

/** `name-version.arch`. */
export function formatSolvable(store: Store, p: number): string {
  const { strings, solvables } = store;
  let evr = strings.text(solvables.evr[p]);
  if (store.flags.haveDistEpoch) evr = evr.replace(/(-[^-:]*):[^-]*$/, "$1");
  const arch = strings.text(solvables.arch[p]);
  return strings.text(solvables.name[p]) + (evr && `-${evr}`) + (arch && store.dialect.archSeparators.full + arch);
}
