import { existsSync } from "node:fs";
import type { Pool, Solvable } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";
import { printable } from "@solvkit/errors/internal";
import { Logger } from "@solvkit/logger";
import type { ManagerName } from "@solvkit/managers";
import {
  isPackageFile,
  type OwnOption,
  type Planner,
  partOf,
  RootFiles,
  type System,
  splitTag,
} from "@solvkit/managers/internal";
import type { LoadedPool, Part } from "@solvkit/repos";
import { loadManaged } from "./managed-load.js";
import type { CatalogOptions } from "./options.js";

/** Where `--verbose` and an application's logger hear from the facade. */
export const log: Logger = new Logger("solvkit");

/** A loaded pool, with what is known about how it came to be. */
export interface Session {
  readonly pool: Pool;
  readonly loaded: LoadedPool;
  readonly options: CatalogOptions;
  /** The system that the installed packages were read from, if they were. */
  readonly root: string | undefined;
  readonly manager: ManagerName;
  readonly takes: readonly OwnOption[];
  readonly system: System;
  readonly planner: Planner;
  /** The installed stand-ins for `assumeProvided`. */
  readonly assumed: readonly Solvable[];
}

function unique<T>(items: readonly (T | undefined)[]): T[] {
  return [...new Set(items)].filter((item) => item !== undefined);
}

function assume(pool: Pool, text: string): Solvable {
  const dep = pool.parseDep(text);
  pool.installed ??= pool.addRepo("@System");
  const standIn = pool.installed.addSolvable({ name: `assumed:${text.replace(/\s/g, "")}`, provides: [dep] });
  if (storeOf(pool).dialect.hasQualifiedAlternatives) {
    standIn.addDep("solvable:provides", dep.name);
    pool.installed.addRepodata().setId(standIn, "solvable:multiarch", pool.dep("allowed"));
  }
  return standIn;
}

function exclude(session: Session, specs: readonly string[]): void {
  // All are selected first, because each change makes the pool index itself again.
  const excluded = specs.flatMap((spec) => {
    const solvables = session.planner.select(spec, { by: ["name", "canonical"] }).solvables();
    if (solvables.length === 0) session.options.onWarning?.(`"${spec}" matches no package, so it excludes nothing`);
    return solvables;
  });
  for (const solvable of excluded) if (!solvable.isInstalled) solvable.disabled = true;
}

/** The root to read: with neither repositories nor a root, this machine's. */
export function rootOf({ root, repos, allowMissingRoot }: CatalogOptions): string | undefined {
  if (repos === undefined) return root ?? "/";
  return root !== undefined && allowMissingRoot && !existsSync(root) ? undefined : root;
}

/** Loads the sources, and applies the options that change the pool. `settingsRoot` gives the manager's settings alone. */
export async function openSession(options: CatalogOptions, settingsRoot?: string): Promise<Session> {
  const { specs } = options;
  const neededParts: (Part | undefined)[] = specs?.map(partOf) ?? ["groups", "patches"];
  const paths = unique([...(options.packageFiles ?? []), ...(specs ?? []).filter(isPackageFile)]);
  const started = Date.now();
  const files = new RootFiles(settingsRoot ?? rootOf(options));
  const sources = {
    ...options,
    root: rootOf(options),
    packageFiles: paths,
    parts: unique([...(options.parts ?? []), ...neededParts]),
    tags: unique([...(options.tags ?? []), ...(specs ?? []).map((spec) => splitTag(spec)?.tag)]),
  };
  const [loaded, { name, manager, settings }] = await loadManaged(sources, files);
  const { pool } = loaded;
  log.info(() => {
    const repos = pool.repos.map((repo) => `${repo} (${repo.size})`).join(", ");
    const took = Date.now() - started;
    return `loaded ${repos} for ${pool.dist} ${pool.arch}${loaded.fromCache ? " from the cache" : ""} in ${took} ms, as ${name}`;
  });
  const assumed = (options.assumeProvided ?? []).map((text) => assume(pool, text));
  const packageFiles = new Map(paths.map((path, index) => [path, loaded.commandLine[index]]));
  const warn = (message: string): void => options.onWarning?.(printable(message));
  const system: System = { pool, loaded, root: files, packageFiles, specs, warn };
  const planner = await manager.prepare(system, settings);
  if (options.poolFlags) pool.setFlags(options.poolFlags);
  const root = options.installed === undefined && settingsRoot === undefined ? files.path : undefined;
  const session: Session = {
    pool,
    loaded,
    options,
    root,
    manager: name,
    takes: manager.takes ?? [],
    system,
    planner,
    assumed,
  };
  exclude(session, options.exclude ?? []);
  return session;
}

/** Gives `answer()`, asking again if it turned out to need file lists that had not been downloaded. */
export async function withFileLists<T>({ loaded }: Session, answer: () => T): Promise<T> {
  const first = answer();
  return (await loaded.fetchFileLists()) ? answer() : first;
}
