import type { Hash } from "node:crypto";
import type { BigIntStats } from "node:fs";
import { crypto, fs } from "./builtins.js";
import { allocate } from "./bytes.js";
import { CHUNK_SIZE, FileChunks } from "./files/file-chunks.js";
import { fileError, IoError } from "./io-error.js";

/** The hash functions that package metadata uses. */
export type ChksumType = "md5" | "sha1" | "sha224" | "sha256" | "sha384" | "sha512";

const SIZES: Readonly<Record<ChksumType, number>> = {
  md5: 16,
  sha1: 20,
  sha224: 28,
  sha256: 32,
  sha384: 48,
  sha512: 64,
};

/** A checksum: open for more data until its value is first asked for, and finished from then on. */
export class Chksum {
  /** The hash function. */
  readonly type: ChksumType;
  #hash: Hash | undefined;
  #hex: string | undefined;

  /** An open checksum or, with `hex`, a finished one. `type` is any spelling that {@link Chksum.parseType} knows. */
  constructor(type: ChksumType | (string & {}), hex?: string) {
    const known = Chksum.parseType(type);
    if (!known) {
      throw new IoError("INVALID_CHECKSUM", `"${type}" is not a checksum type (${Object.keys(SIZES).join(", ")})`);
    }
    if (hex !== undefined && (hex.length !== 2 * SIZES[known] || /[^0-9a-f]/i.test(hex))) {
      const wanted = `${2 * SIZES[known]} hexadecimal digits`;
      throw new IoError("INVALID_CHECKSUM", `"${hex.slice(0, 140)}" is not a ${known} checksum (${wanted})`);
    }
    this.type = known;
    this.#hex = hex?.toLowerCase();
  }

  /** The type that metadata means by `sha256`, `SHA-256`, `MD5Sum`, `sha` (SHA-1) or `repokey:type:sha256`. */
  static parseType(name: string): ChksumType | undefined {
    const bare = name.toLowerCase().replace(/^repokey:type:|sum$|(?<=^sha)-/g, "");
    if (bare === "sha") return "sha1";
    return Object.hasOwn(SIZES, bare) ? (bare as ChksumType) : undefined;
  }

  /** A finished checksum from its raw bytes. */
  static fromBin(type: ChksumType | (string & {}), raw: Uint8Array): Chksum {
    return new Chksum(type, Buffer.from(raw).toString("hex"));
  }

  /** A finished checksum from `type:hex`, as `toString` writes it. */
  static parse(text: string): Chksum {
    const colon = text.lastIndexOf(":");
    if (colon < 0) throw new IoError("INVALID_CHECKSUM", `"${text.slice(0, 140)}" is not of the form type:hex`);
    return new Chksum(text.slice(0, colon), text.slice(colon + 1));
  }

  /** The finished checksum of a file, read in chunks. */
  static async ofFile(
    type: ChksumType | (string & {}),
    path: string,
    options: { signal?: AbortSignal | undefined } = {},
  ): Promise<Chksum> {
    const chksum = new Chksum(type);
    const small = readIfSmall(path);
    const chunks = new FileChunks(path);
    chunks.recycle = true;
    for await (const chunk of small ? [small] : chunks) {
      options.signal?.throwIfAborted();
      chksum.add(chunk);
    }
    chksum.hex();
    return chksum;
  }

  /** Whether the value is fixed. */
  get finished(): boolean {
    return this.#hex !== undefined;
  }

  /** Adds bytes, or text as UTF-8. */
  add(data: Uint8Array | string): this {
    this.#openHash().update(data);
    return this;
  }

  /** Adds a file's content: all of a path, or the rest of an open descriptor. */
  addFile(file: string | number): this {
    let opened: number | undefined;
    try {
      if (typeof file === "string") opened = fs().openSync(file, "r");
      const buffer = allocate(CHUNK_SIZE);
      for (;;) {
        const size = fs().readSync(opened ?? (file as number), buffer);
        this.add(buffer.subarray(0, size));
        if (size === 0) return this;
      }
    } catch (error) {
      throw fileError(error, typeof file === "string" ? file : `descriptor ${file}`);
    } finally {
      if (opened !== undefined) fs().closeSync(opened);
    }
  }

  /** Adds a file's device, inode, size and time of change in nanoseconds; zeros when it cannot be examined. */
  addStat(path: string): this {
    return this.#addStats(() => fs().statSync(path, { bigint: true }));
  }

  /** As {@link Chksum.addStat}, for an open descriptor. */
  addFstat(fd: number): this {
    return this.#addStats(() => fs().fstatSync(fd, { bigint: true }));
  }

  /** Finishes the checksum and returns its bytes. */
  raw(): Uint8Array {
    return new Uint8Array(Buffer.from(this.hex(), "hex"));
  }

  /** Finishes the checksum and returns it in lower-case hexadecimal. */
  hex(): string {
    this.#hex ??= this.#openHash().digest("hex");
    return this.#hex;
  }

  /** The type, as libsolv's bindings name this. */
  typestr(): ChksumType {
    return this.type;
  }

  /** Finishes both, and tells whether they have the same type and value. */
  equals(other: { readonly type: string; hex(): string }): boolean {
    return this.hex() === other.hex() && this.type === other.type;
  }

  /** `type:hex`, or `type:unfinished`. */
  toString(): string {
    return `${this.type}:${this.#hex ?? "unfinished"}`;
  }

  /** The same as `toString`. */
  toJSON(): string {
    return this.toString();
  }

  #openHash(): Hash {
    if (this.finished) throw new IoError("INVALID_CHECKSUM", "nothing can be added to a finished checksum");
    this.#hash ??= crypto().createHash(this.type);
    return this.#hash;
  }

  #addStats(examine: () => BigIntStats): this {
    const fields = new BigInt64Array(4);
    try {
      const { dev, ino, size, mtimeNs } = examine();
      fields.set([dev, ino, size, mtimeNs]);
    } catch {
      // A missing file has a fingerprint too, so that its appearance is noticed.
    }
    return this.add(new Uint8Array(fields.buffer));
  }
}

/** A file of one chunk is read quicker than the thread pool is asked. Any failure shows again on the usual way. */
function readIfSmall(path: string): Uint8Array | undefined {
  try {
    const stats = fs().statSync(path);
    return stats.isFile() && stats.size > 0 && stats.size <= CHUNK_SIZE ? fs().readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}
