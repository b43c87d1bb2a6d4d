import { REL_EQ } from "../../deps/operators.js";
import { storeOf } from "../handles.js";
import { targetIds } from "../job-target.js";
import type { Pool } from "../pool.js";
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

/** Selects by a package's full name, such as `name-version-release.arch`. The first reading with a known name counts. */
export function selectByCanonicalName(pool: Pool, text: string, given: NameOptions): SelectionElement[] {
  const store = storeOf(pool);
  const { dialect } = store;
  for (const reading of dialect.readCanonical(text, (arch) => selectableArch(store, arch) !== 0)) {
    const { version } = reading;
    const arch = reading.arch === undefined ? undefined : selectableArch(store, reading.arch);
    const options = scopeForArch(given, arch);
    const names = findPackageNames(store, reading.name, options);
    if (names.length === 0) continue;
    const scope = scopeForName(store, reading.name, options);
    return names.flatMap((name) =>
      dialect.canonicalOmitsEpoch
        ? elementWithEpoch(pool, name, arch, version, scope)
        : nameElement(pool, "name", name, { arch, op: REL_EQ, version }, scope),
    );
  }
  return [];
}
