import type { Solvable } from "@solvkit/core";
import { refusal } from "../common/outcome.js";
import type { Reason, Request, Scope, System } from "../manager.js";
import { type Build, Builds, installedTagOf } from "./builds.js";
import type { Task } from "./chooser.js";
import { type Constraint, depOf, parseConstraint, providersOf } from "./constraint.js";
import type { Names } from "./preference.js";
import { explainMissingTag } from "./refusals.js";
import type { ApkSettings } from "./settings.js";
import { entriesOf, pinTo, select } from "./specs.js";
import { World, withAllBelow } from "./world.js";

const EVERY_NAME: Names = { has: () => true };

/** A request as apk takes it: an edit of the world, and leanings for the one solve that follows. */
export class Command {
  readonly system: System;
  readonly request: Request;
  readonly builds: Builds;
  readonly world: World;
  /** False if the installed packages stand in for a world. */
  readonly hasWorld: boolean;
  readonly unknown: string[] = [];
  readonly refusals: Reason[] = [];
  readonly notes: string[] = [];
  /** The entries that the request puts into the world. */
  readonly added: Constraint[];
  /** The installed packages that it names to be removed, updated and installed again. */
  readonly removed: Set<string> = new Set();
  readonly updated: Set<string> = new Set();
  readonly reinstalled: Set<Build> = new Set();
  /** What must hold besides the world, for this command only. */
  private readonly passing: Constraint[] = [];
  private readonly excluded = new Set<Build>();
  private readonly leanings: Task["leanings"];
  private readonly latest: Names;
  private readonly named: Names;

  constructor(system: System, settings: ApkSettings, request: Request) {
    this.system = system;
    this.request = request;
    this.builds = new Builds(system);
    const tags = new Set(system.loaded.sources.map(({ tag }) => tag));
    const installed = system.pool.installed?.solvables() ?? [];
    const isAssumed = ({ name }: Solvable): boolean => name.startsWith("assumed:");
    const standIn = (solvable: Solvable): Constraint => {
      const tag = installedTagOf(solvable);
      return { name: solvable.name, tag: tags.has(tag) ? tag : undefined };
    };
    this.hasWorld = settings.world !== undefined;
    this.world = new World(settings.world ?? installed.filter((one) => !isAssumed(one)).map(standIn));
    for (const { name } of installed.filter(isAssumed)) this.passing.push({ name });

    for (const spec of request.remove) this.remove(spec);
    const available = this.namesIn(request.distUpgrade, []);
    this.world.dropChecksums((name) => available.has(name));
    this.added = request.install.flatMap((spec) => this.known(spec, entriesOf(system, spec)));
    for (const entry of this.added) this.world.put(entry);
    for (const spec of request.downgrade) this.downgrade(spec);
    for (const spec of request.reinstall) this.reinstall(spec);
    for (const spec of request.hold) this.hold(spec);
    if (request.verify !== "all") for (const spec of request.verify) this.matches(spec);
    if (request.essential) this.notes.push("no package is marked Essential");
    if (request.multiversion.length > 0)
      this.notes.push("apk installs one version of a name, so multiversion has no effect");

    // `add --upgrade` and `add --latest` reach all that lies below the name.
    const insists = request.best === true && request.pinned.length === 0;
    const updates = new Set(request.update === "all" ? [] : request.update);
    const deep = request.install.filter((spec) => insists || updates.has(spec));
    const renewed = deep.flatMap((spec) => select(system, spec).solvables());
    const below = withAllBelow(renewed, () => true);
    const update = this.namesIn(request.update, [...below]);
    const upgrade: Names = { has: (name) => update.has(name) || available.has(name) };
    this.named = new Set([...this.updated, ...renewed.map(({ name }) => name)]);
    this.latest = insists ? upgrade : new Set();

    const { entries } = this.world;
    const tagged = entries.flatMap(({ name, tag, isBan }) =>
      tag === undefined || isBan ? [] : [[name, tag] as const],
    );
    for (const entry of entries) if (entry.tag && !tags.has(entry.tag)) this.refusals.push(explainMissingTag(entry));
    // Of two preferences, the later one weighs more.
    const favoured = request.prefer.map((spec) => new Set(this.buildsFor(spec))).reverse();
    this.leanings = { upgrade, available, removed: this.removed, tags: new Map(tagged), favoured };
  }

  /** What to choose for, as the world stands now. */
  task(): Task {
    const { request, leanings, latest, excluded, named } = this;
    const addsTriggered = request.recommends !== false && request.flags.ignoreRecommended !== true;
    return { constraints: [...this.world.entries, ...this.passing], leanings, named, latest, excluded, addsTriggered };
  }

  private known<T>(spec: string, found: T[]): T[] {
    if (found.length === 0) this.unknown.push(spec);
    return found;
  }

  private matches(spec: string): Solvable[] {
    return this.known(spec, select(this.system, spec).solvables());
  }

  private buildsFor(spec: string): Build[] {
    const matches = select(this.system, spec).solvables();
    if (matches.length === 0) this.notes.push(`"${spec}" matches no package, so it has no effect`);
    return matches.map((solvable) => this.builds.of(solvable));
  }

  /** The installed packages that have or provide the names of these. */
  private installedAs(matches: readonly Solvable[]): Build[] {
    const names = [...new Set(matches.map(({ name }) => name))];
    return names.flatMap((name) => this.builds.holding(name).filter(({ isInstalled }) => isInstalled));
  }

  private namesIn(scope: Scope, more: readonly Solvable[]): Names {
    if (scope === "all") return EVERY_NAME;
    const names = new Set(more.map(({ name }) => name));
    for (const spec of scope) {
      const matches = this.matches(spec);
      const installed = this.installedAs(matches);
      if (matches.length > 0 && installed.length === 0 && !this.request.install.includes(spec))
        this.notes.push(`${spec} is not installed, so it is left out`);
      for (const { name } of installed) {
        names.add(name);
        this.updated.add(name);
      }
    }
    return names;
  }

  /** `del` drops an entry, be it a ban or a name that no package has any more. */
  private remove(spec: string): void {
    const { world, system } = this;
    const written = parseConstraint(spec);
    const isEntry = written !== undefined && world.entryOf(written.name) !== undefined;
    const matches = isEntry ? providersOf(depOf(system.pool, written)) : this.matches(spec);
    const installed = matches.filter(({ isInstalled, name }) => isInstalled && (!isEntry || name === written.name));
    if (isEntry) world.drop(written.name);
    else if (matches.length > 0 && installed.length === 0)
      this.notes.push(`${spec} is not installed, so it is not removed`);
    for (const { name } of installed) this.removed.add(name);
    const cleans = this.request.cleanDeps && !this.hasWorld;
    for (const { name } of cleans ? withAllBelow(installed, (one) => one.isInstalled) : installed) world.drop(name);
  }

  /** For each installed package of a SPEC, the builds on offer whose order against it passes the test, newest first. */
  private replacements(spec: string, verb: string, fits: (order: number) => boolean): [Build, Build[]][] {
    const matches = this.matches(spec);
    const installed = this.installedAs(matches);
    const offers = matches.filter(({ isInstalled }) => !isInstalled).sort((a, b) => b.compareVersion(a));
    const found = installed.flatMap((old): [Build, Build[]][] => {
      const fitting = offers.filter((one) => one.name === old.name && fits(one.compareVersion(old.solvable)));
      return fitting.length > 0 ? [[old, fitting.map((one) => this.builds.of(one))]] : [];
    });
    if (matches.length > 0 && found.length === 0) {
      const cause = installed.length === 0 ? "it is not installed" : "no repository has a version for that";
      this.refusals.push(refusal(`Cannot ${verb} ${spec}, because ${cause}.`));
    }
    return found;
  }

  /** Only a version in the world keeps the next upgrade from undoing it. */
  private downgrade(spec: string): void {
    for (const [{ name }, [older]] of this.replacements(spec, "downgrade", (order) => order < 0)) {
      this.world.put({ ...pinTo(older.solvable), tag: parseConstraint(spec)?.tag ?? this.world.entryOf(name)?.tag });
    }
  }

  /** `fix`: the same build if a repository has it, or else another of that version. */
  private reinstall(spec: string): void {
    for (const [old, offers] of this.replacements(spec, "reinstall", (order) => order === 0)) {
      this.passing.push(pinTo(old.solvable));
      if (offers.includes(old)) this.reinstalled.add(old);
      else this.excluded.add(old);
    }
  }

  private hold(spec: string): void {
    for (const build of this.buildsFor(spec)) {
      if (build.isInstalled) this.passing.push({ name: build.name });
      const others = build.isInstalled ? this.builds.holding(build.name) : [build];
      for (const other of others) if (!other.isInstalled) this.excluded.add(other);
    }
  }
}
