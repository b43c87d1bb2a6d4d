import type { Job, JobTargetInit, Pool } from "@solvkit/core";
import { groupBy, RECOMMENDS } from "@solvkit/core/internal";
import { alternativesOf } from "@solvkit/solver/internal";
import { refusal } from "../common/outcome.js";
import { selectCommon } from "../common/select.js";
import type { Reason, System } from "../manager.js";
import type { Candidates } from "./candidates.js";
import type { Packages } from "./packages.js";
import type { AptSettings } from "./settings.js";
import type { Named, Specs } from "./specs.js";

/** A planner's lasting knowledge, for one target release. */
export interface Apt {
  readonly system: System;
  readonly settings: AptSettings;
  readonly packages: Packages;
  readonly candidates: Candidates;
  readonly specs: Specs;
}

/** What the SPECs of one request ask for, package by package. To install a package overrides to remove it. */
export class Wishes {
  readonly unknown: string[] = [];
  readonly notes: Set<string> = new Set();
  readonly refusals: Reason[] = [];
  /** By package: the version that is to be its candidate in this request. */
  readonly chosen: Map<number, number> = new Map();
  /** By package: the job that names it. */
  readonly named: Map<number, Job> = new Map();
  /** The jobs that any of several packages can meet, in the order of their preference. */
  readonly choices: Job[] = [];
  /** The jobs that keep versions out, and erase them if they are there. */
  readonly bans: Job[] = [];
  private readonly apt: Apt;
  private readonly pool: Pool;

  constructor(apt: Apt) {
    this.apt = apt;
    this.pool = apt.system.pool;
  }

  /** The install jobs. */
  get wanted(): Job[] {
    return [...[...this.named.values()].filter(({ action }) => action === "install"), ...this.choices];
  }

  /** The candidate, unless the request has chosen another version. */
  candidateOf(p: number): number | undefined {
    return (
      (this.chosen.size > 0 ? this.chosen.get(this.apt.packages.keyOf(p)) : undefined) ?? this.apt.candidates.of(p)
    );
  }

  /** A final `+` or `-` turns a SPEC into an install or a removal, unless it belongs to the name. */
  add(verb: "install" | "remove" | "upgrade" | "reinstall" | "downgrade", spec: string): void {
    const { specs } = this.apt;
    const hasMark = /.[+-]$/.test(spec) && !specs.find(spec) && specs.providersOf(spec).length === 0;
    const text = hasMark ? spec.slice(0, -1) : spec;
    if (hasMark ? spec.endsWith("-") : verb === "remove") this.remove(text);
    else if (verb === "downgrade" && !hasMark) this.downgrade(text);
    else this.install(text, verb);
  }

  /** Asks for a version. If its package is not installed and it is only the candidate, another version may stand in. */
  want(p: number, isExact: boolean): void {
    const { pool } = this;
    const { packages } = this.apt;
    const key = packages.keyOf(p);
    const old = packages.installed(p);
    if (isExact && p !== old) this.chosen.set(key, p);
    const target = isExact || old !== undefined ? { solvable: pool.solvable(p) } : this.targetOf(p);
    this.named.set(key, pool.job("install", target));
  }

  /** Erases the package of a version, and keeps it out. */
  drop(p: number): void {
    const { packages } = this.apt;
    if (this.named.has(packages.keyOf(p))) return;
    this.named.set(packages.keyOf(p), this.pool.job("erase", this.targetOf(p)));
  }

  /** All versions of a package, by name where that is unambiguous, since explanations read better so. */
  private targetOf(p: number): JobTargetInit {
    const { packages } = this.apt;
    const { pool } = this;
    const versions = packages.versions(p);
    const name = pool.dep(packages.name(p));
    if (versions.length === packages.named(name.id).length) return { name };
    const { arch } = pool.solvable(p);
    const oneOf = versions.map((q) => pool.solvable(q));
    return oneOf.every((other) => other.arch === arch) ? { name: name.rel("arch", arch) } : { oneOf };
  }

  private install(spec: string, verb: string): void {
    const { specs, packages, settings } = this.apt;
    const found = specs.find(spec) ?? this.soleProvider(spec) ?? this.inOtherSyntax(spec);
    for (const versions of found?.packages ?? []) {
      const old = packages.installed(versions[0]);
      const label = packages.label(versions[0]);
      // A bare name takes back an earlier choice of a version.
      if (!found?.isExact && this.named.has(packages.keyOf(versions[0])))
        this.chosen.delete(packages.keyOf(versions[0]));
      const best = found?.isExact ? versions[0] : this.candidateOf(versions[0]);
      const p = old !== undefined && (best === undefined || !settings.upgradesNamed) ? old : best;
      if (old === undefined && (verb === "upgrade" || settings.onlyUpgrade)) {
        if (!found?.isPattern) this.notes.add(`${label} is not installed, so it is left out`);
      } else if (p === undefined) {
        if (!found?.isPattern) this.refuseBanned(versions[0]);
      } else {
        const isCurrent = old !== undefined && packages.isSameVersion(p, old) && !this.isFile(p);
        if (isCurrent && (verb === "reinstall" || settings.reinstall)) this.reinstall(old);
        else this.want(isCurrent ? old : p, found?.isExact === true);
        if (found?.release !== undefined) this.followRelease(p, found.release);
      }
    }
  }

  /** apt has no such verb. This takes the newest version below the installed one that the SPEC allows. */
  private downgrade(spec: string): void {
    const { specs, packages } = this.apt;
    for (const versions of (specs.find(spec) ?? this.inOtherSyntax(spec))?.packages ?? []) {
      const old = packages.installed(versions[0]);
      const older = versions.find((p) => old !== undefined && packages.compare(p, old) < 0);
      const cause = old === undefined ? "it is not installed" : "no repository has a version for that";
      if (older === undefined)
        this.refusals.push(refusal(`Cannot downgrade ${packages.label(versions[0])}, because ${cause}.`));
      else this.want(older, true);
    }
  }

  private isFile(p: number): boolean {
    return [...this.apt.system.packageFiles.values()].some(({ id }) => id === p);
  }

  private reinstall(old: number): void {
    const { packages } = this.apt;
    const copy = packages.versions(old).find((p) => p !== old && packages.isSameVersion(p, old));
    if (copy === undefined)
      this.notes.add(`${packages.label(old)} cannot be reinstalled, because no source has its version`);
    this.want(copy ?? old, true);
  }

  private refuseBanned(p: number): void {
    const { packages, candidates } = this.apt;
    const label = packages.label(p);
    const { reason } = candidates.priorityOf(p);
    const ways = [`Ask for ${label}=${packages.version(p)}.`, "Change that pin."];
    this.refusals.push(refusal(`Cannot install ${label}, because ${reason} leaves it without a candidate.`, ways));
  }

  /** A virtual name stands for its provider if it has only one. Of several, the user has to choose. */
  private soleProvider(spec: string): Named | undefined {
    const { specs, packages } = this.apt;
    const all = specs.providersOf(spec);
    const isExact = spec.includes("/");
    const offered = all.filter((p) => isExact || packages.isSameVersion(p, this.candidateOf(p) ?? 0));
    const byName = [...groupBy(offered, (p) => packages.name(p)).values()];
    if (byName.length === 1) {
      const [p] = byName[0].toSorted(
        (a, b) => Number(packages.isNative(b)) - Number(packages.isNative(a)) || packages.compare(b, a),
      );
      return { packages: [[p]], isExact, release: undefined, isPattern: false };
    }
    if (all.length === 0) return undefined;
    const ways = (
      byName.length > 0
        ? byName.map(([p]) => packages.label(p))
        : all.map((p) => `${packages.label(p)}=${packages.version(p)}`)
    ).sort();
    const cause = byName.length > 0 ? "several packages provide it" : "no candidate provides it";
    this.refusals.push(
      refusal(
        `Cannot tell what to install for ${spec}, because ${cause}.`,
        ways.map((way) => `Ask for ${way}.`),
      ),
    );
    return { packages: [], isExact, release: undefined, isPattern: false };
  }

  /** A package file, a comparison, a file name or alternatives. Each takes a candidate if one fits. */
  private inOtherSyntax(spec: string): Named | undefined {
    const { system, packages } = this.apt;
    const selection = selectCommon(system, spec);
    if (selection.isEmpty) this.unknown.push(spec);
    const found = selection.jobs("install").flatMap((job) => {
      const all = job.solvables().map(({ id }) => id);
      const names = groupBy(all, (p) => packages.name(p));
      if (names.size > 1) this.choices.push(job);
      if (names.size !== 1) return [];
      const own = all.some((p) => packages.isNative(p)) ? all.filter((p) => packages.isNative(p)) : all;
      const candidate = own.find((p) => this.candidateOf(p) === p);
      return [candidate === undefined ? own.sort((a, b) => packages.compare(b, a)) : [candidate]];
    });
    return { packages: found, isExact: true, release: undefined, isPattern: false };
  }

  /** What a version from another release needs, and the candidates cannot give, comes from that release too. */
  private followRelease(start: number, release: string): void {
    const { packages, specs } = this.apt;
    const open = [start];
    for (const p of open) {
      for (const dep of [...packages.hardDeps(p), ...packages.store.solvables.depList(p, RECOMMENDS)]) {
        const providers = packages.providers(p, dep);
        if (providers.some((q) => packages.store.isInstalled(q) || packages.isSameVersion(q, this.candidateOf(q) ?? 0)))
          continue;
        const inOrder = alternativesOf(packages.store, dep).flatMap((one) =>
          packages.providers(p, one).sort((a, b) => packages.compare(b, a)),
        );
        const better = inOrder.find((q) => !this.chosen.has(packages.keyOf(q)) && specs.isOfRelease(q, release));
        if (better === undefined) continue;
        this.chosen.set(packages.keyOf(better), better);
        this.notes.add(
          `${packages.label(better)} ${packages.version(better)} is taken from ${release} too, for ${packages.label(p)}`,
        );
        open.push(better);
      }
    }
  }

  private remove(spec: string): void {
    const { specs, packages, system } = this.apt;
    const found = specs.find(spec);
    const other = found || specs.providersOf(spec).length > 0 ? undefined : selectCommon(system, spec);
    if (other?.isEmpty) this.unknown.push(spec);
    const matches =
      found?.packages.map(([p]) => p) ??
      other?.solvables().flatMap(({ id, isInstalled }) => (isInstalled ? id : [])) ??
      [];
    for (const p of matches) this.drop(p);
    if (other?.isEmpty || matches.some((p) => packages.installed(p) !== undefined)) return;
    const namesakes = matches.flatMap((p) => packages.named(packages.store.solvables.name[p]));
    const meant = (found ? namesakes : specs.providersOf(spec)).filter((p) => packages.store.isInstalled(p));
    const hint = meant.length > 0 ? `; did you mean ${meant.map((p) => packages.label(p)).join(" or ")}?` : "";
    this.notes.add(`${spec} is not installed, so it is not removed${hint}`);
  }
}
