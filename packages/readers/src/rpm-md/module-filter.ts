import { type Pool, type Repo, SolvkitError } from "@solvkit/core";
import { PROVIDES, recordOf, type Store, storeOf } from "@solvkit/core/internal";
import { quote } from "../common/read-error.js";
import { dropZeroEpoch } from "../common/rpm-rules.js";
import { type ModuleBuild, modulesOf } from "./module-data.js";
import { isActive, mergeDefaults, PLATFORM, StreamChooser, type Streams } from "./module-streams.js";

/** Which module streams are on. */
export interface ModuleOptions {
  /** Streams to use in place of the defaults, each as `name:stream`. */
  readonly enable?: readonly string[];
  /** The names of modules to have no stream of. */
  readonly disable?: readonly string[];
  /** The system's platform, such as `el9`. By default, builds for every platform count. */
  readonly platform?: string;
  /** Repositories whose packages are never hidden, as with dnf's `module_hotfixes`. */
  readonly hotfixes?: readonly Repo[];
}

/** What `applyModules()` did. */
export interface ModuleState {
  /** The streams that are on, as `name:stream`, sorted. */
  readonly active: readonly string[];
  /** The number of packages that are hidden. */
  readonly hidden: number;
}

/** The packages of some builds, as ids. */
class Artifacts {
  private readonly store: Store;
  private readonly packages = new Set<string>();
  private readonly binaryNames = new Set<number>();
  private readonly sourceNames = new Set<number>();

  constructor(store: Store, builds: readonly ModuleBuild[], leftModule: ReadonlySet<string> = new Set()) {
    const { strings } = store;
    this.store = store;
    for (const artifact of new Set(builds.flatMap((build) => build.artifacts))) {
      const pieces = artifact.split("-");
      const name = pieces.slice(0, -2).join("-");
      const rest = pieces.slice(-2).join("-");
      const dot = rest.lastIndexOf(".");
      const arch = rest.slice(dot + 1);
      const nameId = strings.intern(name);
      this.packages.add(`${nameId} ${strings.find(dropZeroEpoch(rest.slice(0, dot)))} ${strings.find(arch)}`);
      if (!leftModule.has(name)) (arch === "src" || arch === "nosrc" ? this.sourceNames : this.binaryNames).add(nameId);
    }
  }

  has(p: number): boolean {
    const { name, evr, arch } = this.store.solvables;
    return this.packages.has(`${name[p]} ${evr[p]} ${arch[p]}`);
  }

  /** Whether the package has or provides the name of one of these. */
  rivals(p: number): boolean {
    const { solvables, rels } = this.store;
    const name = solvables.name[p];
    if (this.binaryNames.has(name) || (this.store.isSource(p) && this.sourceNames.has(name))) return true;
    const deps = solvables.deps.items;
    for (let at = solvables.depStart(p, PROVIDES); deps[at] !== 0; at++) {
      if (this.binaryNames.has(rels.nameOf(deps[at]))) return true;
    }
    return false;
  }
}

function chooseStreams(builds: readonly ModuleBuild[], defaults: Streams, options: ModuleOptions): Streams {
  const { enable = [], disable = [], platform } = options;
  const all = new StreamChooser(builds, defaults);
  for (const name of disable) all.checkKnown(name);
  const needs = enable.map((spec) => {
    const [name, stream = defaults.get(name) ?? ""] = spec.split(":");
    all.checkKnown(name, stream);
    return [name, [stream]] as const;
  });
  const chooser = new StreamChooser(
    builds.filter((build) => !disable.includes(build.name)),
    defaults,
  );
  const enabled = chooser.extend(new Map(platform === undefined ? [] : [[PLATFORM, platform]]), needs);
  if (enabled === undefined) {
    const message = `The module streams ${enable.map(quote).join(", ")} conflict or need a module that is not available`;
    throw new SolvkitError("MODULE_CONFLICT", message);
  }
  // A default that does not fit with what is on already is left off.
  return [...defaults].reduce((on, [name, stream]) => chooser.extend(on, [[name, [stream]]]) ?? on, enabled);
}

/** The names that the newest build of an active stream says are ordinary packages again. */
function demodularized(active: readonly ModuleBuild[]): Set<string> {
  const newestLast = active.toSorted((a, b) => Number(a.version) - Number(b.version));
  return new Set([...new Map(newestLast.map((build) => [build.name, build.demodularized])).values()].flat());
}

/**
 * Hides packages as dnf does, by the modules of all enabled repositories: those of streams that are off, and those that
 * have or provide the name of a package in a stream that is on. Installed packages stay. It sets `disabled` either way
 * on every package that any stream concerns, so it can be called again; disable other packages afterwards.
 */
export function applyModules(pool: Pool, options: ModuleOptions = {}): ModuleState {
  const store = storeOf(pool);
  const repos = pool.repos.filter((repo) => !repo.disabled);
  const data = repos.filter((repo) => repo !== pool.installed).map(modulesOf);
  const builds = data.flatMap((modules) => modules.builds);
  const streams = chooseStreams(builds, mergeDefaults(data.flatMap((modules) => modules.defaults)), options);
  if (builds.length === 0) return { active: [], hidden: 0 };
  const activeBuilds = builds.filter((build) => isActive(build, streams));
  const modular = new Artifacts(store, builds);
  const active = new Artifacts(store, activeBuilds, demodularized(activeBuilds));
  let hidden = 0;
  for (const repo of repos) {
    const isExempt = repo === pool.installed || options.hotfixes?.includes(repo) === true;
    for (const p of store.solvableIds(recordOf(repo))) {
      if (!modular.rivals(p)) continue;
      const hide = !isExempt && !active.has(p) && (modular.has(p) || active.rivals(p));
      store.solvables.disabled[p] = Number(hide);
      if (hide) hidden++;
    }
  }
  store.settingsChanged();
  return { active: [...new Set(activeBuilds.map(({ name, stream }) => `${name}:${stream}`))].sort(), hidden };
}
