import { isComparison, PROVIDES, REL_EQ, type Store } from "@solvkit/core/internal";
import { decodeUtf8OrLatin1 } from "../common/text.js";

/** A provide of the form `name(argument)` or `name(argument) = value`. */
export interface Hint {
  readonly dep: number;
  readonly name: string;
  readonly argument: string;
  /** Percent-decoded; undefined unless the provide has `=`. */
  readonly value: string | undefined;
}

/** Decodes each `%XX`. Any other percent sign stays, and so does `%00`, which no name or text may hold. */
export function percentDecode(text: string): string {
  return text.replace(/(?:%(?!00)[\da-f]{2})+/gi, (run) => {
    return decodeUtf8OrLatin1(Uint8Array.from(run.slice(1).split("%"), (hex) => Number.parseInt(hex, 16)));
  });
}

/** The package's provides whose names start with `prefix`, which is taken off. */
export function hintsOf(store: Store, p: number, prefix: string): Hint[] {
  const { strings, rels } = store;
  return [...new Set(store.solvables.depList(p, PROVIDES))].flatMap((dep) => {
    const id = dep < 0 && isComparison(rels.op(dep)) ? rels.left(dep) : dep;
    const match = id > 0 && strings.startsWith(id, prefix) ? /^([^(]*)\((.*)\)$/.exec(strings.text(id)) : null;
    if (match === null) return [];
    const value =
      rels.is(dep, REL_EQ) && rels.right(dep) > 0 ? percentDecode(strings.text(rels.right(dep))) : undefined;
    return [{ dep, name: match[1].slice(prefix.length), argument: match[2], value }];
  });
}

/** The bytewise smallest X among the package's provides `marker = X`, as a string id; 0 if there is none. */
export function smallestValue(store: Store, p: number, marker: number): number {
  const { rels, solvables } = store;
  const { items } = solvables.deps;
  let smallest = 0;
  for (let at = solvables.depStart(p, PROVIDES); items[at] !== 0; at++) {
    const dep = items[at];
    if (!rels.is(dep, REL_EQ) || rels.left(dep) !== marker || rels.right(dep) < 0) continue;
    if (smallest === 0 || store.strings.compare(rels.right(dep), smallest) < 0) smallest = rels.right(dep);
  }
  return smallest;
}
