import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { IoError, resolveInRoot } from "@solvkit/io";
import {
  digestOfContent,
  digestOfNames,
  type FileStats,
  isRecent,
  type Observation,
  stampOf,
  statOf,
} from "./cache/observations.js";
import { attempt, readWhole } from "./file-access.js";

/** Looks at the disk and notes each answer, so that a cached pool can tell later whether it is still right. */
export class Disk {
  /** False once something was read that cannot be compared later, such as a pipe. */
  isCacheable: boolean;
  private readonly noted = new Map<string, Observation>();
  private watched: Set<string> | undefined;

  constructor(isCacheable: boolean) {
    this.isCacheable = isCacheable;
  }

  get observations(): Observation[] {
    return [...this.noted.values()];
  }

  /** The result of `work`, and all that is noted about the paths that it looked at. */
  async watch<T>(work: () => Promise<T>): Promise<[T, Observation[]]> {
    const paths = new Set<string>();
    this.watched = paths;
    const result = await work();
    this.watched = undefined;
    return [result, this.observations.filter(([, path]) => paths.has(path))];
  }

  /** Undefined if nothing is there. A place that cannot be looked at is an error. */
  stat(path: string): FileStats | undefined {
    const stats = attempt(path, () => statOf(path));
    this.note(["stat", path, stampOf(stats)]);
    return stats;
  }

  isFolder(path: string): boolean {
    return this.stat(path)?.isDirectory() === true;
  }

  isFile(path: string): boolean {
    return this.stat(path)?.isDirectory() === false;
  }

  /** The sorted names in a folder; none if it is not one. */
  names(folder: string): string[] {
    if (!this.isFolder(folder)) return [];
    const names = attempt(folder, () => readdirSync(folder).sort());
    this.note(["names", folder, digestOfNames(names)]);
    return names;
  }

  /** Call before a file is read by someone else. */
  willRead(path: string): void {
    const stats = this.stat(path);
    if (stats === undefined || stats.isDirectory()) return;
    if (!stats.isFile()) this.isCacheable = false;
    if (this.isCacheable && isRecent(stats) && !this.noted.has(`content ${path}`)) {
      this.note(["content", path, attempt(path, () => digestOfContent(path))]);
    }
  }

  /** As {@link willRead}, for all that lies up to `depth` levels below a path. */
  willReadTree(path: string, depth: number, skip?: RegExp): void {
    this.willRead(path);
    for (const name of depth > 0 ? this.names(path) : []) {
      if (!skip?.test(name)) this.willReadTree(join(path, name), depth - 1, skip);
    }
  }

  read(path: string): Uint8Array {
    this.willRead(path);
    return readWhole(path);
  }

  /** Throws unless the path exists. */
  require(path: string, label = path): FileStats {
    const stats = this.stat(path);
    if (stats === undefined) throw new IoError("FILE_NOT_FOUND", "no such file or folder", { path: label });
    return stats;
  }

  /** Where a path of the system in `root` is on this machine. Links stay within the root. */
  inRoot(root: string, path: string): string {
    if (root === "/") return join(root, path);
    const resolved = resolveInRoot(root, path);
    this.note(["link", path, resolved, root]);
    return resolved;
  }

  /** A path that a system's configuration names. Tools that fill a root from outside mean this machine's. */
  configuredPath(root: string | undefined, path: string): string {
    const inside = root === undefined ? undefined : this.inRoot(root, path);
    return inside !== undefined && this.stat(inside) ? inside : resolve(path);
  }

  /** The first answer counts: a later one that differs shows when the observations are checked. */
  note(observation: Observation): void {
    this.watched?.add(observation[1]);
    const key = `${observation[0]} ${observation[1]}${observation[3] ?? ""}`;
    if (!this.noted.has(key)) this.noted.set(key, observation);
  }
}
