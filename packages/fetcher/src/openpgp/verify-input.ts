/** Signed content: bytes, text as UTF-8, or a stream. */
export type SignedData = Uint8Array | string | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** What a signature is held to. */
export interface SignaturePolicy {
  /** The moment at which keys and signatures must be valid, as for an old snapshot. Default: now. */
  date?: Date | undefined;
  /** Accepts MD5, SHA-1, RIPEMD-160, DSA, and RSA below 2,048 bits. Default: false. */
  allowWeak?: boolean | undefined;
}

/** Options of `Keyring.verifyDetached` and `Keyring.verifyClearSigned`. */
export interface VerifyOptions extends SignaturePolicy {
  /** What to call the data in an error. */
  name?: string | undefined;
}
