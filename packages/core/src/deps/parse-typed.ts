import { ARCH_ANY } from "../attributes/known-ids.js";
import { invalidArgument } from "../errors.js";
import type { Store } from "../store/store.js";
import { REL_ARCH, REL_EQ, REL_MULTIARCH, REL_OR } from "./operators.js";
import { MAX_DEP_DEPTH, parseRichDep, splitComparison } from "./parse.js";

function parseName(store: Store, name: string): number {
  const { strings, rels } = store;
  const qualified = store.dialect.hasQualifiedAlternatives ? /^([^:]+):([^:]+)$/.exec(name) : null;
  if (qualified?.[2] === "any") return rels.intern(strings.intern(qualified[1]), REL_MULTIARCH, ARCH_ANY);
  const arch = qualified && store.dialect.hasMultiArch ? strings.find(qualified[2]) : 0;
  if (qualified && store.archs.score(arch) > 0) return rels.intern(strings.intern(qualified[1]), REL_ARCH, arch);
  return strings.intern(name);
}

function parseSimple(store: Store, given: string): number {
  const text = store.dialect.normalizeTyped?.(given.trim()) ?? given.trim();
  // In `font(:lang=en)` the sign is part of the name.
  const nameEnd = store.dialect.hasQualifiedAlternatives ? 0 : (/^[^\s<=>(]*\(\S*\)/.exec(text)?.[0].length ?? 0);
  const split = splitComparison(nameEnd > 0 ? `_${text.slice(nameEnd)}` : text);
  if (text === "" || (!split && /[<=>]/.test(text.slice(nameEnd)))) {
    throw invalidArgument(`${JSON.stringify(given)} is not a dependency; write "name" or "name >= version"`);
  }
  if (!split) return parseName(store, text);
  const name = nameEnd > 0 ? text.slice(0, nameEnd) + split.name.slice(1) : split.name;
  return store.rels.intern(parseName(store, name), split.op || REL_EQ, store.strings.intern(split.version));
}

/** A dependency as people type it: `a`, `a >= 1`, rpm's `(a or b)`, Debian's `a (>= 1) | b:any`, apk's `a~1.2`. */
export function parseTypedDep(store: Store, text: string): number {
  if (text.trimStart().startsWith("(")) {
    const dep = parseRichDep(store, text.trim());
    if (dep === 0) throw invalidArgument(`${JSON.stringify(text)} is not a well-formed rich dependency`);
    return dep;
  }
  const alternatives = store.dialect.hasQualifiedAlternatives ? text.split("|") : [text];
  if (alternatives.length > MAX_DEP_DEPTH) throw invalidArgument(`A dependency has over ${MAX_DEP_DEPTH} alternatives`);
  return alternatives
    .map((part) => parseSimple(store, part))
    .reduceRight((rest, dep) => store.rels.intern(dep, REL_OR, rest));
}
