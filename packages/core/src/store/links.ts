import { knownId } from "../attributes/known-ids.js";
import { lookupNum } from "../attributes/lookup.js";
import { PROVIDES, REQUIRES } from "../columns/solvable-table.js";
import { REL_EQ } from "../deps/operators.js";
import type { Store } from "./store.js";

const KEY_BUILDTIME = knownId("solvable:buildtime");

/** How a pattern, product or application is tied to the real packages of its repository that it stands for. */
export interface PackageLink {
  /** The pseudo package needs one of `real`, by way of `realDep`. */
  readonly real: readonly number[];
  readonly realDep: number;
  /** Each of `real` needs one of `pseudo`, by way of `pseudoDep`. */
  readonly pseudo: readonly number[];
  readonly pseudoDep: number;
}

function neighbours(store: Store, p: number, dep: number): number[] {
  const { repo } = store.solvables;
  return store.index.list(dep).filter((q) => repo[q] === repo[p]);
}

/** The name of the package that a pattern was made from, or 0. */
export function autopatternName(store: Store, p: number): number {
  const { rels } = store;
  const marker = store.strings.find("autopattern()");
  const entry = store.solvables.depList(p, PROVIDES).find((dep) => rels.is(dep, REL_EQ) && rels.left(dep) === marker);
  return entry === undefined ? 0 : rels.right(entry);
}

function patternLink(store: Store, p: number): PackageLink | undefined {
  const { name, evr, vendor } = store.solvables;
  const realName = autopatternName(store, p);
  if (realName === 0) return undefined;
  const isTwin = (q: number): boolean => evr[q] === evr[p] && vendor[q] === vendor[p];
  const pseudoDep = store.rels.intern(store.strings.intern("autopattern()"), REL_EQ, realName);
  return {
    real: neighbours(store, p, realName).filter((q) => name[q] === realName && isTwin(q)),
    realDep: realName,
    pseudo: neighbours(store, p, pseudoDep).filter(isTwin),
    pseudoDep,
  };
}

function productLink(store: Store, p: number): PackageLink {
  const { strings, rels, solvables } = store;
  const { name, evr, arch } = solvables;
  const provided = strings.intern(`product(${strings.text(name[p]).slice("product:".length)})`);
  const required = solvables.depList(p, REQUIRES).find((dep) => rels.is(dep, REL_EQ) && rels.left(dep) === provided);
  const realDep = required ?? rels.intern(provided, REL_EQ, evr[p]);
  const pseudoDep = rels.intern(name[p], REL_EQ, evr[p]);
  const built = lookupNum(store, p, KEY_BUILDTIME);
  const narrow = (candidates: number[]): number[] => {
    const sameArch = candidates.filter((q) => arch[q] === arch[p]);
    const sameBuild = sameArch.filter((q) => lookupNum(store, q, KEY_BUILDTIME) === built);
    return built !== 0 && sameBuild.length > 0 ? sameBuild : sameArch;
  };
  const pseudo = narrow(neighbours(store, p, pseudoDep).filter((q) => name[q] === name[p]));
  return { real: narrow(neighbours(store, p, realDep)), realDep, pseudo, pseudoDep };
}

function applicationLink(store: Store, p: number): PackageLink | undefined {
  const { strings, solvables } = store;
  const required = solvables.depList(p, REQUIRES).filter((dep) => dep > 0);
  const appdata = required.find((dep) => strings.startsWith(dep, "appdata("));
  const packageName = required.findLast((dep) => dep !== appdata);
  const realDep = appdata ?? packageName;
  if (realDep === undefined) return undefined;
  const expected =
    appdata === undefined ? `application-appdata(${strings.text(realDep)})` : `application-${strings.text(appdata)}`;
  const pseudoDep = strings.find(expected);
  if (!solvables.depList(p, PROVIDES).includes(pseudoDep)) return undefined;
  const real = neighbours(store, p, realDep).filter(
    (q) => packageName === undefined || solvables.name[q] === packageName,
  );
  return { real, realDep, pseudo: neighbours(store, p, pseudoDep), pseudoDep };
}

/** The link of a pseudo package; undefined for any other. */
export function findLink(store: Store, p: number): PackageLink | undefined {
  const { strings } = store;
  const name = store.solvables.name[p];
  if (strings.startsWith(name, "pattern:")) return patternLink(store, p);
  if (strings.startsWith(name, "product:")) return productLink(store, p);
  return strings.startsWith(name, "application:") ? applicationLink(store, p) : undefined;
}
