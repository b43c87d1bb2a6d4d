import type { Chksum } from "@solvkit/io";
import type { FetchError } from "../errors.js";
import type { AccessOptions } from "../media/access.js";
import type { Address } from "../media/address.js";
import type { Validators } from "../media/medium.js";

/** What metadata says about a file's content. */
export interface Expectation {
  /** The size in bytes. A longer response is cut off. */
  size?: number | undefined;
  /** A `Chksum`, or text such as `sha256:9f86…`. */
  checksum?: Chksum | string | undefined;
}

/** Where a file came from. */
export interface Origin {
  /** Its URL on the mirror, before redirects, and without user, password and query. */
  url: string;
  /** The mirror's index in the request. */
  mirror: number;
}

/**
 * Looks at a file before it gets its final name, and refuses it by throwing or by answering `false`.
 * The origin is missing for a file that was at its destination already. It may start other downloads.
 */
export type FileChecker = (file: string, origin: Origin | undefined) => unknown;

/** How far one file is. */
export interface FileProgress {
  /** The bytes so far. It falls when a transfer has to start over. */
  bytes: number;
  /** The file's size, if known. */
  totalBytes: number | undefined;
}

/** A file to read into memory. */
export interface ReadRequest extends Expectation, AccessOptions {
  /** Tried in order: base URLs of `path` or, without a path, URLs of the file itself. */
  mirrors: readonly Address[];
  /** The file below each mirror, as plain text that is not percent-encoded. */
  path?: string | undefined;
  /** Other contents that are as good as `size` and `checksum`, as a metalink lists them. */
  alternates?: readonly Expectation[] | undefined;
  /** The most bytes to accept. Default: 64 MiB into memory, and no limit into a file. */
  maxSize?: number | undefined;
  /** Makes a missing file a result and not an error. HTTP 403 counts, since object stores answer so. */
  optional?: boolean | undefined;
  /** Tells caches on the way to ask the server, as is right for an index that changes under one name. */
  revalidate?: boolean | undefined;
  /** Stops the transfer, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called as bytes arrive. */
  onProgress?: ((progress: FileProgress) => void) | undefined;
}

/** A file to download. */
export interface DownloadRequest extends ReadRequest {
  /** The final name. Missing directories are made. */
  destination: string;
  /** Runs after size and checksum have passed. If it refuses, the next mirror is tried. */
  checker?: FileChecker | undefined;
  /** Those of an earlier result, to transfer the file only if it has changed since. */
  validators?: Validators | undefined;
}

/** How a download ended. */
export type DownloadResult =
  /** The file was transferred and verified. */
  | (Origin & { status: "downloaded"; size: number; validators: Validators })
  /** The destination had the right checksum already. */
  | { status: "cached"; size: number }
  /** The request's validators are current, and the destination was not touched. */
  | (Origin & { status: "not-modified" })
  /** The file is optional, and no mirror that answered has it. */
  | { status: "not-found"; error: FetchError };
