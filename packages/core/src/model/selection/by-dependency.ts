import type { AttributeKey } from "../../attributes/keys.js";
import { KEY_NAME } from "../../attributes/known-ids.js";
import { type DepPart, depsOfPart } from "../../deps/dep-lists.js";
import { formatDep } from "../../deps/format.js";
import { matchDep, matchName, positiveOperands, rangesOverlap } from "../../deps/match.js";
import { isComparison, REL_EQ } from "../../deps/operators.js";
import { splitComparison } from "../../deps/parse.js";
import { textMatcher } from "../../glob.js";
import type { Store } from "../../store/store.js";
import { Dep } from "../dep.js";
import { idIn, storeOf } from "../handles.js";
import type { Pool } from "../pool.js";
import type { Solvable } from "../solvable.js";
import { admittedIds, applyScope, listElement, type SelectionScope } from "./elements.js";
import { Selection } from "./selection.js";

/** The options of `pool.selectByDep()`. */
export interface SelectByDepOptions extends SelectionScope {
  /** Default `all`. */
  readonly part?: DepPart;
  /** For text: allow `*`, `?` and `[...]`. */
  readonly glob?: boolean;
  /** For text: ignore case. */
  readonly ignoreCase?: boolean;
  /** For text: allow a comparison, and match overlapping ranges. Default true. */
  readonly relation?: boolean;
  /** Compare the spelling of each dependency, instead of its name and range. */
  readonly spelling?: boolean;
}

type DepTest = (dep: number) => boolean;

function textTest(store: Store, text: string, options: SelectByDepOptions): DepTest {
  const { rels, strings } = store;
  const comparison = options.relation === false || options.spelling ? undefined : splitComparison(text);
  const matches = textMatcher(comparison?.name ?? text, options.glob, options.ignoreCase);
  if (options.spelling) return (dep) => matches(formatDep(store, dep));
  const test: DepTest = (dep) => {
    const operands = positiveOperands(store, dep);
    if (operands) return operands.some(test);
    if (!matches(strings.text(rels.nameOf(dep)))) return false;
    if (!comparison || dep >= 0 || !isComparison(rels.op(dep))) return true;
    return rangesOverlap(store, rels.op(dep), rels.right(dep), comparison.op, strings.intern(comparison.version));
  };
  return test;
}

function testFor(pool: Pool, wanted: string | Dep | Solvable, options: SelectByDepOptions): DepTest {
  const store = storeOf(pool);
  if (typeof wanted === "string") return textTest(store, wanted, options);
  const id = idIn(pool, wanted);
  if (!(wanted instanceof Dep)) return (dep) => store.index.list(dep).includes(id);
  return options.spelling ? (dep) => dep === id : (dep) => matchDep(store, dep, id);
}

export function selectByDep(
  pool: Pool,
  key: AttributeKey,
  wanted: string | Dep | Solvable,
  options: SelectByDepOptions,
): Selection {
  const store = storeOf(pool);
  const { name, evr } = store.solvables;
  const keyId = store.strings.find(key);
  const self = typeof wanted === "string" || wanted instanceof Dep ? 0 : wanted.id;
  const test = testFor(pool, wanted, options);
  const answers = new Map<number, boolean>();
  const cachedTest: DepTest = (dep) => answers.get(dep) ?? answers.set(dep, test(dep)).get(dep) === true;
  const depsOf = (p: number): number[] => {
    if (keyId !== KEY_NAME) return depsOfPart(store, p, keyId, options.part ?? "all");
    return [store.rels.intern(name[p], REL_EQ, evr[p])];
  };
  // File provides are added as the index is built.
  void store.index;
  const isNameMatch = keyId === KEY_NAME && wanted instanceof Dep && !options.spelling;
  const matches = (p: number): boolean => (isNameMatch ? matchName(store, p, wanted.id) : depsOf(p).some(cachedTest));
  const found = admittedIds(store, options).filter((p) => p !== self && matches(p));
  const elements = found.map((p) => listElement(pool, [p]));
  return new Selection(pool, applyScope(pool, elements, { flat: options.flat }));
}
