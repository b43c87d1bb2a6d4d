import type { Pool, Solvable } from "@solvkit/core";
import { Transaction } from "@solvkit/transaction";
import { type Advisory, advisoriesFor, advisoriesOf, type Fix, lackOn, NO_ADVISORIES } from "../common/advisories.js";
import type { AdvisoryFilter, Outcome } from "../manager.js";
import type { Candidates } from "./candidates.js";

/** The categories that `zypper patch` passes over. */
const OPTIONAL = /^(optional|feature|enhancement)$/i;

export function isPatch({ name }: Solvable): boolean {
  return name.startsWith("patch:");
}

/** The plan of just the packages. The patches were only the means of asking for them. */
export function withoutPatches(outcome: Outcome, multiversion: readonly Solvable[]): Outcome {
  if (!outcome.ok) return outcome;
  const steps = outcome.transaction.steps().filter((step) => !isPatch(step));
  const [install, erase] = [false, true].map((side) => steps.filter(({ isInstalled }) => isInstalled === side));
  return { ...outcome, transaction: new Transaction(outcome.transaction.pool, { install, erase, multiversion }) };
}

function isRetracted(patch: Solvable): boolean {
  return patch.lookupStr("update:status") === "retracted";
}

/**
 * Picks the patches to install. A patch conflicts with the versions that it mends, so installing it has the solver
 * update those packages, to their newest versions.
 */
export class Patches {
  private readonly pool: Pool;
  private readonly candidates: Candidates;
  private readonly locked: ReadonlyMap<Solvable, string>;
  private readonly notes: Set<string>;
  private readonly isLacking: (fix: Fix) => boolean;

  constructor(pool: Pool, candidates: Candidates, locked: ReadonlyMap<Solvable, string>, notes: Set<string>) {
    this.pool = pool;
    this.candidates = candidates;
    this.locked = locked;
    this.notes = notes;
    this.isLacking = lackOn(pool.installed?.solvables() ?? [], []);
  }

  /** As `zypper install patch:ID`. */
  named(patches: readonly Solvable[]): Solvable[] {
    const named = new Set(patches);
    const advisories = advisoriesOf(this.pool).filter((advisory) => advisory.patches.some((one) => named.has(one)));
    const needed = this.needed(advisories.map((one) => ({ ...one, patches: one.patches.filter((p) => named.has(p)) })));
    if (needed.length === 0)
      for (const { id } of advisories.slice(0, 1)) this.notes.add(`the patch ${id} is not needed`);
    return needed;
  }

  /** As `zypper patch`, which leaves out optional patches unless their ids are given. */
  filtered(filter: AdvisoryFilter, concerns: (fix: Fix) => boolean): { patches: Solvable[]; idleCves: string[] } {
    const pick = (part: Partial<AdvisoryFilter>): Solvable[] =>
      this.needed(advisoriesFor(this.pool, { ...NO_ADVISORIES, ...part }).filter(({ fixes }) => fixes.some(concerns)));
    const { security, severities, ids, cves } = filter;
    const general = this.packageManagerFirst(this.withoutOptional(pick({ security, severities })));
    const byCve = cves.map((cve) => this.withoutOptional(pick({ cves: [cve] })));
    return {
      patches: [...new Set([...general, ...byCve.flat(), ...pick({ ids })])],
      idleCves: cves.filter((_, at) => byCve[at].length === 0),
    };
  }

  private withoutOptional(patches: readonly Solvable[]): Solvable[] {
    return patches.filter((patch) => {
      const isOptional = OPTIONAL.test(patch.lookupStr("solvable:patchcategory") ?? "");
      if (isOptional) this.notes.add(`${patch.name} is optional, so it is left out; name it to install it`);
      return !isOptional;
    });
  }

  private packageManagerFirst(patches: Solvable[]): Solvable[] {
    const first = patches.filter((patch) => patch.lookupVoid("update:restart"));
    if (first.length === 0 || first.length === patches.length) return patches;
    this.notes.add("the patches of the package manager come first; ask again afterwards for the others");
    return first;
  }

  /** The newest patch of each advisory whose fixes the system lacks. */
  private needed(advisories: readonly Advisory[]): Solvable[] {
    return advisories.flatMap(({ id, patches, fixes }) => {
      const lacking = fixes.filter((fix) => this.isLacking({ ...fix, stream: undefined }));
      const patch = this.candidates.best(patches.filter((one) => !isRetracted(one)));
      if (lacking.length === 0) return [];
      if (patch === undefined) this.notes.add(`the patch ${id} is retracted, so it is left out`);
      else if (this.locked.has(patch)) this.notes.add(`the patch ${id} is locked by ${this.locked.get(patch)}`);
      else if (this.isForOtherVendor(patch, lacking))
        this.notes.add(`the patch ${id} is for another vendor's packages`);
      else return patch;
      return [];
    });
  }

  /** Whether the patch's repository has mended builds, but none from the vendor of the installed ones. */
  private isForOtherVendor(patch: Solvable, fixes: readonly Fix[]): boolean {
    const { candidates, pool } = this;
    const verdicts = fixes.flatMap(({ name, evr }) =>
      candidates
        .available(name)
        .filter((offer) => offer.repo === patch.repo && pool.compareVersions(offer.evr, evr) >= 0)
        .flatMap((offer) => candidates.installed(name).map((old) => candidates.isSameVendor(old.vendor, offer.vendor))),
    );
    return verdicts.length > 0 && !verdicts.includes(true);
  }
}
