import type { Job } from "@solvkit/core";
import { type Store, storeOf } from "@solvkit/core/internal";
import { OPERATOR_NAMES, parseDep, spellDep } from "../spelling/dep.js";
import { jobFlagWords } from "../spelling/job.js";
import { column } from "./rule-lines.js";

function nodesOf(store: Store, dep: number): string[] {
  if (dep >= 0) return [dep === 0 ? "null" : `lit ${store.strings.text(dep)}`];
  const { rels } = store;
  const op = `op ${OPERATOR_NAMES.get(rels.op(dep)) ?? "unknown"}`;
  return [...nodesOf(store, rels.left(dep)), ...nodesOf(store, rels.right(dep)), op];
}

/** The `genid` lines of a job: the dependency of a bare `noop provides`, spelled and taken apart. */
export function genidLines(job: Job): string[] {
  const { action, target } = job;
  if (action !== "noop" || target.kind !== "provides" || jobFlagWords(job).length > 0) return [];
  const store = storeOf(job.pool);
  const text = spellDep(store, target.dep.id);
  const readBack = parseDep(store, text);
  return [
    `genid dep ${text}`,
    ...nodesOf(store, target.dep.id).map((node, at) => `genid ${column(at + 1, 2)}: genid ${node}`),
    ...(readBack === target.dep.id ? [] : [`genid roundtrip error: ${spellDep(store, readBack)}`]),
  ];
}
