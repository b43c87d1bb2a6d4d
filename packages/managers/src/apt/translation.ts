import type { Job } from "@solvkit/core";
import { RECOMMENDS, SUGGESTS } from "@solvkit/core/internal";
import type { Cause, Explanation } from "@solvkit/solver";
import type { Guide } from "@solvkit/solver/internal";
import { withNotes } from "../common/outcome.js";
import { essentialNames } from "../common/translator.js";
import type { Outcome, Request, Solve, Solved, Translation } from "../manager.js";
import type { Aims } from "./aims.js";
import { neededBy } from "./autoremove.js";
import { Bars, type Latitude } from "./bars.js";
import { Lead } from "./lead.js";
import { OptionJobs } from "./option-jobs.js";
import { erasedIn, tidied } from "./tidy.js";
import { Upgrades } from "./upgrades.js";
import type { Apt, Wishes } from "./wishes.js";

/** Each reason for keeping a package back takes a solve of its own. */
const MOST_REASONS = 20;

/** One request to apt. */
export class AptTranslation implements Translation {
  /** Which versions may come is for the bars to say. */
  readonly flags = { allowDowngrade: true, allowVendorChange: true };
  readonly wanted: readonly Job[];
  readonly unknown: readonly string[];
  readonly notes: readonly string[];
  private readonly apt: Apt;
  private readonly request: Request;
  private readonly wishes: Wishes;
  private readonly bars: Bars;
  private readonly jobs: readonly Job[];
  private readonly upgrades: Upgrades;
  private readonly held = new Set<number>();
  private readonly mended: ReadonlySet<number> | "all";

  constructor(apt: Apt, request: Request, wishes: Wishes) {
    const { packages, settings, system } = apt;
    const { pool } = system;
    this.apt = apt;
    this.request = request;
    this.wishes = wishes;
    this.bars = new Bars(apt, wishes, request);
    const options = new OptionJobs(apt, request, wishes);
    this.mended = settings.fixBroken || request.verify === "all" ? "all" : new Set(options.verified);
    const isNamed = (p: number): boolean => wishes.named.has(packages.keyOf(p));
    const holds = settings.ignoreHold
      ? []
      : packages.store.installedIds().filter((p) => packages.isHeld(p) && !isNamed(p));
    for (const p of [...holds, ...options.held]) this.held.add(p);
    this.upgrades = new Upgrades(apt, wishes);
    for (const [key, bar] of this.upgradesAll ? this.upgrades.waiting() : []) this.bars.waiting.set(key, bar);
    this.bars.barsNew = request.update === "all" && !settings.upgradeAllowsNew && wishes.named.size === 0;
    const named = [...wishes.named.values()];
    this.wanted = wishes.wanted;
    this.jobs = [
      ...options.jobs,
      ...holds.map((p) => pool.job("lock", { solvable: pool.solvable(p) })),
      ...named,
      ...wishes.choices,
      ...wishes.bans,
      ...(this.mended === "all" ? [pool.job("verify", "all")] : []),
      ...(request.distUpgrade === "all" ? this.missingEssentials() : []),
    ];
    this.unknown = wishes.unknown;
    this.notes = [...wishes.notes];
  }

  conclude(solve: Solve): Outcome {
    if (this.wishes.refusals.length > 0) return { ok: false, problems: this.wishes.refusals };
    let latitude: Latitude = "candidates";
    let outcome = this.keepingInstalled(solve, latitude);
    // Where apt has a plan that erases something, an older version is no way round asking for leave.
    if (
      !outcome.ok &&
      this.request.best !== true &&
      !solve(
        this.jobs,
        {},
        this.guide(latitude, () => true, false),
      ).ok
    ) {
      latitude = "fallbacks";
      outcome = this.keepingInstalled(solve, latitude);
    }
    while (outcome.ok && this.barSpoilers(outcome)) outcome = this.keepingInstalled(solve, latitude);
    if (!outcome.ok) return outcome;
    const keptBack = this.keptBack(outcome, solve);
    // The solver is to describe the answer, and not the last of those trials.
    if (keptBack.length > 0) this.keepingInstalled(solve, latitude);
    return withNotes(tidied(this.apt, this.request, this.wishes, this.held, outcome), [
      ...this.remarks(outcome),
      ...keptBack,
    ]);
  }

  private get weakLists(): number[] {
    const { flags, recommends } = this.request;
    const { settings } = this.apt;
    const skipsRecommends = flags.ignoreRecommended ?? !(recommends ?? settings.recommends);
    return [...(skipsRecommends ? [] : [RECOMMENDS]), ...(settings.suggests ? [SUGGESTS] : [])];
  }

  private get isPlainUpdate(): boolean {
    return this.request.update === "all" && this.request.distUpgrade !== "all";
  }

  private get upgradesAll(): boolean {
    return this.request.update === "all" || this.request.distUpgrade === "all";
  }

  /** A full upgrade installs the Essential packages that the system lacks. */
  private missingEssentials(): Job[] {
    const { packages, settings } = this.apt;
    const { pool, store } = packages;
    return [...new Set([...essentialNames(pool), ...settings.essentialNames])].flatMap((name) => {
      const versions = packages.named(store.strings.find(name));
      const own = versions.find((p) => packages.isNative(p)) ?? versions[0];
      const p =
        own === undefined ||
        versions.some(
          (q) =>
            store.isInstalled(q) &&
            (packages.isNative(q) || (packages.isEssential(q) && !packages.multiArchIs(q, "same"))),
        )
          ? undefined
          : this.wishes.candidateOf(own);
      return p === undefined
        ? []
        : pool.job("install", { solvable: pool.solvable(p) }, { weak: true, notByUser: true });
    });
  }

  private guide(latitude: Latitude, mayGo: (installed: number) => boolean, upgradesAll = this.upgradesAll): Guide {
    const { packages, settings } = this.apt;
    const { bars, mended } = this;
    const { weakLists } = this;
    const aims: Aims = {
      weakLists,
      upgrades: upgradesAll ? this.upgrades.all : new Map(),
      candidateOf: (old) => this.wishes.candidateOf(old),
      isNamed: (p) => this.wishes.named.has(packages.keyOf(p)),
      neededBy: (present, roots) => neededBy(this.apt, present, roots),
      ousted: new Set(),
      followersOf: (p) => this.upgrades.followersOf(p),
      isBarred: (p) => bars.lasting(p, "candidates") !== undefined || this.held.has(packages.installed(p) ?? 0),
      isFree: (old) => mayGo(old) && settings.mayRemove && (settings.mayRemoveVital || !packages.isVital(old)),
      isCautious: this.isPlainUpdate,
      choices: new Set(this.wishes.choices),
      isToBeMended: (old) => mended === "all" || mended.has(old),
      isLastResort: (p) =>
        !packages.store.isInstalled(p) && (packages.isCopy(p) || (latitude === "fallbacks" && !bars.isCandidate(p))),
      fixByInstall: settings.fixByInstall,
    };
    return {
      breadth: settings.suggests ? "suggests" : weakLists.length > 0 ? "recommends" : "requires",
      barOf: (p) => bars.of(p, latitude),
      isFree: aims.isFree,
      lead: (course) => new Lead(packages, aims, course).run(),
    };
  }

  /** apt's plan, if it erases only what it has leave to; otherwise one that keeps the others, or the reason for none. */
  private keepingInstalled(solve: Solve, latitude: Latitude): Outcome {
    const { packages } = this.apt;
    const { request, jobs } = this;
    const hasLeave = request.flags.allowUninstall ?? (request.allowErasing || request.distUpgrade === "all");
    const { isPlainUpdate } = this;
    let free = new Set(isPlainUpdate && this.wishes.named.size === 0 ? [] : packages.store.installedIds());
    const attempt = (upgradesAll = this.upgradesAll): Outcome =>
      solve(
        jobs,
        {},
        this.guide(latitude, (old) => free.has(old), upgradesAll),
      );
    // An update itself erases nothing, so what may go is found without it.
    let isPreliminary = isPlainUpdate && free.size > 0;
    let outcome = isPreliminary ? attempt(false) : attempt();
    while (outcome.ok) {
      const coming = outcome.transaction.newSolvables().map(({ id }) => id);
      const erased = erasedIn(this.apt, outcome).filter((old) => free.has(old));
      const mayGo = (old: number): boolean =>
        hasLeave || this.wishes.named.has(packages.keyOf(old)) || coming.some((p) => packages.replaces(p, old));
      if (!isPreliminary && erased.every(mayGo)) break;
      free = new Set(erased.filter(mayGo));
      isPreliminary = false;
      outcome = attempt();
    }
    return outcome;
  }

  /** Whether there is more that an update has to keep back. */
  private barSpoilers({ transaction }: Solved): boolean {
    if (!this.isPlainUpdate || this.wishes.named.size > 0) return false;
    const { waiting } = this.bars;
    const before = waiting.size;
    const present = new Set<number>(transaction.installedResult().map(({ id }) => id));
    const coming = transaction.newSolvables().map(({ id }) => id);
    for (const [key, bar] of this.upgrades.spoilers(coming, present, this.weakLists)) waiting.set(key, bar);
    return waiting.size > before;
  }

  private remarks(outcome: Solved): string[] {
    const { packages } = this.apt;
    const strays = outcome.transaction.newSolvables().filter(({ id }) => !this.bars.isCandidate(id));
    const vital = erasedIn(this.apt, outcome).filter((old) => packages.isVital(old));
    return [
      ...strays.map(({ id, evr }) => {
        const candidate = this.wishes.candidateOf(id);
        return `${packages.label(id)} ${evr} is taken although apt's candidate is ${candidate ? packages.version(candidate) : "none"}, which allows no plan`;
      }),
      ...vital.map((old) => `${packages.label(old)} is essential or protected, and the system may not work without it`),
    ];
  }

  /** A note for each package that an upgrade of everything leaves as it is. */
  private keptBack({ transaction }: Solved, solve: Solve): string[] {
    const { packages } = this.apt;
    const { pool } = packages;
    const kept = this.upgradesAll ? transaction.keptSolvables().filter(({ id }) => this.upgrades.all.has(id)) : [];
    let trials = 0;
    const reasonFor = (old: number, p: number): string => {
      const bar = this.bars.waiting.get(packages.keyOf(p));
      if (this.held.has(old)) return "it is on hold";
      if (bar !== undefined) return `${packages.version(p)} ${bar.reason}`;
      const demand = pool.job("install", { solvable: pool.solvable(p) });
      const trial =
        trials++ < MOST_REASONS
          ? solve(
              [...this.jobs, demand],
              {},
              this.guide("candidates", () => false, false),
            )
          : undefined;
      if (trial === undefined || trial.ok)
        return `${packages.version(p)} does not fit the other packages; why-not tells more`;
      return faultOf(trial.problems[0].explanation());
    };
    return kept.map(
      ({ id }) => `${packages.label(id)} is kept back: ${reasonFor(id, this.upgrades.all.get(id) ?? id)}`,
    );
  }
}

/** The last line of an explanation that names a fault. */
function faultOf({ summary, causes }: Explanation): string {
  const faults = (lines: readonly Cause[]): Cause[] =>
    lines.flatMap((line) => [
      ...(["missing", "conflict", "policy"].includes(line.kind) ? [line] : []),
      ...faults(line.causes),
    ]);
  return faults(causes).at(-1)?.text ?? summary;
}
