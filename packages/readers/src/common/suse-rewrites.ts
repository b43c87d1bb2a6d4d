import {
  CONFLICTS,
  knownId,
  MAX_DEP_DEPTH,
  PROVIDES,
  REL_AND,
  REL_ELSE,
  REL_IF,
  REL_NAMESPACE,
  REL_OR,
  REL_UNLESS,
  REL_WITH,
  type RepoWriter,
  type Store,
  type StringTable,
  SUPPLEMENTS,
} from "@solvkit/core/internal";

const COLON = 0x3a;
const SLASH = 0x2f;
const LOGICAL_OPERATORS = [REL_AND, REL_OR, REL_IF, REL_UNLESS, REL_ELSE];

type Namespace = "language" | "modalias" | "filesystem" | "splitprovides" | "otherproviders";

function inNamespace(store: Store, namespace: Namespace, argument: string | number): number {
  const id = typeof argument === "string" ? store.strings.intern(argument) : argument;
  return store.rels.intern(knownId(`namespace:${namespace}`), REL_NAMESPACE, id);
}

/** The dependencies joined from the left; 0 if there are none. */
function chain(store: Store, op: number, deps: readonly number[]): number {
  // A list in the input may be of any length, and in halves it means the same without nesting past the limit.
  if (deps.length > MAX_DEP_DEPTH / 2) {
    const half = deps.length >> 1;
    return chain(store, op, [chain(store, op, deps.slice(0, half)), chain(store, op, deps.slice(half))]);
  }
  return deps.reduce((left, right) => (left && right ? store.rels.intern(left, op, right) : left || right), 0);
}

/** The `x` of `name(x)`. */
function argumentOf(store: Store, dep: number, name: string): string | undefined {
  if (dep < 0 || !store.strings.startsWith(dep, name)) return undefined;
  return /^\((.+)\)$/s.exec(store.strings.text(dep).slice(name.length))?.[1];
}

function anyLanguage(store: Store, list: string): number {
  const languages = list.split(";").filter(Boolean);
  return chain(
    store,
    REL_OR,
    languages.map((language) => inNamespace(store, "language", language)),
  );
}

/** `package AND rest(text after the colon)` for `package:...`, else `rest(text)`. */
function withPackage(store: Store, text: string, rest: (text: string) => number): number {
  const colon = text.indexOf(":");
  if (colon <= 0) return rest(text);
  return chain(store, REL_AND, [store.strings.intern(text.slice(0, colon)), rest(text.slice(colon + 1))]);
}

/** Whether the string's first colon has a name before it and a slash after it. */
function isSplitProvide({ bytes, starts }: StringTable, id: number): boolean {
  const start = starts[id];
  for (let at = start, last = starts[id + 1] - 1; at < last; at++) {
    if (bytes[at] === COLON) return at > start && bytes[at + 1] === SLASH;
  }
  return false;
}

function supplementOfProvide(store: Store, dep: number): number {
  const locale = argumentOf(store, dep, "locale");
  if (locale !== undefined) return withPackage(store, locale, (languages) => anyLanguage(store, languages));
  if (!isSplitProvide(store.strings, dep)) return 0;
  const text = store.strings.text(dep);
  const colon = text.indexOf(":");
  let end = text.length;
  while (end > colon + 2 && text[end - 1] === "/") end--;
  const name = store.strings.intern(text.slice(0, colon));
  const directory = store.strings.intern(text.slice(colon + 1, end));
  return inNamespace(store, "splitprovides", store.rels.intern(name, REL_WITH, directory));
}

function rewriteCondition(store: Store, dep: number): number {
  const { rels } = store;
  if (dep < 0) {
    if (!LOGICAL_OPERATORS.includes(rels.op(dep))) return dep;
    return rels.intern(rewriteCondition(store, rels.left(dep)), rels.op(dep), rewriteCondition(store, rels.right(dep)));
  }
  const alias = argumentOf(store, dep, "modalias");
  if (alias !== undefined) {
    const modalias = (text: string): number => inNamespace(store, "modalias", text);
    return alias.indexOf(":") === alias.lastIndexOf(":") ? modalias(alias) : withPackage(store, alias, modalias);
  }
  const filesystem = argumentOf(store, dep, "filesystem");
  if (filesystem !== undefined) return inNamespace(store, "filesystem", filesystem);
  const languages = argumentOf(store, dep, "language");
  return languages === undefined ? dep : anyLanguage(store, languages) || dep;
}

function rewriteSupplement(store: Store, dep: number): number {
  const names = argumentOf(store, dep, "packageand")?.match(/(?:pattern:)?[^:]+/g);
  if (!names) return rewriteCondition(store, dep);
  return chain(
    store,
    REL_AND,
    names.map((name) => store.strings.intern(name)),
  );
}

/**
 * Turns SUSE's spellings such as `locale(...)`, `modalias(...)` and `packageand(...)` among the writer's pending
 * dependencies into namespace dependencies, and folds the freshens into the supplements. Call before `endSolvable()`.
 */
export function applySuseRewrites(writer: RepoWriter, freshens?: readonly number[]): void {
  const { store, pending } = writer;
  const provides = pending[PROVIDES];
  const supplements = pending[SUPPLEMENTS];
  const conflicts = pending[CONFLICTS];
  for (let at = 0; at < supplements.length; at++) {
    supplements.items[at] = rewriteSupplement(store, supplements.items[at]);
  }
  for (let at = 0; at < provides.length; at++) {
    const supplement = provides.items[at] > 0 ? supplementOfProvide(store, provides.items[at]) : 0;
    if (supplement !== 0) supplements.push(supplement);
  }
  for (let at = 0; at < conflicts.length; at++) {
    const name = argumentOf(store, conflicts.items[at], "otherproviders");
    if (name !== undefined) conflicts.items[at] = inNamespace(store, "otherproviders", name);
  }
  if (freshens === undefined || freshens.length === 0) return;
  const anyOf = (deps: Iterable<number>): number => chain(store, REL_OR, [...new Set(deps)]);
  const result =
    supplements.length === 0 ? freshens : [store.rels.intern(anyOf(supplements.view()), REL_AND, anyOf(freshens))];
  supplements.length = 0;
  for (const dep of result) supplements.push(dep);
}
