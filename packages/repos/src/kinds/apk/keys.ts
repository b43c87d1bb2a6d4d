import { createPublicKey, type KeyObject } from "node:crypto";
import { FetchError } from "@solvkit/fetcher";
import type { KeyFile } from "../../trust/keys.js";

const MIN_RSA_BITS = 2048;

export function publicKeyOf({ name, bytes }: KeyFile): KeyObject {
  try {
    return createPublicKey(Buffer.from(bytes));
  } catch {
    throw new FetchError("INVALID_KEYRING", "this is not a valid RSA or EC public key", { source: name });
  }
}

/** Why a signature by this key is too weak; undefined if it is not. */
export function weaknessOf({ asymmetricKeyDetails }: KeyObject): string | undefined {
  const size = asymmetricKeyDetails?.modulusLength;
  return size !== undefined && size < MIN_RSA_BITS ? `it is signed with an RSA key of only ${size} bits` : undefined;
}
