import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { type GoodSignature, type Keyring, SignatureCheckException, type VerifyOptions } from "@solvkit/fetcher";
import { Chksum, fileError } from "@solvkit/io";
import { ReadError } from "@solvkit/readers";
import { parseRpmSignatures, type RpmSignatures, rpmHeadersLength } from "@solvkit/readers/rpm";
import { chunksOf } from "../../file-access.js";

function readStart(file: string, length: number): Buffer {
  const fd = openSync(file, "r");
  try {
    const buffer = Buffer.allocUnsafe(Math.min(length, fstatSync(fd).size));
    return buffer.subarray(0, readSync(fd, buffer));
  } finally {
    closeSync(fd);
  }
}

async function readHeaders(file: string, label: string | undefined): Promise<{ head: Buffer; found: RpmSignatures }> {
  try {
    for (let wanted = 64 * 1024; ; ) {
      const head = readStart(file, wanted);
      const needed = rpmHeadersLength(head);
      if (needed <= head.length || head.length < wanted) return { head, found: parseRpmSignatures(head) };
      wanted = needed;
    }
  } catch (error) {
    if (!(error instanceof ReadError)) throw fileError(error, file);
    throw new SignatureCheckException("MALFORMED_SIGNATURE", error.message, { source: label });
  }
}

async function hasPayload(file: string, { headerEnd, payloadDigest }: RpmSignatures): Promise<boolean> {
  const digest = new Chksum(payloadDigest?.type ?? "sha256");
  for await (const chunk of chunksOf(file, headerEnd)) digest.add(chunk);
  return digest.hex() === payloadDigest?.hex;
}

/** Checks that a trusted key vouches for both the header and the payload of an .rpm file. */
export async function verifyRpm(file: string, keyring: Keyring, options: VerifyOptions): Promise<GoodSignature> {
  const source = options.name;
  const { head, found } = await readHeaders(file, source);
  const { headerStart, headerEnd, payloadDigest } = found;
  // A signature of the header alone reaches the payload only through its digest there.
  const usable = found.signatures.filter(({ covers }) => covers !== "header" || payloadDigest !== undefined);
  const failures: unknown[] = [];
  for (const { covers, packet } of usable) {
    try {
      const data = covers === "header" ? head.subarray(headerStart, headerEnd) : chunksOf(file, headerStart);
      const good = await keyring.verifyDetached(data, packet, options);
      if (covers !== "header" || (await hasPayload(file, found))) return good;
      throw new SignatureCheckException("BAD_SIGNATURE", "its payload is not the one that was signed", { source });
    } catch (error) {
      if (!(error instanceof SignatureCheckException) || error.code === "BAD_SIGNATURE") throw error;
      failures.push(error);
    }
  }
  const reason = found.signatures.length > 0 ? "its signature does not cover its payload" : "the package is not signed";
  throw failures[0] ?? new SignatureCheckException("UNSIGNED", reason, { source });
}

/** The OpenPGP signatures in an .rpm file, unchecked. A file whose headers cannot be read has none. */
export async function rpmSignaturePackets(file: string): Promise<Uint8Array[]> {
  try {
    return (await readHeaders(file, undefined)).found.signatures.map(({ packet }) => packet);
  } catch (error) {
    if (error instanceof SignatureCheckException) return [];
    throw error;
  }
}
