import type { Key, SignaturePacket, Subkey } from "openpgp";
import { type SignatureErrorCode, summaryOf } from "../errors.js";
import { ANY_DATE, type Library } from "./library.js";
import type { DocumentSignature } from "./signature.js";
import type { SignaturePolicy } from "./verify-input.js";

/** Why one signature does not count. */
export interface Objection {
  code: SignatureErrorCode;
  reason: string;
}

const WEAK_HASHES = ["md5", "sha1", "ripemd160"];
const MIN_RSA_BITS = 2048;

/** Judges a signature against `signer`, which is `key` or one of its subkeys. No objection means that it is good. */
export async function judge(
  signature: DocumentSignature,
  key: Key,
  signer: Key | Subkey,
  policy: SignaturePolicy,
  library: Library,
): Promise<Objection | undefined> {
  const { config } = library;
  const name = `key ${key.getFingerprint().toUpperCase()}`;
  if (!(await signature.isBy(signer, library))) {
    return { code: "BAD_SIGNATURE", reason: `the signature by ${name} does not match the data` };
  }
  // An early verification date must not excuse a signature that was made after its key had ended.
  const date = new Date(Math.max(Number(policy.date ?? Date.now()), Number(signature.created)));
  const subkey = key.subkeys.find((candidate) => candidate === signer);
  const whole = undefined as unknown as SignaturePacket;
  for (const part of subkey ? [key, subkey] : [key]) {
    if (await part.isRevoked(whole, key.keyPacket, date, config)) {
      return { code: "KEY_REVOKED", reason: `${part === key ? name : `the signing subkey of ${name}`} is revoked` };
    }
  }
  const ends = [await key.getExpirationTime(undefined, config), await subkey?.getExpirationTime(ANY_DATE, config)];
  const keyEnd = Math.min(...ends.map((end) => Number(end ?? Infinity)));
  if (keyEnd <= Number(date)) return { code: "KEY_EXPIRED", reason: `${name} expired on ${timeOf(keyEnd)}` };
  const end = Number(signature.packet.getExpirationTime());
  if (end <= Number(date)) {
    return { code: "SIGNATURE_EXPIRED", reason: `the signature by ${name} expired on ${timeOf(end)}` };
  }
  try {
    // A renewed key may have no self-signature as old as the date; its end has been checked above.
    await key
      .getSigningKey(signer.getKeyID(), date, undefined, config)
      .catch(() => key.getSigningKey(signer.getKeyID(), ANY_DATE, undefined, config));
  } catch (error) {
    const reason = summaryOf(error);
    return {
      code: /revoked/.test(reason) ? "KEY_REVOKED" : "BAD_SIGNATURE",
      reason: `${name} may not sign: ${reason}`,
    };
  }
  const weak = WEAK_HASHES.includes(signature.hashName) ? signature.hashName.toUpperCase() : undefined;
  const weakness = weak ?? weaknessOf(signer) ?? weaknessOf(key);
  if (weakness === undefined || policy.allowWeak) return undefined;
  return { code: "WEAK_SIGNATURE", reason: `the signature by ${name} relies on ${weakness}, which is too weak` };
}

function weaknessOf(key: Key | Subkey): string | undefined {
  const { algorithm, bits = 0 } = key.getAlgorithmInfo();
  if (algorithm === "dsa") return "DSA";
  return algorithm.startsWith("rsa") && bits < MIN_RSA_BITS ? `RSA with ${bits} bits` : undefined;
}

function timeOf(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(".000", "");
}
