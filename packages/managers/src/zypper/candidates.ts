import type { Pool, Solvable } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";
import { providersOf } from "../common/install-only.js";
import { namesakesOf } from "../common/selections.js";
import type { Settings } from "./settings.js";
import { type SameVendor, vendorEquivalence } from "./vendors.js";

/** The marks of packages that come only when they are named exactly: retracted ones, and temporary fixes. */
export const SHUNNED: readonly string[] = ["retracted-patch-package()", "ptf()"];

/** Whether one may replace the other without a change of architecture. */
function isSameArch(one: Solvable, other: Solvable): boolean {
  return one.arch === other.arch || one.arch === "noarch" || other.arch === "noarch";
}

/** The packages that are installed beside their other versions. */
export function multiversionPackages(pool: Pool, entries: readonly string[]): Solvable[] {
  return entries.flatMap((entry) =>
    entry.startsWith("provides:")
      ? providersOf(pool, [entry.slice("provides:".length)])
      : providersOf(pool, [entry]).filter(({ name }) => name === entry),
  );
}

/** Which build of a name zypper means. It settles that before it solves, and never falls back on another. */
export class Candidates {
  readonly isSameVendor: SameVendor;
  private readonly pool: Pool;
  private readonly allowsVendorChange: boolean;
  private readonly shunned: ReadonlySet<Solvable>;
  private readonly multiversion: ReadonlySet<Solvable>;

  constructor(pool: Pool, settings: Settings, allowsVendorChange: boolean) {
    this.pool = pool;
    this.isSameVendor = vendorEquivalence(settings.vendorGroups);
    this.allowsVendorChange = allowsVendorChange;
    this.shunned = new Set(providersOf(pool, SHUNNED));
    this.multiversion = new Set(multiversionPackages(pool, settings.multiversion));
  }

  /** By priority, then architecture, then version. */
  best(solvables: readonly Solvable[]): Solvable | undefined {
    return this.ranked(solvables)[0];
  }

  /** The installed packages of a name, the newest first. */
  installed(name: string): Solvable[] {
    return namesakesOf(this.pool, name)
      .filter(({ isInstalled }) => isInstalled)
      .sort((a, b) => this.archRank(a) - this.archRank(b) || b.compareVersion(a));
  }

  available(name: string): Solvable[] {
    return this.ranked(namesakesOf(this.pool, name).filter(({ isInstalled }) => !isInstalled));
  }

  mayReplace(old: Solvable, other: Solvable): boolean {
    return this.allowsVendorChange || this.isSameVendor(old.vendor, other.vendor);
  }

  /** The best build of the installed vendor and architecture, if it is newer. */
  updateOf(old: Solvable): Solvable | undefined {
    const offers = this.available(old.name);
    const fitting = offers.find((offer) => isSameArch(old, offer) && this.mayReplace(old, offer));
    const candidate = fitting ?? offers.find((offer) => isSameArch(old, offer)) ?? offers[0];
    if (candidate === undefined || this.shunned.has(candidate)) return undefined;
    if (this.multiversion.has(candidate)) {
      return this.installed(old.name).some((one) => one.isIdentical(candidate)) ? undefined : candidate;
    }
    return fitting && fitting.compareVersion(old) > 0 ? fitting : undefined;
  }

  private archRank({ id }: Solvable): number {
    const store = storeOf(this.pool);
    return store.archs.score(store.solvables.arch[id]);
  }

  private ranked(solvables: readonly Solvable[]): Solvable[] {
    const time = (solvable: Solvable): number => solvable.lookupNum("solvable:buildtime") ?? 0;
    return [...solvables].sort(
      (a, b) =>
        Number(this.shunned.has(a)) - Number(this.shunned.has(b)) ||
        (b.repo?.priority ?? 0) - (a.repo?.priority ?? 0) ||
        (isSameArch(a, b) ? 0 : this.archRank(a) - this.archRank(b)) ||
        b.compareVersion(a) ||
        time(b) - time(a) ||
        Number(a.isInstalled) - Number(b.isInstalled) ||
        (b.repo?.subpriority ?? 0) - (a.repo?.subpriority ?? 0) ||
        a.id - b.id,
    );
  }
}
