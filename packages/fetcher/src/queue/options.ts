import type { Chksum } from "@solvkit/io";
import type { SignatureCheckException } from "../errors.js";
import type { KeyInfo, Keyring } from "../openpgp/keyring.js";
import type { SignaturePolicy } from "../openpgp/verify-input.js";
import type { BatchProgress } from "../transfer/progress.js";

/** What to do with a key that came with the index which it signed. */
export type KeyDecision = "refuse" | "trust-once" | "trust-and-import";

/** Options of a `Fetcher`. A question that has no callback is answered with no. */
export interface FetcherOptions extends SignaturePolicy {
  /** The indexes to look for: `checksums` is CHECKSUMS or else SHA1SUMS, and `all` adds `content`. Default: `none`. */
  autoAddIndexes?: "none" | "checksums" | "content" | "all" | undefined;
  /** The keys that may sign indexes. `trust-and-import` replaces it with a larger one. */
  keyring?: Keyring | undefined;
  /** Asked when an index has a good signature, but only by the key that is served beside it. */
  onUntrustedKey?: ((key: KeyInfo, index: string) => KeyDecision | Promise<KeyDecision>) | undefined;
  /** Asked whether to use an index all the same; the code tells `UNSIGNED` from `UNKNOWN_KEY` and the rest. */
  acceptSignatureProblem?: ((problem: SignatureCheckException) => boolean | Promise<boolean>) | undefined;
  /** Asked whether to keep a digested job's file for which no checksum is known. */
  acceptMissingDigest?: ((path: string) => boolean | Promise<boolean>) | undefined;
  /** Asked whether to keep a file whose checksum is wrong. */
  acceptWrongDigest?: ((path: string, expected: Chksum, actual: Chksum) => boolean | Promise<boolean>) | undefined;
}

/** Options of `Fetcher.start`. */
export interface StartOptions {
  /** Stops the run, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called as bytes arrive and as files are done. Answering `false` fails the run with `ABORTED`. */
  onProgress?: ((progress: BatchProgress) => unknown) | undefined;
}
