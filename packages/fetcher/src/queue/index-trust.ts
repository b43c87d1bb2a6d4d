import { SignatureCheckException } from "../errors.js";
import { log } from "../log.js";
import { Keyring } from "../openpgp/keyring.js";
import type { FetcherOptions } from "./options.js";

/** An index with what was served beside it. */
export interface SignedIndex {
  path: string;
  content: Uint8Array;
  signature: Uint8Array | undefined;
  key: Uint8Array | undefined;
}

/** Decides which indexes of one run to believe. A served key counts only once the application says so. */
export class IndexTrust {
  readonly #options: FetcherOptions;
  #trusted: Keyring;

  /** An imported key is stored in `options`. */
  constructor(options: FetcherOptions) {
    this.#options = options;
    this.#trusted = options.keyring ?? new Keyring();
  }

  /** Fails with a {@link SignatureCheckException} unless the index is to be used. */
  async check(index: SignedIndex): Promise<void> {
    try {
      await this.#verify(index);
    } catch (error) {
      if (!(error instanceof SignatureCheckException)) throw error;
      const settled = error.code === "UNTRUSTED_KEY" || error.code === "MALFORMED_SIGNATURE";
      if (settled || (await this.#options.acceptSignatureProblem?.(error)) !== true) throw error;
      log.warn(`Accepted all the same: ${error.message}`);
    }
  }

  async #verify({ path, content, signature, key }: SignedIndex): Promise<void> {
    const options = this.#options;
    const policy = { date: options.date, allowWeak: options.allowWeak, name: path };
    try {
      await this.#trusted.verifyDetached(content, signature, policy);
      return;
    } catch (error) {
      if (!key || !(error instanceof SignatureCheckException) || error.code !== "UNKNOWN_KEY") throw error;
    }
    const served = await Keyring.from([key], { name: `${path}.key` });
    const { fingerprint, userIds } = await served.verifyDetached(content, signature, policy);
    const decision = await options.onUntrustedKey?.({ fingerprint, userIds }, path);
    if (decision !== "trust-once" && decision !== "trust-and-import") {
      const reason = `it is signed by key ${fingerprint}, which is served beside it but is not trusted`;
      throw new SignatureCheckException("UNTRUSTED_KEY", reason, { source: path });
    }
    // The other keys of that file were not asked about.
    const chosen = served.only([fingerprint]);
    this.#trusted = await this.#trusted.merge(chosen);
    if (decision === "trust-and-import") options.keyring = await chosen.merge(options.keyring ?? new Keyring());
  }
}
