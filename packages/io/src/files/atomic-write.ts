import type { Stats } from "node:fs";
import { codeOf } from "@solvkit/errors/internal";
import { fs, nodePath } from "../builtins.js";
import { fileError } from "../io-error.js";
import { uniqueToken } from "./unique-token.js";

/** What can be written: text as UTF-8, bytes, or pieces of either. */
export type WritableData = string | Uint8Array | Iterable<string | Uint8Array>;

/** Options of {@link writeFileAtomic} and {@link writeFileAtomicSync}. */
export interface AtomicWriteOptions {
  /** The permission bits. Default: those of the old file, or 0o666 less the umask. */
  mode?: number | undefined;
  /** The permission bits, less the umask, if there is no old file and no `mode`. Default: 0o666. */
  modeIfNew?: number | undefined;
  /** Whether missing directories are made. Default: true. */
  createDirectories?: boolean | undefined;
  /** Whether the data reaches the disk before it gets its name. Default: true; a checksummed cache can do without. */
  fsync?: boolean | undefined;
  /** Gives up between pieces, leaving the old file. */
  signal?: AbortSignal | undefined;
}

/**
 * Writes a file so that readers see all of the old content or all of the new. If `data` throws, as
 * after a failed check of a download, the old file stays and nothing is left behind.
 * A symbolic link is followed. A device or pipe, such as /dev/stdout, is written directly.
 */
export async function writeFileAtomic(
  path: string,
  data: WritableData | AsyncIterable<string | Uint8Array>,
  options: AtomicWriteOptions = {},
): Promise<void> {
  const draft = new Draft(path, options);
  const call = (start: (done: (error: Error | null) => void) => void) =>
    new Promise<void>((resolve, reject) => start((error) => (error ? reject(fileError(error, path)) : resolve())));
  try {
    const fd = draft.open();
    for await (const piece of isOnePiece(data) ? [data] : data) {
      options.signal?.throwIfAborted();
      await call((done) => fs().writeFile(fd, piece, done));
    }
    if (draft.needsFsync) await call((done) => fs().fsync(fd, done));
    draft.publish();
  } catch (error) {
    draft.discard();
    throw error;
  }
}

/** The synchronous form of {@link writeFileAtomic}. */
export function writeFileAtomicSync(path: string, data: WritableData, options: AtomicWriteOptions = {}): void {
  const draft = new Draft(path, options);
  try {
    const fd = draft.open();
    for (const piece of isOnePiece(data) ? [data] : data) {
      options.signal?.throwIfAborted();
      draft.attempt(() => fs().writeFileSync(fd, piece));
    }
    if (draft.needsFsync) draft.attempt(() => fs().fsyncSync(fd));
    draft.publish();
  } catch (error) {
    draft.discard();
    throw error;
  }
}

function isOnePiece(data: unknown): data is string | Uint8Array {
  return typeof data === "string" || ArrayBuffer.isView(data);
}

/** Drafts in progress, which are removed if the process exits first. */
const unfinished = new Set<Draft>();

function discardUnfinished(): void {
  for (const draft of unfinished) draft.discard();
}

/** A temporary file beside the target, which takes the target's name at the end. */
class Draft {
  readonly #path: string;
  readonly #options: AtomicWriteOptions;
  #fd: number | undefined;
  #names: { temporary: string; target: string } | undefined;
  #old: Stats | undefined;

  constructor(path: string, options: AtomicWriteOptions) {
    this.#path = path;
    this.#options = options;
  }

  get needsFsync(): boolean {
    return this.#names !== undefined && (this.#options.fsync ?? true);
  }

  attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw fileError(error, this.#path);
    }
  }

  open(): number {
    this.#options.signal?.throwIfAborted();
    this.#fd = this.attempt(() => {
      this.#old = fs().statSync(this.#path, { throwIfNoEntry: false });
      // Opening a directory, or no name at all, fails with the right error.
      if (this.#old ? !this.#old.isFile() : /(^|\/)$/.test(this.#path)) return fs().openSync(this.#path, "w");
      const target = followLinks(this.#path);
      const directory = nodePath().dirname(target);
      if (this.#options.createDirectories ?? true) fs().mkdirSync(directory, { recursive: true });
      const temporary = `${directory}/.solvkit-${uniqueToken()}.tmp`;
      // Until it has the old file's group, the draft is closed to its own.
      const mode = this.#old ? 0o600 : (this.#options.mode ?? this.#options.modeIfNew ?? 0o666);
      const fd = fs().openSync(temporary, "wx", mode & 0o777);
      this.#names = { temporary, target };
      return fd;
    });
    if (unfinished.size === 0) process.on("exit", discardUnfinished);
    unfinished.add(this);
    return this.#fd;
  }

  publish(): void {
    this.#options.signal?.throwIfAborted();
    this.attempt(() => {
      if (this.#names && this.#fd !== undefined) this.#setAttributes(this.#fd);
      this.#close();
      if (this.#names) fs().renameSync(this.#names.temporary, this.#names.target);
    });
  }

  /** Never throws: the failure that led here is the one to report. */
  discard(): void {
    try {
      this.#close();
    } catch {}
    try {
      if (this.#names) fs().unlinkSync(this.#names.temporary);
    } catch {}
  }

  #setAttributes(fd: number): void {
    const old = this.#old;
    const mode = this.#options.mode ?? old?.mode;
    // The owner comes first, since changing it clears the set-user-ID bit.
    if (old && !wherePermitted(() => fs().fchownSync(fd, old.uid, old.gid))) {
      // A member of the file's group may keep at least that.
      wherePermitted(() => fs().fchownSync(fd, -1, old.gid));
    }
    if (mode !== undefined) wherePermitted(() => fs().fchmodSync(fd, mode & 0o7777));
  }

  #close(): void {
    if (unfinished.delete(this) && unfinished.size === 0) process.off("exit", discardUnfinished);
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) fs().closeSync(fd);
  }
}

/** Only root may give a file away, and some file systems have no owners or modes. */
function wherePermitted(change: () => void): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOSYS", "ENOTSUP"].includes(codeOf(error))) throw error;
    return false;
  }
}

/** Where a chain of links leads, also when nothing is there yet. An earlier `stat` has ruled out a loop. */
function followLinks(path: string): string {
  let target = path;
  for (let hops = 0; hops < 40 && fs().lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); hops++) {
    target = nodePath().resolve(fs().realpathSync.native(nodePath().dirname(target)), fs().readlinkSync(target));
  }
  return target;
}
