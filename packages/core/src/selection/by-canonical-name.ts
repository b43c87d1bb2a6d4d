import { REL_EQ } from "../deps/operators.js";
import { storeOf } from "../model/handles.js";
import { targetIds } from "../model/job-target.js";
import type { Pool } from "../model/pool.js";
import {
  findPackageNames,
  type NameOptions,
  nameElement,
  scopeForArch,
  scopeForName,
  selectableArch,
} from "./by-name.js";
import { listElement, type SelectionElement } from "./elements.js";

const EPOCH = /^\d+:/;

/** A file name leaves the epoch out, so it is taken from the packages that match without it. */
function elementWithEpoch(
  pool: Pool,
  name: number,
  arch: number | undefined,
  version: string,
  options: NameOptions,
): SelectionElement[] {
  const exactly = (evr: string): SelectionElement[] =>
    nameElement(pool, "name", name, { arch, op: REL_EQ, version: evr }, options);
  if (EPOCH.test(version)) return exactly(version);
  const store = storeOf(pool);
  const evrOf = (p: number): string => store.strings.text(store.solvables.evr[p]);
  const matching = nameElement(pool, "name", name, { arch }, options)
    .flatMap(({ target }) => targetIds(pool, target))
    .filter((p) => Math.abs(store.versions.compareText(evrOf(p).replace(EPOCH, ""), version, "matchRelease")) !== 1);
  const epochs = new Set(matching.map((p) => (EPOCH.exec(evrOf(p))?.[0] ?? "").replace(/^0+:/, "")));
  if (epochs.size > 1) return [listElement(pool, matching, arch ? ["arch"] : [])];
  return [...epochs].flatMap((epoch) => exactly(epoch + version));
}

function selectDebian(pool: Pool, text: string, options: NameOptions): SelectionElement[] {
  const store = storeOf(pool);
  const [, name, version, archText] = /^([^_]+)_([^_]+)(?:_([^_]+))?$/.exec(text) ?? [];
  const arch = archText === undefined ? undefined : selectableArch(store, archText);
  if (name === undefined || arch === 0) return [];
  return findPackageNames(store, name, options).flatMap((id) =>
    store.policy === "native"
      ? elementWithEpoch(pool, id, arch, version, options)
      : nameElement(pool, "name", id, { arch, op: REL_EQ, version }, scopeForName(store, name, options)),
  );
}

/** Selects by `name-version[-release][.arch]`, or for Debian `name_version[_arch]`. */
export function selectByCanonicalName(pool: Pool, text: string, given: NameOptions): SelectionElement[] {
  const store = storeOf(pool);
  if (store.dist === "deb") return selectDebian(pool, text, given);
  const lastHyphen = text.lastIndexOf("-");
  const dot = text.lastIndexOf(".");
  const arch = (dot > lastHyphen && selectableArch(store, text.slice(dot + 1))) || undefined;
  const options = scopeForArch(given, arch);
  const end = arch ? dot : text.length;
  for (const hyphen of [lastHyphen, text.lastIndexOf("-", lastHyphen - 1)]) {
    const names = hyphen > 0 && hyphen + 1 < end ? findPackageNames(store, text.slice(0, hyphen), options) : [];
    if (names.length > 0)
      return names.flatMap((name) =>
        elementWithEpoch(
          pool,
          name,
          arch,
          text.slice(hyphen + 1, end),
          scopeForName(store, text.slice(0, hyphen), options),
        ),
      );
  }
  return [];
}
