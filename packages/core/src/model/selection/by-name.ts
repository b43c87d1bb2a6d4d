import { ARCH_NOSRC, ARCH_SRC, FILE_MARKER } from "../../attributes/known-ids.js";
import { PROVIDES } from "../../columns/solvable-table.js";
import { matchDep, matchName } from "../../deps/match.js";
import { REL_ARCH, REL_EQ } from "../../deps/operators.js";
import { splitComparison } from "../../deps/parse.js";
import { hasGlob, textMatcher } from "../../glob.js";
import { sortByMention } from "../../store/installed-first.js";
import type { Store } from "../../store/store.js";
import { storeOf } from "../handles.js";
import type { SetBit } from "../job.js";
import { targetIds } from "../job-target.js";
import type { Pool } from "../pool.js";
import { admits, admittedIds, listElement, type SelectionElement, type SelectionScope } from "./elements.js";

/** How names are matched. */
export interface NameOptions extends SelectionScope {
  /** Allow `*`, `?` and `[...]`. */
  readonly glob?: boolean;
  readonly ignoreCase?: boolean;
  /** Ignore a prefix such as `pattern:` in package names. */
  readonly skipKind?: boolean;
  /** Allow a comparison: `bash >= 5`. */
  readonly relation?: boolean;
  /** Allow an architecture: `glibc.i686`, and for Debian under the native policy `libc6:i386`. */
  readonly dotArch?: boolean;
}

/** What narrows a name down. */
export interface Qualifiers {
  readonly arch?: number;
  readonly op?: number;
  readonly version?: string;
}

type Kind = "name" | "provides";

/** The id of `text` if it names an architecture that a selection may ask for, else 0. */
export function selectableArch(store: Store, text: string): number {
  const arch = text === "" ? 0 : store.strings.find(text);
  return arch === ARCH_SRC || arch === ARCH_NOSRC || store.archs.accepts(arch) ? arch : 0;
}

export function scopeForArch(options: NameOptions, arch: number | undefined): NameOptions {
  return arch === ARCH_SRC || arch === ARCH_NOSRC ? { ...options, sourceOnly: true } : options;
}

function widensScope(scope: SelectionScope): boolean {
  return Boolean(scope.withSource || scope.withDisabled || scope.withBadArch);
}

/** An exact name that only source packages have is read as `name.src`. */
export function scopeForName(store: Store, text: string, options: NameOptions): NameOptions {
  const isPlain = !(options.ignoreCase || options.skipKind || options.withDisabled || options.withBadArch);
  const name = isPlain && options.withSource ? store.strings.find(text) : 0;
  if (name === 0 || store.index.list(name).some((p) => store.solvables.name[p] === name)) return options;
  return { ...options, sourceOnly: true };
}

/** Rules out most names by their first bytes, which spares decoding them. */
function prefixTest({ strings }: Store, text: string, options: NameOptions): (id: number) => boolean {
  const prefix = options.ignoreCase || options.skipKind ? "" : (/^[\w.+:/-]*/.exec(text)?.[0] ?? "");
  return (id) => strings.startsWith(id, prefix);
}

/** The names of packages that match, in load order. */
export function findPackageNames(store: Store, text: string, options: NameOptions): number[] {
  const { name } = store.solvables;
  const exact = options.ignoreCase || options.skipKind ? 0 : store.strings.find(text);
  if (exact !== 0) {
    const candidates = widensScope(options) || options.sourceOnly ? store.index.named(exact) : store.index.list(exact);
    if (candidates.some((p) => name[p] === exact && admits(store, p, options))) return [exact];
  }
  if (!options.ignoreCase && !options.skipKind && !(options.glob && hasGlob(text))) return [];
  const matches = textMatcher(text, options.glob, options.ignoreCase);
  const spell = (id: number): string =>
    options.skipKind ? store.strings.text(id).replace(/^[a-z]+:/, "") : store.strings.text(id);
  const names = admittedIds(store, options).map((p) => name[p]);
  return [...new Set(names.filter(prefixTest(store, text, options)))].filter((id) => matches(spell(id)));
}

/** The provided names that match, in the order of their first mention. */
function findProvidedNames(store: Store, text: string, options: NameOptions): number[] {
  if (options.sourceOnly) return [];
  // File provides are added as the index is built.
  void store.index;
  // A path may be owned by a package and yet be known to no dependency.
  const exact = options.ignoreCase ? 0 : text.startsWith("/") ? store.strings.intern(text) : store.strings.find(text);
  if (exact !== 0 && store.index.list(exact).some((p) => !options.installedOnly || store.isInstalled(p)))
    return [exact];
  if (!options.ignoreCase && !(options.glob && hasGlob(text))) {
    const isKnown = exact !== 0 && exact !== FILE_MARKER;
    const providesIt = (p: number): boolean =>
      store.solvables.depList(p, PROVIDES).some((dep) => store.rels.nameOf(dep) === exact);
    return isKnown && widensScope(options) && admittedIds(store, options).some(providesIt) ? [exact] : [];
  }
  const names = new Set<number>();
  const mayMatch = prefixTest(store, text, options);
  for (const p of admittedIds(store, options)) {
    for (const dep of store.solvables.depList(p, PROVIDES)) {
      if (dep !== FILE_MARKER && mayMatch(store.rels.nameOf(dep))) names.add(store.rels.nameOf(dep));
    }
  }
  const matches = textMatcher(text, options.glob, options.ignoreCase);
  return sortByMention(
    store,
    [...names].filter((id) => matches(store.strings.text(id))),
  );
}

/** The element for one name, or none if no package is left. It is a list if the scope adds to what the index knows. */
export function nameElement(
  pool: Pool,
  kind: Kind,
  name: number,
  given: Qualifiers,
  options: NameOptions,
): SelectionElement[] {
  const store = storeOf(pool);
  const { rels, strings, solvables } = store;
  const { op, version } = given;
  const arch = given.arch ?? (options.sourceOnly ? ARCH_SRC : 0);
  if (options.sourceOnly && arch !== ARCH_SRC && arch !== ARCH_NOSRC) return [];
  const withVersion = (left: number): number => (op && version ? rels.intern(left, op, strings.intern(version)) : left);
  const dep = withVersion(arch ? rels.intern(name, REL_ARCH, arch) : name);
  const set: SetBit[] = given.arch ? ["arch"] : [];
  if (kind === "name" && op === REL_EQ && version) set.push(store.namesRelease(version) ? "evr" : "ev");
  const target = { kind, dep: pool.depById(dep) };
  const indexed = targetIds(pool, target);
  const isHidden = (p: number): boolean => !options.withDisabled && !store.isInstalled(p) && store.isDisabled(p);
  const members = new Set(indexed.filter((p) => !isHidden(p)));
  let isList = members.size < indexed.length;
  if (widensScope(options) && kind === "name") {
    // A name gains packages before its architecture and version narrow it.
    const known = new Set(store.index.list(options.sourceOnly ? rels.intern(name, REL_ARCH, ARCH_SRC) : name));
    const gained = store.index.named(name).filter((p) => !known.has(p) && admits(store, p, options));
    for (const p of gained) if (matchName(store, p, dep)) members.add(p);
    isList ||= gained.length > 0;
  } else if (widensScope(options)) {
    const meets = (entry: number): boolean =>
      (entry < 0 || !op || store.dialect.bareProvideMeetsVersions) && matchDep(store, entry, withVersion(name));
    for (const p of admittedIds(store, options)) {
      if (
        members.has(p) ||
        store.isProvider(p) ||
        (arch && solvables.arch[p] !== arch) ||
        !solvables.depList(p, PROVIDES).some(meets)
      )
        continue;
      members.add(p);
      isList = true;
    }
  }
  if (members.size === 0) return [];
  return [
    isList
      ? listElement(
          pool,
          [...members].sort((a, b) => a - b),
          set,
        )
      : { target, set },
  ];
}

/** Selects by `name[.arch] [op version]`. */
export function selectByName(pool: Pool, kind: Kind, text: string, options: NameOptions): SelectionElement[] {
  const store = storeOf(pool);
  const find = kind === "name" ? findPackageNames : findProvidedNames;
  const comparison = options.relation ? splitComparison(text) : undefined;
  const whole = comparison?.name ?? text;
  let names = find(store, whole, options);
  let arch: number | undefined;
  let bare = whole;
  if (names.length === 0 && options.dotArch) {
    const cut = Math.max(whole.lastIndexOf("."), store.index.multiArch ? whole.lastIndexOf(":") : -1);
    arch = cut > 0 ? selectableArch(store, whole.slice(cut + 1)) : 0;
    bare = whole.slice(0, cut);
    if (arch !== 0) names = find(store, bare, scopeForArch(options, arch));
  }
  const scope = scopeForArch(kind === "name" ? scopeForName(store, bare, options) : options, arch);
  return names.flatMap((name) => nameElement(pool, kind, name, { ...comparison, arch }, scope));
}
