import type { AccessOptions } from "./access.js";

/** What identifies one version of a file, for asking later whether it has changed. */
export interface Validators {
  /** The `ETag` header, quotes included. */
  etag?: string | undefined;
  /** The `Last-Modified` header. */
  lastModified?: string | undefined;
}

/** One attempt to open a file. */
export interface MediumRequest {
  /** The file, with any credentials that its mirror's URL had. */
  url: URL;
  /** Fires when the attempt is over for any reason; whatever is still open must then be closed. */
  signal: AbortSignal;
  /** The bytes that the caller has already, and the version they came from, if known. A medium may ignore this. */
  resume?: { offset: number; validators: Validators } | undefined;
  /** The version that the caller has. A medium may ignore this. */
  validators?: Validators | undefined;
  /** A cache on the way must ask the server. */
  revalidate?: boolean | undefined;
  /** The credentials, certificates and proxy that the caller gave. */
  access: AccessOptions;
}

/** An open file. */
export interface MediumFile {
  /** The content, from `offset` on. */
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Where `body` starts: 0, which is the default, or the offset that was asked for. */
  offset?: number | undefined;
  /** The size of the whole file, if known. */
  size?: number | undefined;
  /** The version of the file, if known. */
  validators?: Validators | undefined;
}

/** A name in a directory. */
export interface DirectoryEntry {
  /** One path segment. */
  name: string;
  /** What it names. */
  type: "file" | "directory";
}

/**
 * Access to the URLs of a scheme. The downloader adds time-outs, retries, failover and verification.
 * A medium fails with a `FetchError`: `NOT_FOUND` for a missing file, and `transient` where a retry may help.
 */
export interface Medium {
  /** Opens a file, or tells that the caller's version is current. */
  open(request: MediumRequest): Promise<MediumFile | "not-modified">;
  /** Lists a directory. Without this method, the file `directory.yast` in it is read. */
  list?(url: URL): Promise<DirectoryEntry[]>;
  /** Closes connections that are kept for later. */
  close?(): void | Promise<void>;
}

/** Answers a request on a medium that can seek, and that knows a file's version by its ETag alone. */
export function startOffset(
  request: MediumRequest,
  etag: string | undefined,
  size = Infinity,
): number | "not-modified" {
  if (etag !== undefined && request.validators?.etag === etag) return "not-modified";
  const { resume } = request;
  if (!resume || resume.offset >= size) return 0;
  return (resume.validators.etag ?? etag) === etag ? resume.offset : 0;
}
