import type { AttributeKey } from "../attributes/keys.js";
import { solvableOwner } from "../attributes/lookup.js";
import { SYSTEM_SOLVABLE } from "../columns/solvable-table.js";
import { REL_FILECONFLICT, REL_NAMESPACE } from "../deps/operators.js";
import { parseTypedDep } from "../deps/parse-typed.js";
import { checkDistribution, checkPolicy } from "../dialects/table.js";
import { invalidArgument } from "../errors.js";
import { archPolicyOf } from "../store/arch-policy.js";
import { dropObsoleted, keepBestArch, keepHighestPriority, keepNewest } from "../store/best.js";
import { sortByMention } from "../store/installed-first.js";
import { NO_PROVIDERS } from "../store/provides-index.js";
import { type Distribution, mergeFlags, type Policy, type PoolFlags } from "../store/settings.js";
import { Store } from "../store/store.js";
import { VendorClasses } from "../store/vendor-policy.js";
import type { VersionMode } from "../version/evr.js";
import { compileTextMatch, Dataiterator, type SearchOptions, type TextMatch } from "./dataiterator.js";
import { Dep, depIdIn } from "./dep.js";
import { INSPECT, idIn, STORES } from "./handles.js";
import { Job, type JobAction, type JobOptions } from "./job.js";
import { type JobTargetInit, toJobTarget } from "./job-target.js";
import { Repo } from "./repo.js";
import type { Repodata } from "./repodata.js";
import { type SelectByDepOptions, selectByDep } from "./selection/by-dependency.js";
import { type SelectOptions, select } from "./selection/select.js";
import { Selection } from "./selection/selection.js";
import { Solvable } from "./solvable.js";

/** How a pool starts out. */
export interface PoolOptions {
  /** Default `rpm`. */
  readonly dist?: Distribution;
  /** The machine's architecture. Without one, packages of every architecture are accepted. */
  readonly arch?: string;
  /** Default `native`. Readers follow it too, so it cannot change later. */
  readonly policy?: Policy;
  readonly flags?: Partial<PoolFlags>;
}

/** A repository's settings. */
export interface RepoOptions {
  readonly priority?: number;
  readonly subpriority?: number;
}

/** Who provides a namespace dependency: some packages, the system (`true`), or nobody (`false`). */
export type NamespaceProviders = boolean | readonly Solvable[];

/** Gets the two parts of `namespace:language(de)`. */
export type NamespaceCallback = (namespace: string, argument: Dep) => NamespaceProviders;

/** Two packages that own one path with different content. The digests only need to differ. */
export interface FileConflict {
  readonly path: string;
  readonly solvable: Solvable;
  readonly digest: string;
  readonly other: Solvable;
  readonly otherDigest: string;
}

/** All repositories, packages and dependencies of one system. Indexes are built when needed and after each change. */
export class Pool {
  /** Jobs that precede those of every solve, such as locks and multiversion packages. */
  jobs: readonly Job[] = [];

  /** Called once when a stub's data is needed. It adds the data to `stub.repo`, with a reader or the setters. */
  loadCallback: ((stub: Repodata) => void) | undefined;
  readonly #store = new Store();
  readonly #repos: (Repo | undefined)[] = [];
  readonly #solvables = new Map<number, Solvable>();
  readonly #deps = new Map<number, Dep>();
  #namespaceCallback: NamespaceCallback | undefined;
  #vendorCheck: ((from: Solvable, to: Solvable) => boolean) | undefined;

  constructor(options: PoolOptions = {}) {
    const store = this.#store;
    const { dist = "rpm", policy = "native", flags = {}, arch } = options;
    STORES.set(this, store);
    const archPolicy = arch === undefined ? undefined : archPolicyOf(arch);
    store.configure(
      checkDistribution(dist),
      checkPolicy(policy),
      mergeFlags("pool flag", store.flags, flags),
      archPolicy,
    );
    store.hooks.namespace = (name, argument) =>
      this.#providerIds(this.namespaceCallback?.(this.depById(name).name, this.depById(argument)) ?? false);
    store.hooks.load = (record, stub) => {
      const repo = this.repo(record.id);
      if (repo) this.loadCallback?.(repo.repodataOf(stub));
    };
    store.hooks.canLoad = () => this.loadCallback !== undefined;
  }

  get policy(): Policy {
    return this.#store.policy;
  }

  get dist(): Distribution {
    return this.#store.dist;
  }

  set dist(dist: Distribution) {
    this.#store.configure(checkDistribution(dist), this.policy, this.flags, this.archPolicy);
  }

  /** The best architecture. Setting it selects its built-in policy: `x86_64` also accepts `i686`. */
  get arch(): string | undefined {
    const { archs, strings } = this.#store;
    return archs.primary === 0 ? undefined : strings.text(archs.primary);
  }

  set arch(arch: string | undefined) {
    this.archPolicy = arch === undefined ? undefined : archPolicyOf(arch);
  }

  /**
   * The accepted architectures, best first: `:` starts a new family, `>` a worse and `=` an equal member of the same
   * one. For Debian with foreign architectures, write `amd64:i386`.
   */
  get archPolicy(): string | undefined {
    return this.#store.archs.text;
  }

  set archPolicy(policy: string | undefined) {
    this.#store.configure(this.dist, this.policy, this.flags, policy);
  }

  get flags(): Readonly<PoolFlags> {
    return this.#store.flags;
  }

  /** Changes the given flags and leaves the others. */
  setFlags(flags: Partial<PoolFlags>): void {
    this.#store.setFlags(mergeFlags("pool flag", this.flags, flags));
  }

  /** Groups of vendors between which packages may move, each a list of globs; a leading `!` excludes. */
  get vendorClasses(): readonly (readonly string[])[] {
    return this.#store.vendors.classes;
  }

  set vendorClasses(classes: readonly (readonly string[])[]) {
    this.#store.vendors = new VendorClasses(classes);
    this.#store.revision++;
  }

  /** Decides instead of the vendor classes. It returns true if `from` may be replaced by `to` of another vendor. */
  get vendorCheck(): ((from: Solvable, to: Solvable) => boolean) | undefined {
    return this.#vendorCheck;
  }

  set vendorCheck(check: ((from: Solvable, to: Solvable) => boolean) | undefined) {
    this.#vendorCheck = check;
    this.#store.revision++;
    this.#store.hooks.vendorCheck = check && ((from, to) => check(this.solvable(from), this.solvable(to)));
  }

  /** Answers dependencies such as `namespace:language(de)`, once each; see {@link Pool.flushNamespaceProviders}. */
  get namespaceCallback(): NamespaceCallback | undefined {
    return this.#namespaceCallback;
  }

  set namespaceCallback(callback: NamespaceCallback | undefined) {
    this.#namespaceCallback = callback;
    this.#namespacesChanged();
  }

  /** The languages that `lookupTranslated()` tries, best first. */
  get languages(): readonly string[] {
    return this.#store.languages;
  }

  set languages(languages: readonly string[]) {
    this.#store.languages = [...languages];
  }

  /** The repository of the installed packages. */
  get installed(): Repo | undefined {
    return this.repo(this.#store.installed);
  }

  set installed(repo: Repo | undefined) {
    this.#store.installed = repo ? idIn(this, repo) : -1;
    this.#store.packagesChanged();
  }

  /** In the order they were added. */
  get repos(): Repo[] {
    return this.#store.repos.flatMap((record) => (record && this.repo(record.id)) ?? []);
  }

  addRepo(name: string, options: RepoOptions = {}): Repo {
    const record = this.#store.addRepo(name);
    record.priority = options.priority ?? 0;
    record.subpriority = options.subpriority ?? 0;
    const repo = new Repo(this, record);
    this.#repos[record.id] = repo;
    return repo;
  }

  /** Removes a repository with all its solvables. */
  removeRepo(repo: Repo): void {
    const id = idIn(this, repo);
    repo.clear();
    if (this.#store.installed === id) this.installed = undefined;
    this.#store.repos[id] = this.#repos[id] = undefined;
  }

  /** The repository with this number. */
  repo(id: number): Repo | undefined {
    const record = this.#store.repos[id];
    if (record) this.#repos[id] ??= new Repo(this, record);
    return this.#repos[id];
  }

  /** The solvable with this number. */
  solvable(id: number): Solvable {
    let solvable = this.#solvables.get(id);
    if (solvable) return solvable;
    if (!Number.isInteger(id) || id < 1 || id >= this.#store.solvables.count)
      throw invalidArgument(`There is no solvable ${id}`);
    solvable = new Solvable(this, id);
    this.#solvables.set(id, solvable);
    return solvable;
  }

  /** All solvables, in load order. */
  solvables(): Solvable[] {
    return this.#store.solvableIds().map((p) => this.solvable(p));
  }

  /** The plain string `name`, taken literally. */
  dep(name: string): Dep {
    return this.depById(this.#store.strings.intern(name));
  }

  /** As {@link dep}, but undefined if the pool has never seen the string. */
  findDep(name: string): Dep | undefined {
    const id = this.#store.strings.find(name);
    return id === 0 ? undefined : this.depById(id);
  }

  /** Reads `a`, `a >= 1`, rpm's `(a or b)`, and in their pools Debian's `a (>= 1) | b:any` and apk's `a~1.2`. */
  parseDep(text: string): Dep {
    return this.depById(parseTypedDep(this.#store, text));
  }

  /** The dependency with this id. */
  depById(id: number): Dep {
    let dep = this.#deps.get(id);
    if (dep) return dep;
    const { strings, rels } = this.#store;
    if (!Number.isInteger(id) || id >= strings.count || -id >= rels.count)
      throw invalidArgument(`There is no dependency ${id}`);
    dep = new Dep(this, id);
    this.#deps.set(id, dep);
    return dep;
  }

  /** Compares two versions in this pool's order. */
  compareVersions(a: string, b: string, options: { readonly mode?: VersionMode } = {}): number {
    return this.#store.versions.compareText(a, b, options.mode ?? "compare");
  }

  /** Whether packages of this architecture are accepted. */
  isKnownArch(arch: string): boolean {
    return arch !== "" && this.#store.archs.accepts(this.#store.strings.intern(arch));
  }

  /** The installed and installable packages that provide `dep`, in load order. */
  whatProvides(dep: Dep | string): Solvable[] {
    return this.#store.index.list(depIdIn(this, dep)).map((p) => this.solvable(p));
  }

  /** The provided names that match. */
  providedNames(match: TextMatch = {}): string[] {
    const { strings, index } = this.#store;
    const test = compileTextMatch(match);
    const provided = [...index.nameOffsets.keys()].filter((id) => Math.abs(index.nameOffsets[id]) > NO_PROVIDERS);
    return sortByMention(this.#store, provided)
      .map((id) => strings.text(id))
      .filter(test);
  }

  /** The best of the given packages by priority, architecture, version and obsoletes, sorted by name. */
  bestSolvables(solvables: readonly Solvable[]): Solvable[] {
    const store = this.#store;
    const ids = keepBestArch(
      store,
      keepHighestPriority(
        store,
        solvables.map((solvable) => idIn(this, solvable)),
      ),
    );
    return dropObsoleted(store, keepNewest(store, ids)).map((p) => this.solvable(p));
  }

  /** Selects by what people type: `curl`, `bash >= 5`, `glibc.i686`, `python3-*`, `/usr/bin/env`, `bash-5.1-2.x86_64`. */
  select(text: string, options: SelectOptions = {}): Selection {
    return select(this, text, options);
  }

  /** Selects the packages with an entry in the list `key` that matches text or a dependency, or that a solvable provides. */
  selectByDep(key: AttributeKey, wanted: string | Dep | Solvable, options: SelectByDepOptions = {}): Selection {
    return selectByDep(this, key, wanted, options);
  }

  /** A selection of exactly this target, or an empty one. */
  selection(target?: JobTargetInit, { set = [] }: Pick<JobOptions, "set"> = {}): Selection {
    return new Selection(this, target === undefined ? [] : [{ target: toJobTarget(this, target), set }]);
  }

  /** `pool.job("install", { name: "curl" })`, `pool.job("update", "all")`. */
  job(action: JobAction, target: JobTargetInit, options: JobOptions = {}): Job {
    return new Job(this, action, target, options);
  }

  /** Searches the attributes of all solvables. */
  search(options: SearchOptions = {}): Dataiterator {
    const store = this.#store;
    return new Dataiterator(this, () => store.solvableIds().map((p) => solvableOwner(store, p)), options);
  }

  /** Fixes the providers of `namespace(argument)`, in place of the callback's answer. */
  setNamespaceProviders(namespace: string, argument: Dep | string, providers: NamespaceProviders = true): void {
    this.#store.namespaceProviders.set(this.dep(namespace).rel("namespace", argument).id, this.#providerIds(providers));
    this.#namespacesChanged();
  }

  /** Forgets the callback's answers, and those set by hand: all of them, or those of one namespace or dependency. */
  flushNamespaceProviders(namespace?: string, argument?: Dep | string): void {
    const { namespaceProviders, rels } = this.#store;
    const name = namespace === undefined ? undefined : this.dep(namespace);
    const exact = argument === undefined ? undefined : name?.rel("namespace", argument).id;
    for (const dep of namespaceProviders.keys()) {
      const matches =
        exact === undefined ? !name || (rels.is(dep, REL_NAMESPACE) && rels.left(dep) === name.id) : dep === exact;
      if (matches) namespaceProviders.delete(dep);
    }
    this.#namespacesChanged();
  }

  /** Records file conflicts that were found after download, so that the next solve avoids them. */
  addFileConflicts(conflicts: readonly FileConflict[]): void {
    const { rels, strings } = this.#store;
    for (const { path, solvable, digest, other, otherDigest } of conflicts) {
      const [own, foreign] = [digest, otherDigest].map((text) =>
        rels.intern(strings.intern(path), REL_FILECONFLICT, strings.intern(text)),
      );
      solvable.addDep("solvable:provides", this.depById(own), "marked");
      other.addDep("solvable:provides", this.depById(foreign), "marked");
      solvable.addDep("solvable:conflicts", this.depById(foreign));
    }
  }

  /** @internal */
  [INSPECT](): string {
    return `Pool(${this.dist}, ${this.repos.join(", ")})`;
  }

  #namespacesChanged(): void {
    this.#store.builtIndex?.forgetRelations();
    this.#store.revision++;
  }

  #providerIds(providers: NamespaceProviders): number[] {
    if (typeof providers === "boolean") return providers ? [SYSTEM_SOLVABLE] : [];
    return providers.map((solvable) => idIn(this, solvable));
  }
}
