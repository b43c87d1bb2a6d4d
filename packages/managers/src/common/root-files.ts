import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { SolvkitError } from "@solvkit/core";
import { codeOf, printable } from "@solvkit/errors/internal";
import { fileError, resolveInRoot } from "@solvkit/io";
import { textOf } from "@solvkit/repos/internal";

/** No configuration file comes near this. */
const MAX_FILE_SIZE = 256 * 1024 * 1024;

/** The files of a system. Paths start from its root, and links stay within it. */
export class RootFiles {
  /** Undefined without a system; then there are no files. */
  readonly path: string | undefined;

  constructor(path: string | undefined) {
    this.path = path === undefined ? undefined : resolve(path);
  }

  /** How messages name a file. */
  label(name: string): string {
    return join(this.path ?? "/", name);
  }

  /** Where a file is on this machine; undefined if it is not there. */
  locate(name: string): string | undefined {
    return this.find(name)?.path;
  }

  /** Whether there is a file or folder that is not empty. */
  hasContent(name: string): boolean {
    const stats = this.find(name)?.stats;
    return stats?.isDirectory() ? this.names(name).length > 0 : Boolean(stats?.size);
  }

  /** Undefined unless there is such a file. */
  bytes(name: string): Uint8Array | undefined {
    const found = this.find(name);
    if (!found?.stats.isFile()) return undefined;
    if (found.stats.size > MAX_FILE_SIZE) {
      throw new SolvkitError("LIMIT_EXCEEDED", printable(`${this.label(name)}: the file is over 256 MiB`));
    }
    return this.attempt(name, () => readFileSync(found.path));
  }

  /** A text file in any usual encoding, with LF line ends; undefined unless there is such a file. */
  text(name: string): string | undefined {
    const bytes = this.bytes(name);
    return bytes && textOf(bytes, this.label(name));
  }

  /** The text of the system's `os-release`; empty if it has none. */
  osRelease(): string {
    return this.text("etc/os-release") ?? this.text("usr/lib/os-release") ?? "";
  }

  /** The sorted names in a folder; none if it is not one. */
  names(folder: string): string[] {
    const found = this.find(folder);
    return found?.stats.isDirectory() ? this.attempt(folder, () => readdirSync(found.path).sort()) : [];
  }

  /** The files in a folder whose names match, in order, as paths from the root. */
  files(folder: string, pattern: RegExp): string[] {
    const paths = this.names(folder).flatMap((name) => (pattern.test(name) ? posix.join(folder, name) : []));
    return paths.filter((path) => this.find(path)?.stats.isFile());
  }

  private find(name: string): { path: string; stats: Stats } | undefined {
    const root = this.path;
    if (root === undefined) return undefined;
    const path = root === "/" ? join(root, name) : resolveInRoot(root, name);
    try {
      return { path, stats: statSync(path) };
    } catch (error) {
      if (["ENOENT", "ENOTDIR"].includes(codeOf(error))) return undefined;
      throw fileError(error, this.label(name));
    }
  }

  private attempt<T>(name: string, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw fileError(error, this.label(name));
    }
  }
}
