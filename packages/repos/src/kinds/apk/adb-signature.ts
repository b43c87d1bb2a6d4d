import { createHash, type KeyObject, verify } from "node:crypto";
import { SolvkitError } from "@solvkit/core";
import { SignatureCheckException, type SignatureErrorCode } from "@solvkit/fetcher";
import { type AdbFile, hasListedFiles, openAdb } from "@solvkit/readers/internal/node";
import { isPem, type KeyFile } from "../../trust/keys.js";
import { publicKeyOf, weaknessOf } from "./keys.js";

/** A signature starts with its version, the kind of hash, and the id of its key. */
const HEADER_SIZE = 18;
const HASHES: Readonly<Record<number, string | undefined>> = { 3: "sha256", 4: "sha512" };
const CURVES = ["prime256v1", "secp256k1", "secp384r1", "secp521r1"];

/** The key as PKCS#1 for RSA, and as the uncompressed point for EC; undefined for any other. */
function bareKeyOf(key: KeyObject): Buffer | undefined {
  if (key.asymmetricKeyType === "rsa") return key.export({ type: "pkcs1", format: "der" });
  if (!CURVES.includes(key.asymmetricKeyDetails?.namedCurve ?? "")) return undefined;
  const { x = "", y = "" } = key.export({ format: "jwk" });
  return Buffer.concat([Buffer.of(4), Buffer.from(x, "base64url"), Buffer.from(y, "base64url")]);
}

function keysById(files: readonly KeyFile[]): Map<string, { key: KeyObject; name: string }> {
  const keys = new Map<string, { key: KeyObject; name: string }>();
  for (const file of files.filter(isPem)) {
    const key = publicKeyOf(file);
    const bare = bareKeyOf(key);
    if (bare) keys.set(createHash("sha512").update(bare).digest("hex").slice(0, 32), { key, name: file.name });
  }
  return keys;
}

/** Checks the signatures of an index of apk 3. One good one is enough. */
export async function verifyAdbIndex(
  bytes: Uint8Array,
  files: readonly KeyFile[],
  source: string,
  allowWeak = false,
): Promise<void> {
  const refuse = (code: SignatureErrorCode, reason: string) => new SignatureCheckException(code, reason, { source });
  const { schema, payload, signatures } = await openAdb(bytes, { file: source });
  if (signatures.length === 0) throw refuse("UNSIGNED", "it is not signed");
  const keys = keysById(files);
  const strangers: string[] = [];
  let bad: Error | undefined;
  let weak: Error | undefined;
  for (const signature of signatures) {
    const hash = HASHES[signature[1]];
    if (signature.length <= HEADER_SIZE || signature[0] !== 0 || hash === undefined) continue;
    const header = signature.subarray(0, HEADER_SIZE);
    const id = Buffer.from(header.subarray(2)).toString("hex");
    const signer = keys.get(id);
    if (signer === undefined) {
      strangers.push(id);
      continue;
    }
    const message = Buffer.concat([Buffer.from(schema), header, createHash(hash).update(payload).digest()]);
    const weakness = allowWeak ? undefined : weaknessOf(signer.key);
    if (!verify("sha512", message, signer.key, signature.subarray(HEADER_SIZE))) {
      bad = refuse("BAD_SIGNATURE", `its signature by ${signer.name} does not match its content`);
    } else if (weakness === undefined) return;
    else weak = refuse("WEAK_SIGNATURE", weakness);
  }
  if (bad ?? weak) throw bad ?? weak;
  if (strangers.length === 0) throw refuse("MALFORMED_SIGNATURE", "its signature is of no known kind");
  throw refuse("UNKNOWN_KEY", `it is signed by the key ${strangers.join(", ")}, which is not a trusted one`);
}

/** Checks a package of apk 3: its values against the index, and its files against those values. */
export async function verifyAdbPackage(
  bytes: Uint8Array,
  isExpected: (control: Uint8Array) => boolean,
  source: string,
  mismatch: (part: string) => Error,
): Promise<void> {
  // A damaged download is a mismatch, so that the next mirror is tried.
  const adb: AdbFile | undefined = await openAdb(bytes, { file: source }).catch((error: unknown) => {
    if (!(error instanceof SolvkitError) || error.code === "LIMIT_EXCEEDED") throw error;
    return undefined;
  });
  if (adb?.schema !== "pckg" || !isExpected(adb.payload)) throw mismatch("control");
  if (!hasListedFiles(adb, { file: source })) throw mismatch("data");
}
