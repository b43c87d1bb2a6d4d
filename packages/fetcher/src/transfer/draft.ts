import { constants, type FileHandle, mkdir, open, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { acquireLock, Chksum, type ChksumType, fileError, IoError, type Lock, type LockOptions } from "@solvkit/io";

const { O_APPEND, O_CREAT, O_NOFOLLOW, O_RDWR } = constants;

/** Content on its way in, with its size and checksums so far. */
export abstract class Draft {
  size = 0;
  sums: Chksum[];

  constructor(hashTypes: readonly ChksumType[]) {
    this.sums = hashTypes.map((type) => new Chksum(type));
  }

  async append(chunk: Uint8Array): Promise<void> {
    await this.store(chunk);
    this.count(chunk);
  }

  async restart(): Promise<void> {
    await this.clear();
    this.size = 0;
    this.sums = this.sums.map(({ type }) => new Chksum(type));
  }

  protected count(chunk: Uint8Array): void {
    this.size += chunk.length;
    for (const sum of this.sums) sum.add(chunk);
  }

  protected abstract store(chunk: Uint8Array): Promise<void>;
  protected abstract clear(): Promise<void>;
}

/** A draft in memory. */
export class MemoryDraft extends Draft {
  chunks: Uint8Array[] = [];

  protected async store(chunk: Uint8Array): Promise<void> {
    this.chunks.push(Buffer.from(chunk));
  }

  protected async clear(): Promise<void> {
    this.chunks = [];
  }
}

/**
 * A hidden file beside the destination. Its name follows from the destination's and is locked, so a second
 * process waits for the first, and finds what a killed one left.
 */
export class FileDraft extends Draft {
  readonly path: string;
  readonly #destination: string;
  #lock: Lock | undefined;
  #handle: FileHandle | undefined;

  constructor(destination: string, hashTypes: readonly ChksumType[]) {
    super(hashTypes);
    // Such a download could take the place of another's draft after that was verified.
    if (/^\.solvkit-\w+\.part/.test(basename(destination))) {
      throw new IoError("UNSAFE_PATH", "this name is kept for unfinished downloads", { path: destination });
    }
    const id = new Chksum("sha256").add(basename(destination)).hex().slice(0, 20);
    this.path = join(dirname(destination), `.solvkit-${id}.part`);
    this.#destination = destination;
  }

  async lock(options: LockOptions): Promise<void> {
    await this.#attempt(() => mkdir(dirname(this.path), { recursive: true }));
    this.#lock = await acquireLock(`${this.path}.lock`, options);
  }

  /** Takes over what an earlier run left. */
  async adopt(): Promise<void> {
    await this.#attempt(async () => {
      const handle = await this.#open();
      const { size } = await handle.stat();
      const buffer = Buffer.allocUnsafe(Math.min(size, 1 << 20));
      while (this.size < size) {
        const { bytesRead } = await handle.read(buffer, 0, buffer.length, this.size);
        if (bytesRead === 0) break;
        this.count(buffer.subarray(0, bytesRead));
      }
    });
  }

  async publish(): Promise<void> {
    await this.#attempt(async () => {
      await (await this.#open()).datasync();
      await this.#close();
      await rename(this.path, this.#destination);
    });
  }

  /** Gives the lock up. Never throws: the failure that led here is the one to report. */
  async release(rest: "keep" | "remove"): Promise<void> {
    if (!this.#lock) return;
    await this.#close().catch(() => {});
    if (rest === "remove") await rm(this.path, { force: true }).catch(() => {});
    this.#lock.release();
  }

  protected store(chunk: Uint8Array): Promise<void> {
    return this.#attempt(async () => (await this.#open()).appendFile(chunk));
  }

  protected clear(): Promise<void> {
    return this.#attempt(async () => (await this.#open()).truncate(0));
  }

  async #open(): Promise<FileHandle> {
    this.#handle ??= await open(this.path, O_RDWR | O_APPEND | O_CREAT | O_NOFOLLOW);
    return this.#handle;
  }

  async #close(): Promise<void> {
    const handle = this.#handle;
    this.#handle = undefined;
    await handle?.close();
  }

  async #attempt<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw fileError(error, this.#destination);
    }
  }
}
