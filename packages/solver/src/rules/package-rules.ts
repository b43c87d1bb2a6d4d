import {
  CONFLICTS,
  findLink,
  knownId,
  lookupIds,
  matchName,
  mayHaveIds,
  NAMESPACE_OTHERPROVIDERS,
  OBSOLETES,
  obsoleteReaches,
  PREREQ_MARKER,
  RECOMMENDS,
  REL_NAMESPACE,
  REQUIRES,
  SYSTEM_SOLVABLE,
  sameNameReaches,
} from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { conflictVictims, providersFor } from "../deps/multi-arch.js";
import { isRich, mergeClauses, toCnf } from "../deps/rich.js";
import { poolFacts } from "../pool-facts.js";
import type { JobDigest } from "../request/request.js";
import type { Origin } from "./rule-kinds.js";
import type { VersionGroups } from "./version-groups.js";

const KEY_IGNORED_PREREQS = knownId("solvable:prereq_ignoreinst");
const KEY_CONSTRAINS = knownId("solvable:constrains");
const NONE = [] as const;

/** Takes the rules of one package `p`, each with its origin and the dependency behind it. */
export interface RuleSink {
  /** ¬p ∨ p₁ ∨ … ∨ pₙ over the provider list at `offset`. With no provider this is the assertion ¬p. */
  requirement(origin: Origin, p: number, dep: number, offset: number): void;
  /** ¬p ∨ ¬other. */
  exclusion(origin: Origin, p: number, dep: number, other: number): void;
  /** Any other clause, sorted. */
  clause(origin: Origin, p: number, dep: number, literals: readonly number[]): void;
}

/** Turns a package's dependencies into rules. Breakage that an installed package has already is tolerated. */
export class PackageRules {
  private readonly context: SolveContext;
  private readonly request: JobDigest;
  private readonly sink: RuleSink;
  private readonly groups: VersionGroups | undefined;
  private readonly linked: ReadonlySet<number>;
  private readonly hasConstraints: boolean;

  constructor(context: SolveContext, request: JobDigest, sink: RuleSink, groups?: VersionGroups) {
    this.context = context;
    this.request = request;
    this.sink = sink;
    this.groups = groups;
    this.linked = poolFacts(context.store).linked;
    this.hasConstraints = mayHaveIds(context.store, KEY_CONSTRAINS);
  }

  add(p: number): void {
    const { store, flags } = this.context;
    const { solvables } = store;
    const installed = store.isInstalled(p);
    const tolerant = installed && !this.request.verified.has(p);
    const isSource = store.isSource(p);
    if (!tolerant && (isSource ? store.isDisabled(p) : !store.isInstallable(p))) {
      this.sink.clause("pkgNotInstallable", p, 0, [-p]);
    }
    if (this.linked.size > 0 && this.linked.has(p)) this.addLink(p);
    this.addRequires(p, tolerant);
    if (flags.strongRecommends)
      for (const dep of solvables.depList(p, RECOMMENDS))
        this.addNeed("pkgRecommends", p, dep, tolerant && isRich(store, dep));
    if (this.hasConstraints) this.addConstraints(p);
    if (isSource) return;
    if (solvables.depStart(p, CONFLICTS) !== 0)
      for (const dep of solvables.depList(p, CONFLICTS)) this.addConflict(p, dep, tolerant);
    for (const { rival, name } of this.context.native?.rivalsOf?.(this.context, p) ?? NONE) {
      if (!tolerant || !store.isInstalled(rival)) this.sink.exclusion("pkgConflicts", p, name, rival);
    }
    if (installed && store.flags.noInstalledObsoletes) return;
    if (solvables.depStart(p, OBSOLETES) !== 0) this.addObsoletes(p, tolerant);
    if (!tolerant) this.addSameName(p);
  }

  private addLink(p: number): void {
    const { store, index } = this.context;
    const link = findLink(store, p);
    if (link === undefined) return;
    if (link.real.length > 0) this.sink.requirement("pkgRequires", p, link.realDep, index.internList(link.real));
    if (link.pseudo.length === 0) return;
    for (const real of link.real)
      this.sink.requirement("pkgRequires", real, link.pseudoDep, index.internList(link.pseudo));
  }

  private addRequires(p: number, tolerant: boolean): void {
    const { store } = this.context;
    const deps = store.solvables.deps.items;
    let ignored: number[] | undefined;
    for (let at = store.solvables.depStart(p, REQUIRES); deps[at] !== 0; at++) {
      const dep = deps[at];
      if (dep === PREREQ_MARKER) ignored = store.isInstalled(p) ? lookupIds(store, p, KEY_IGNORED_PREREQS) : undefined;
      else if (!ignored?.includes(dep)) this.addNeed("pkgRequires", p, dep, tolerant);
    }
  }

  /** A package needs at least one provider of each requirement, unless it or the system is one. */
  private addNeed(origin: Origin, p: number, dep: number, tolerant: boolean): void {
    const { context } = this;
    const { store, index } = context;
    if (dep < 0 && isRich(store, dep)) {
      this.addRich(origin, p, dep, tolerant);
      return;
    }
    const offset = providersFor(context.store, p, dep);
    const providers = index.data.items;
    let worksToday = !tolerant;
    for (let at = offset; providers[at] !== 0; at++) {
      if (providers[at] === p || providers[at] === SYSTEM_SOLVABLE) return;
      worksToday ||= store.isInstalled(providers[at]);
    }
    if (!worksToday) return;
    if (providers[offset] !== 0) this.sink.requirement(origin, p, dep, offset);
    else if (origin === "pkgRequires") this.sink.requirement("pkgNothingProvidesDep", p, dep, offset);
  }

  /** One rule for each clause of a requirement's normal form, or of a conflict's negation. */
  private addRich(origin: Origin, p: number, dep: number, tolerant: boolean): void {
    const { store } = this.context;
    const byName = origin === "pkgRequires" && this.context.hasPrefix(p, "ptf-");
    for (const clause of toCnf(store, dep, origin === "pkgConflicts", byName)) {
      if (tolerant && !clause.some((literal) => literal > 0 === store.isInstalled(Math.abs(literal)))) continue;
      if (origin === "pkgRecommends" && !clause.some((literal) => literal > 0)) continue;
      const isSelfConflict = origin === "pkgConflicts" && clause.length === 1 && clause[0] === -p;
      if (isSelfConflict && !store.flags.forbidSelfConflicts) continue;
      const literals = mergeClauses([-p], clause);
      if (literals === undefined) continue;
      if (clause.length === 0 && origin === "pkgRequires") this.sink.clause("pkgNothingProvidesDep", p, dep, literals);
      else if (clause.length === 0) this.sink.exclusion(origin, p, dep, SYSTEM_SOLVABLE);
      else if (clause.length === 1 && clause[0] < 0 && !isSelfConflict && literals.length === 2)
        this.sink.exclusion(origin, p, dep, -clause[0]);
      else this.sink.clause(isSelfConflict ? "pkgSelfConflict" : origin, p, dep, literals);
    }
  }

  private addConstraints(p: number): void {
    const { store, index } = this.context;
    for (const dep of lookupIds(store, p, KEY_CONSTRAINS)) {
      const matching = new Set(index.list(dep));
      for (const other of dep < 0 ? index.list(store.rels.left(dep)) : []) {
        if (other !== p && !matching.has(other)) this.sink.exclusion("pkgConstrains", p, dep, other);
      }
    }
  }

  private addConflict(p: number, dep: number, tolerant: boolean): void {
    const { store } = this.context;
    if (isRich(store, dep)) {
      this.addRich("pkgConflicts", p, dep, tolerant);
      return;
    }
    const isPatch = this.context.hasPrefix(p, "patch:");
    for (const other of conflictVictims(this.context.store, p, dep)) {
      if ((isPatch && !matchName(store, other, dep)) || (tolerant && store.isInstalled(other))) continue;
      if (other === p) {
        const sparesOwner = store.rels.is(dep, REL_NAMESPACE) && store.rels.left(dep) === NAMESPACE_OTHERPROVIDERS;
        if (store.flags.forbidSelfConflicts && !sparesOwner) this.sink.clause("pkgSelfConflict", p, dep, [-p]);
      } else if (isPatch && dep < 0 && this.request.multiversion.has(other)) this.addPatchConflict(p, dep, other);
      else this.sink.exclusion("pkgConflicts", p, dep, other);
    }
  }

  /** An old kernel may stay beside a patch, as long as a fixed one is there too: ¬patch ∨ ¬old ∨ fixed₁ ∨ … */
  private addPatchConflict(patch: number, dep: number, old: number): void {
    const { store } = this.context;
    const { arch } = store.solvables;
    const isFixed = (q: number): boolean =>
      arch[q] === arch[old] && this.request.multiversion.has(q) && !matchName(store, q, dep);
    const fixed = this.context.namesakes(old).filter(isFixed);
    if (fixed.length === 0) this.sink.exclusion("pkgConflicts", patch, dep, old);
    else this.sink.clause("pkgConflicts", patch, dep, mergeClauses([-patch, -old], fixed) ?? []);
  }

  private addObsoletes(p: number, tolerant: boolean): void {
    const { store, index, flags } = this.context;
    if (this.request.multiversion.has(p) && !flags.keepExplicitObsoletes) return;
    const origin = store.isInstalled(p) ? "pkgInstalledObsoletes" : "pkgObsoletes";
    for (const dep of store.solvables.depList(p, OBSOLETES)) {
      for (const other of this.groups?.rivals(p, dep) ?? index.list(dep)) {
        if (other === p || (tolerant && store.isInstalled(other)) || !obsoleteReaches(store, p, dep, other)) continue;
        this.sink.exclusion(origin, p, dep, other);
      }
    }
  }

  private addSameName(p: number): void {
    const { store, index } = this.context;
    const { name, evr, arch } = store.solvables;
    const { multiversion } = this.request;
    const offset = index.offset(name[p]);
    if (index.data.items[offset] === p && index.data.items[offset + 1] === 0) return;
    for (const other of this.groups?.rivals(p, name[p]) ?? index.list(name[p])) {
      // The clash of an installed and a new package is found from the new one's side.
      if (other === p || (store.isInstalled(p) && !store.isInstalled(other))) continue;
      const sameName = name[other] === name[p];
      const isSameBuild = sameName && evr[other] === evr[p] && arch[other] === arch[p];
      // So is that of a multiversion and an ordinary new one from the ordinary one's.
      if (
        !isSameBuild &&
        multiversion.has(p) &&
        (multiversion.has(other) || store.isInstalled(p) || !store.isInstalled(other))
      )
        continue;
      // Debian's builds for several architectures can be installed together, but only in one version.
      const outOfStep = sameName && index.multiArch !== undefined && evr[other] !== evr[p];
      if (!outOfStep && !sameNameReaches(store, p, other)) continue;
      if (sameName) this.sink.exclusion("pkgSameName", p, 0, other);
      else this.sink.exclusion("pkgImplicitObsoletes", p, name[p], other);
    }
  }
}
