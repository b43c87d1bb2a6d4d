import { verify } from "node:crypto";
import { basename } from "node:path";
import { FileCheckException, SignatureCheckException, type SignatureErrorCode } from "@solvkit/fetcher";
import { Chksum, gzipMembers, IoError, readTar, type TarEntry } from "@solvkit/io";
import { isAdb } from "@solvkit/readers/internal/node";
import { isPem, type KeyFile } from "../../trust/keys.js";
import type { OwnSignature } from "../layout.js";
import { verifyAdbIndex, verifyAdbPackage } from "./adb-signature.js";
import { publicKeyOf, weaknessOf } from "./keys.js";

const SIGNATURE_NAME = /^\.SIGN\.RSA(256|512)?\.(.+)$/;

/** An index or package: the entries of its first gzip member if those are signatures, and what they sign. */
function splitSignatures(bytes: Uint8Array, name: string): { signatures: TarEntry[]; signed: Uint8Array } {
  try {
    const [first] = gzipMembers(bytes, { name });
    const entries = first ? [...readTar(first.data, { name })] : [];
    const isSigned = entries.length > 0 && entries.every((entry) => entry.name.startsWith(".SIGN."));
    if (isSigned) return { signatures: entries, signed: bytes.subarray(first.raw.length) };
  } catch (error) {
    if (!(error instanceof IoError)) throw error;
  }
  return { signatures: [], signed: bytes };
}

/** Checks the RSA signature of an index. SHA-1 counts, since that is what Alpine signs with. */
function verifyApkIndex(bytes: Uint8Array, files: readonly KeyFile[], source: string, allowWeak = false): void {
  const refuse = (code: SignatureErrorCode, reason: string) => new SignatureCheckException(code, reason, { source });
  const { signatures, signed } = splitSignatures(bytes, source);
  if (signatures.length === 0) throw refuse("UNSIGNED", "it is not signed");
  const keys = files.filter(isPem);
  const signers: string[] = [];
  for (const { name, data } of signatures) {
    const [, bits = "1", signer] = SIGNATURE_NAME.exec(name) ?? [];
    if (signer === undefined) continue;
    signers.push(signer);
    const key = keys
      .map(publicKeyOf)
      .find((one) => one.asymmetricKeyType === "rsa" && verify(`sha${bits}`, signed, one, data));
    if (key === undefined) continue;
    const weakness = allowWeak ? undefined : weaknessOf(key);
    if (weakness === undefined) return;
    throw refuse("WEAK_SIGNATURE", weakness);
  }
  const named = signers.find((signer) => keys.some((key) => basename(key.name) === signer));
  if (named) throw refuse("BAD_SIGNATURE", `its signature by ${named} does not match its content`);
  if (signers.length === 0) throw refuse("MALFORMED_SIGNATURE", "its signature is not an RSA one");
  throw refuse("UNKNOWN_KEY", `it is signed by ${signers.join(", ")}, and no trusted key fits that signature`);
}

/** Checks a package against its index: the checksum of its control part, and that part's checksum of the rest. */
export async function verifyApkPackage(bytes: Uint8Array, controlChecksum: string, source: string): Promise<void> {
  const mismatch = (part: string) =>
    new FileCheckException("CHECKSUM_MISMATCH", `its ${part} part does not have the expected checksum`, { source });
  const expected = Chksum.parse(controlChecksum);
  // An index of apk 3 may have only the first 20 bytes of a SHA-256, which look like a SHA-1.
  const isExpected = (part: Uint8Array): boolean =>
    expected.equals(new Chksum(expected.type).add(part)) ||
    (expected.type === "sha1" && new Chksum("sha256").add(part).hex().startsWith(expected.hex()));
  if (isAdb(bytes)) return verifyAdbPackage(bytes, isExpected, source, mismatch);
  const { signed } = splitSignatures(bytes, source);
  let control: { raw: Uint8Array; data: Uint8Array } | undefined;
  try {
    [control] = gzipMembers(signed, { name: source });
  } catch (error) {
    if (!(error instanceof IoError)) throw error;
  }
  if (!control || !isExpected(control.raw)) throw mismatch("control");
  const [info] = readTar(control.data, { name: source, filter: ({ name }) => name === ".PKGINFO" });
  const dataHash = /^datahash\s*=\s*([\da-f]{64})\s*$/m.exec(Buffer.from(info?.data ?? []).toString())?.[1];
  if (dataHash !== new Chksum("sha256").add(signed.subarray(control.raw.length)).hex()) throw mismatch("data");
}

/** The signature of an index is its first gzip member, or in version 3 a block that the reader passes over. */
export const INDEX_SIGNATURE: OwnSignature = {
  signedPart: (bytes, label) => (isAdb(bytes) ? bytes : splitSignatures(bytes, label).signed),
  verify: (bytes, ...rest) => (isAdb(bytes) ? verifyAdbIndex : verifyApkIndex)(bytes, ...rest),
};
