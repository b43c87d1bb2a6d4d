import { FILE_MARKER, knownId, lookupNum, PROVIDES, type Store } from "@solvkit/core/internal";
import type { NativeChoice } from "./native-choice.js";

const KEY_PROVIDER_PRIORITY = knownId("solvable:providerpriority");

/** The version in which the package provides the name, or 0 if it gives none. */
function providedVersion({ rels, solvables }: Store, p: number, name: number): number {
  const entry = solvables.depList(p, PROVIDES).find((dep) => dep < 0 && rels.left(dep) === name);
  return entry === undefined ? 0 : rels.right(entry);
}

/** apk. */
export const alpine: NativeChoice = {
  /** The highest provided version, then the highest provider priority. */
  compareProviders({ store }, name, a, b) {
    const versionA = providedVersion(store, a, name);
    const versionB = providedVersion(store, b, name);
    const byVersion =
      versionA !== 0 && versionB !== 0
        ? store.compareEvr(versionB, versionA)
        : Math.sign(versionB) - Math.sign(versionA);
    return (
      byVersion || lookupNum(store, b, KEY_PROVIDER_PRIORITY) - lookupNum(store, a, KEY_PROVIDER_PRIORITY) || a - b
    );
  },

  /** A name has one version on a system, so two packages can share it only if neither gives it a version. */
  rivalsOf({ store, index }, p) {
    const { rels, solvables } = store;
    return solvables.depList(p, PROVIDES).flatMap((dep) => {
      const name = rels.nameOf(dep);
      const others = dep === FILE_MARKER ? [] : index.list(name).filter((q) => solvables.name[q] !== solvables.name[p]);
      return others.filter((q) => dep < 0 || providedVersion(store, q, name) !== 0).map((rival) => ({ rival, name }));
    });
  },
};
