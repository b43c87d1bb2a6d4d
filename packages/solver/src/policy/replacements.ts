import { OBSOLETES, obsoletedBy, sameNameReaches } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { obsoletersOf } from "../deps/obsoleters.js";
import type { JobDigest } from "../request/request.js";

/** A kind of replacement that the flags may forbid. */
export type IllegalChange = "downgrade" | "archChange" | "vendorChange" | "nameChange";

/** Which packages may take the place of installed ones. */
export class Replacements {
  private readonly context: SolveContext;
  private readonly request: JobDigest;
  private readonly widest = new Map<number, readonly number[]>();

  constructor(context: SolveContext, request: JobDigest) {
    this.context = context;
    this.request = request;
  }

  /** What the flags hold against replacing `installed` with `other`. */
  illegalChanges(installed: number, other: number): IllegalChange[] {
    const { store, flags } = this.context;
    const { name, evr, arch } = store.solvables;
    const dup = this.request.distUpgrade.involved.has(installed);
    const sameName = name[installed] === name[other];
    const changes: IllegalChange[] = [];
    if (
      !(dup ? flags.dupAllowDowngrade : flags.allowDowngrade) &&
      sameName &&
      store.compareEvr(evr[installed], evr[other]) > 0
    ) {
      changes.push("downgrade");
    }
    if (
      !(dup ? flags.dupAllowArchChange : flags.allowArchChange) &&
      !store.archs.allowsChange(arch[installed], arch[other])
    ) {
      changes.push("archChange");
    }
    if (!(dup ? flags.dupAllowVendorChange : flags.allowVendorChange) && !store.allowsVendorChange(installed, other)) {
      changes.push("vendorChange");
    }
    if (!(dup ? flags.dupAllowNameChange : flags.allowNameChange) && !sameName) changes.push("nameChange");
    return changes;
  }

  /** Every package that could replace the installed one, whatever the flags allow. */
  candidates(installed: number): readonly number[] {
    const candidates = this.widest.get(installed) ?? this.findCandidates(installed);
    this.widest.set(installed, candidates);
    return candidates;
  }

  legalCandidates(installed: number): number[] {
    return this.candidates(installed).filter((p) => this.illegalChanges(installed, p).length === 0);
  }

  /** The installed packages that installing `p` would push out. */
  displacedBy(p: number): number[] {
    const { store, index, flags } = this.context;
    const { name, evr, arch } = store.solvables;
    const isMultiversion = this.request.multiversion.has(p);
    const staysBeside = (q: number): boolean =>
      isMultiversion && (name[q] !== name[p] || evr[q] !== evr[p] || arch[q] !== arch[p]);
    const byName = index
      .list(name[p])
      .filter((q) => store.isInstalled(q) && !staysBeside(q) && sameNameReaches(store, p, q));
    const byObsoletes = isMultiversion && !flags.keepExplicitObsoletes ? [] : obsoletedBy(store, p);
    return [...byName, ...byObsoletes.filter((q) => store.isInstalled(q))];
  }

  /** The installed packages that each of the candidates would push out. */
  displacedByAll(candidates: readonly number[]): number[] {
    const { flags } = this.context;
    let shared: number[] | undefined;
    for (const p of candidates) {
      if (this.request.multiversion.has(p) && !flags.keepExplicitObsoletes) return [];
      const displaced = this.displacedBy(p);
      shared = shared?.filter((q) => displaced.includes(q)) ?? displaced;
      if (shared.length === 0) break;
    }
    return [...new Set(shared)];
  }

  /** The first installed package that `p` would replace by name or else by obsoletes, or 0. */
  firstReplaced(p: number, accept: (installed: number) => boolean = () => true): number {
    const { store, index } = this.context;
    const counts = (q: number): boolean => store.isInstalled(q) && accept(q);
    const byName = index.list(store.solvables.name[p]).find((q) => counts(q) && sameNameReaches(store, p, q));
    return byName ?? obsoletedBy(store, p).find(counts) ?? 0;
  }

  private findCandidates(installed: number): number[] {
    const { context } = this;
    const { store, index, flags } = context;
    const { name } = store.solvables;
    const fitsColor = (p: number): boolean => !store.flags.implicitObsoleteUsesColors || store.sameColor(installed, p);
    const takesProviders = !flags.noUpdateProvide || flags.needUpdateProvide;
    const obsoletesIt = (p: number): boolean =>
      store.solvables.depStart(p, OBSOLETES) !== 0 && obsoletedBy(store, p).includes(installed);
    const providers = index.list(name[installed]).filter((p) => {
      if (p === installed || !fitsColor(p) || (store.isDisabled(p) && !store.isInstalled(p))) return false;
      return name[p] === name[installed]
        ? !index.multiArch?.isMixed || index.multiArch.archOf(p) === index.multiArch.archOf(installed)
        : takesProviders && obsoletesIt(p);
    });
    if (flags.needUpdateProvide || providers.some((p) => name[p] !== name[installed])) return providers;
    return [...providers, ...obsoletersOf(context, installed).filter(fitsColor)];
  }
}
