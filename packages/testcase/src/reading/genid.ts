import { Pool } from "@solvkit/core";
import { CONFLICTS, PROVIDES, RepoWriter, type Store, SUPPLEMENTS, storeOf } from "@solvkit/core/internal";
import { applySuseRewrites } from "@solvkit/readers/internal";
import { malformed, quote } from "../errors.js";
import { OPERATORS, parseDep } from "../spelling/dep.js";
import { relate } from "../spelling/nesting.js";
import type { Directive } from "./directives.js";

const SUSE_LISTS: ReadonlyMap<string, number> = new Map([
  ["solvable:supplements", SUPPLEMENTS],
  ["solvable:conflicts", CONFLICTS],
  ["solvable:provides", PROVIDES],
]);

function suseRewrite(store: Store, list: number, dep: number): number {
  // The rewrites work on a writer's pending lists; its repository is one that the pool never sees.
  const writer = new RepoWriter(store, storeOf(new Pool()).addRepo(""));
  writer.addDep(list, dep);
  applySuseRewrites(writer);
  return writer.pending[list === PROVIDES ? SUPPLEMENTS : list].view().at(0) ?? 0;
}

/** Carries out a `genid` line on the stack of dependencies. */
export function runGenid(store: Store, stack: number[], { words, text }: Directive): void {
  const [form, ...rest] = words;
  const argument = rest.join(" ");
  const op = OPERATORS.get(argument);
  const list = SUSE_LISTS.get(argument);
  if (form === "lit") stack.push(store.strings.intern(text.replace(/^\s*genid\s+lit\s?/, "")));
  else if (form === "null") stack.push(0);
  else if (form === "dep" && argument !== "") stack.push(parseDep(store, argument));
  else if (form === "op" && op !== undefined) {
    if (stack.length < 2) throw malformed("genid op needs two operands");
    const [left, right] = stack.splice(-2);
    stack.push(relate(store, left, op, right));
  } else if (form === "susedep" && list !== undefined) {
    const dep = stack.pop();
    if (dep === undefined) throw malformed("genid susedep needs an operand");
    stack.push(suseRewrite(store, list, dep));
  } else throw malformed(`unknown genid form ${quote(words.join(" "))}`);
}
