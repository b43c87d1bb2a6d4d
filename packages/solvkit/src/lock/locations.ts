// In memory a lock has absolute URLs, as in version 1. Version 2 is how it is stored when files lie in its project.

import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isPackageFile } from "@solvkit/managers/internal";
import type { Lockfile, LockTarget } from "./format.js";

type Convert = (location: string) => string;

/** A lock as a file has it. */
export interface StoredLock extends Omit<Lockfile, "lockfileVersion"> {
  readonly lockfileVersion: 1 | 2;
}

/** A location that starts from the lock's folder. */
export const RELATIVE: RegExp = /^\.\.?(\/|$)/;

function withUrls<Lock extends StoredLock>(lock: Lock, convert: Convert): Lock {
  const convertTarget = (target: LockTarget): LockTarget => ({
    ...target,
    sources: target.sources.map((source) => ({
      ...source,
      url: convert(source.url),
      ...(source.modules && { modules: { ...source.modules, urls: source.modules.urls.map(convert) } }),
    })),
    packages: target.packages.map((entry) => ({
      ...entry,
      url: convert(entry.url),
      ...(entry.mirrors && { mirrors: entry.mirrors.map(convert) }),
    })),
  });
  const targets = Object.entries(lock.architectures).map(([arch, target]) => [arch, convertTarget(target)]);
  return { ...lock, architectures: Object.fromEntries(targets) };
}

/** Converts what may be a path among the inputs and the SPECs. */
export function withPaths<Lock extends Pick<Lockfile, "inputs" | "request">>(lock: Lock, convert: Convert): Lock {
  const { repos, root, installed } = lock.inputs;
  const { install } = lock.request;
  const convertRepo = (text: string): string =>
    text.replace(/^([\w.@+:-]+=)?(.*)$/s, (_, name = "", path) => name + convert(path));
  const inputs = {
    ...lock.inputs,
    ...(repos && {
      repos: repos.map((repo) =>
        typeof repo === "string" ? convertRepo(repo) : { ...repo, source: convert(repo.source) },
      ),
    }),
    ...(root && { root: convert(root) }),
    ...(installed && { installed: convert(installed) }),
  };
  const specs = install && { install: install.map((spec) => (isPackageFile(spec) ? convert(spec) : spec)).sort() };
  return { ...lock, inputs, request: { ...lock.request, ...specs } };
}

/** A path of version 1 is tried as it was typed, and then in the lock's folder. */
export function whereFound(path: string, folder: string): string {
  const beside = join(folder, path);
  return !isAbsolute(path) && !existsSync(path) && existsSync(beside) ? beside : path;
}

/** The folder that the locations of the lock at `path` start from. For a pipe or a device it is the current one. */
export function folderOfLock(path: string): string {
  if (!existsSync(path)) return resolve(dirname(path));
  if (!statSync(path).isFile()) return resolve();
  const [given, real] = [resolve(dirname(path)), dirname(realpathSync(path))];
  return realFolder(given) === real ? given : real;
}

function realFolder(folder: string): string {
  return existsSync(folder) ? realpathSync(folder) : folder;
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== "..";
}

function wayTo(folder: string, path: string): string {
  const way = relative(folder, path).replaceAll(sep, "/");
  return RELATIVE.test(way) ? way : `./${way}`;
}

/** What moves with a lock: its folder, or the one above that also holds each input that was named by a relative path. */
function projectOf(lockfile: Lockfile, folder: string): string {
  let project = folder;
  withPaths(lockfile, (typed) => {
    if (isAbsolute(typed) || !existsSync(whereFound(typed, folder))) return typed;
    let shared = project;
    while (!isInside(shared, resolve(whereFound(typed, folder))) && shared !== dirname(shared))
      shared = dirname(shared);
    if (shared !== parse(shared).root) project = shared;
    return typed;
  });
  return project;
}

/** A lock as it is stored in `folder`. It stays version 1, which every release reads, unless a file is in its project. */
export function storedIn(lockfile: Lockfile, folder: string): StoredLock {
  const [given, real] = [resolve(folder), realFolder(resolve(folder))];
  const project = projectOf(lockfile, real);
  const wayInProject = (path: string): string | undefined => {
    if (isInside(given, path)) return wayTo(given, path);
    return isInside(project, path) ? wayTo(real, path) : undefined;
  };
  let isRelative = false;
  const stored = withUrls(lockfile, (url) => {
    const way = url.startsWith("file:///") ? wayInProject(fileURLToPath(url)) : undefined;
    isRelative ||= way !== undefined;
    return way?.split("/").map(encodeURIComponent).join("/") ?? url;
  });
  if (!isRelative) return lockfile;
  const storedPath = (typed: string): string => {
    const path = resolve(typed.startsWith("file:///") ? fileURLToPath(typed) : whereFound(typed, real));
    return existsSync(path) ? (wayInProject(path) ?? path) : typed;
  };
  return { ...withPaths(stored, storedPath), lockfileVersion: 2 };
}

/** The reverse of {@link storedIn}: URLs become absolute, and paths start from the current folder, as if typed there. */
export function loadedFrom(stored: StoredLock, folder: string): Lockfile {
  if (stored.lockfileVersion === 1) return { ...stored, lockfileVersion: 1 };
  const real = realFolder(resolve(folder));
  const base = pathToFileURL(join(real, sep));
  const located = withUrls(stored, (url) => (RELATIVE.test(url) ? new URL(url, base).href.replace(/\/$/, "") : url));
  const typed = withPaths(located, (path) => (RELATIVE.test(path) ? wayTo(resolve(), resolve(real, path)) : path));
  return { ...typed, lockfileVersion: 1 };
}
