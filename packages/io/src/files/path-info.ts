import type { Stats } from "node:fs";
import { fs } from "../builtins.js";
import { fileError, type IoError } from "../io-error.js";
import type { PathName } from "./path-name.js";

/** What is at a path. */
export type FileType = "file" | "directory" | "symlink" | "character-device" | "block-device" | "fifo" | "socket";

/** The types by the top four bits of the mode. */
const TYPES: Readonly<Record<number, FileType>> = {
  1: "fifo",
  2: "character-device",
  4: "directory",
  6: "block-device",
  8: "file",
  10: "symlink",
  12: "socket",
};

/** What `stat` said about a path when this was made. A failure is kept in `error`; the numbers are then 0. */
export class PathInfo {
  /** The path that was examined. */
  readonly path: string;
  /** Why it could not be examined. */
  readonly error: IoError | undefined;
  /** Whether it could be examined. */
  readonly exists: boolean;
  /** What is there, if anything. */
  readonly type: FileType | undefined;
  /** The owner's user id. */
  readonly owner: number;
  /** The group's id. */
  readonly group: number;
  /** The permission bits, with set-user-ID, set-group-ID and sticky. */
  readonly mode: number;
  /** The size in bytes. */
  readonly size: number;
  /** The device that holds the file. */
  readonly device: number;
  /** The inode number. */
  readonly inode: number;
  /** The number of hard links. */
  readonly links: number;
  /** When it was last read. */
  readonly atime: Date;
  /** When its content last changed. */
  readonly mtime: Date;
  /** When its content or attributes last changed. */
  readonly ctime: Date;
  /** What this process may do with it, or with the target of a link. */
  readonly access: { readonly read: boolean; readonly write: boolean; readonly execute: boolean };
  readonly #method: "stat" | "lstat";

  /** With `method: "lstat"`, a symbolic link is described itself. */
  constructor(path: string | PathName, options: { method?: "stat" | "lstat" | undefined } = {}) {
    this.path = path.toString();
    this.#method = options.method ?? "stat";
    let stats: Stats | undefined;
    try {
      stats = this.#method === "lstat" ? fs().lstatSync(this.path) : fs().statSync(this.path);
    } catch (error) {
      this.error = fileError(error, this.path);
    }
    this.exists = stats !== undefined;
    this.type = stats && TYPES[stats.mode >> 12];
    this.owner = stats?.uid ?? 0;
    this.group = stats?.gid ?? 0;
    this.mode = (stats?.mode ?? 0) & 0o7777;
    this.size = stats?.size ?? 0;
    this.device = stats?.dev ?? 0;
    this.inode = stats?.ino ?? 0;
    this.links = stats?.nlink ?? 0;
    this.atime = stats?.atime ?? new Date(0);
    this.mtime = stats?.mtime ?? new Date(0);
    this.ctime = stats?.ctime ?? new Date(0);
    const { R_OK, W_OK, X_OK } = fs().constants;
    this.access = { read: may(this.path, R_OK), write: may(this.path, W_OK), execute: may(this.path, X_OK) };
  }

  /** Whether all of these permission bits are set. */
  hasMode(bits: number): boolean {
    return this.exists && (this.mode & bits) === bits;
  }

  /** A new snapshot of the same path. */
  again(): PathInfo {
    return new PathInfo(this.path, { method: this.#method });
  }
}

function may(path: string, access: number): boolean {
  try {
    fs().accessSync(path, access);
    return true;
  } catch {
    return false;
  }
}
