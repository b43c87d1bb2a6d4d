import { type AttributeArea, ENTRY_FILE } from "../attributes/area.js";
import { EntryCursor } from "../attributes/entry-cursor.js";
import { FILE_MARKER, KEY_FILELIST, NAMESPACE_SPLITPROVIDES } from "../attributes/known-ids.js";
import { DEP_LISTS, PROVIDES } from "../columns/solvable-table.js";
import { isBooleanOperator, REL_NAMESPACE, REL_WITH } from "../deps/operators.js";
import type { RepoRecord, Store } from "./store.js";

const SLASH = 0x2f;

/** The paths that rpm-md's primary file lists; all others are only in the full file lists. */
function isStandardPath(path: string): boolean {
  return path.includes("bin/") || path.startsWith("/etc/") || path === "/usr/lib/sendmail";
}

function isFileListStub(area: AttributeArea): boolean {
  return area.stubKeys?.includes(KEY_FILELIST) === true;
}

export function hasFileLists(store: Store): boolean {
  return store.repos.some((repo) => repo?.areas.some((area) => area.hasFiles || isFileListStub(area)));
}

export function hasFileListStubs(store: Store): boolean {
  return store.repos.some((repo) => repo?.areas.some(isFileListStub));
}

export function loadFileLists(store: Store): void {
  // Longer file lists add nothing to what is already indexed, so a solve in progress may go on.
  const { revision, builtIndex, searchedPaths } = store;
  for (const repo of store.repos) if (repo) store.loadStubs(repo, KEY_FILELIST);
  Object.assign(store, { revision, builtIndex, searchedPaths });
}

/** Adds the area's owners of the wanted paths. `done` holds the packages whose list a newer area has replaced. */
function searchArea(
  store: Store,
  repo: RepoRecord,
  area: AttributeArea,
  done: Uint8Array,
  owners: Map<number, number[]>,
): void {
  const { strings } = store;
  const wantedDirs = new Uint8Array(area.dirs.count);
  let longest = 0;
  for (const path of owners.keys()) {
    const start = strings.starts[path];
    const end = strings.starts[path + 1];
    wantedDirs[area.dirs.findBytes(strings.bytes, start, strings.bytes.lastIndexOf(SLASH, end - 1) + 1)] = 1;
    longest = Math.max(longest, end - start);
  }
  const path = new Uint8Array(longest);
  const { bytes: dirBytes, starts: dirStarts } = area.dirs;
  for (let p = repo.start; p < repo.end; p++) {
    if (done[p] !== 0 || store.solvables.repo[p] !== repo.id) continue;
    for (const cursor = new EntryCursor(area, p); cursor.seek(KEY_FILELIST); ) {
      done[p] = 1;
      if (cursor.type !== ENTRY_FILE) break;
      const dir = cursor.readNumber();
      const nameLength = cursor.readNumber();
      if (wantedDirs[dir] === 0 || dirStarts[dir + 1] - dirStarts[dir] + nameLength > longest) continue;
      let length = 0;
      for (let at = dirStarts[dir]; at < dirStarts[dir + 1]; at++) path[length++] = dirBytes[at];
      for (let at = 0; at < nameLength; at++) path[length++] = area.bytes[cursor.at + at];
      owners.get(strings.findBytes(path, 0, length))?.push(p);
    }
  }
}

/** The packages whose loaded file lists hold each of the paths, which are string ids. */
export function findFileOwners(store: Store, paths: readonly number[]): Map<number, number[]> {
  const owners = new Map<number, number[]>(paths.map((path) => [path, []]));
  const done = new Uint8Array(store.solvables.count);
  for (const repo of store.repos) {
    if (repo === undefined || paths.length === 0) continue;
    for (const area of repo.areas.toReversed()) if (area.hasFiles) searchArea(store, repo, area, done, owners);
  }
  return owners;
}

/** The distinct entries of all dependency lists other than provides that are paths or could hold one. */
function listCandidateDeps(store: Store): number[] {
  const { count, depStarts } = store.solvables;
  const deps = store.solvables.deps.items;
  const { bytes, starts } = store.strings;
  const cells = store.rels.cells;
  const seen = new Uint8Array(store.rels.count + store.strings.count);
  const zero = store.rels.count;
  const found: number[] = [];
  for (let list = 2 * DEP_LISTS; list < count * DEP_LISTS; list++) {
    if (list % DEP_LISTS === PROVIDES) continue;
    for (let at = depStarts[list]; deps[at] !== 0; at++) {
      const dep = deps[at];
      if (seen[zero + dep] !== 0) continue;
      seen[zero + dep] = 1;
      const name = dep < 0 && cells[dep * -3 + 2] < 8 ? cells[dep * -3] : dep;
      if (name < 0 || bytes[starts[name]] === SLASH) found.push(name);
    }
  }
  return found;
}

/** The paths that packages depend on. Those of split provides matter only among the installed packages. */
function listWantedPaths(store: Store): { everywhere: Set<number>; installed: Set<number> } {
  const { rels, strings } = store;
  const wanted = { everywhere: new Set<number>(), installed: new Set<number>() };
  const open = listCandidateDeps(store);
  for (let dep = open.pop(); dep !== undefined; dep = open.pop()) {
    if (dep >= 0) {
      if (strings.startsWith(dep, "/")) wanted.everywhere.add(dep);
      continue;
    }
    const right = rels.right(dep);
    if (rels.left(dep) === NAMESPACE_SPLITPROVIDES && rels.is(right, REL_WITH)) {
      if (rels.right(right) > 0 && strings.startsWith(rels.right(right), "/")) wanted.installed.add(rels.right(right));
      continue;
    }
    open.push(rels.left(dep));
    if (isBooleanOperator(rels.op(dep)) || rels.op(dep) === REL_NAMESPACE) open.push(right);
  }
  return wanted;
}

/** Gives each package the paths in its file list that some package depends on, as provides. Returns those paths. */
export function addFileProvides(store: Store): number[] {
  if (!hasFileLists(store)) return [];
  const { everywhere, installed } = listWantedPaths(store);
  const isStandard = (path: number): boolean => isStandardPath(store.strings.text(path));
  const paths = [...everywhere].filter((path) => !store.flags.addFileProvidesFiltered || isStandard(path));
  // The native policy waits until a path turns out to have no provider.
  if (store.policy === "libsolv" && !paths.every(isStandard)) loadFileLists(store);
  const gained = new Map<number, Set<number>>();
  for (const [path, owners] of findFileOwners(store, [...paths, ...installed])) {
    for (const p of owners) {
      if (everywhere.has(path) || store.isInstalled(p)) gained.set(p, (gained.get(p) ?? new Set<number>()).add(path));
    }
  }
  for (const [p, owned] of gained) {
    const provides = store.solvables.depList(p, PROVIDES);
    for (const dep of provides) owned.delete(dep);
    if (owned.size === 0) continue;
    if (!provides.includes(FILE_MARKER)) provides.push(FILE_MARKER);
    store.solvables.setDepList(p, PROVIDES, [...provides, ...owned]);
  }
  return paths;
}
