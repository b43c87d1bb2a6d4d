import type { Checksum, ChecksumType } from "@solvkit/core";
import { decodeBase64 } from "../common/base64.js";
import { type ReadOptions, Reporter } from "../common/load.js";
import { OPENPGP_HASHES } from "../common/openpgp-hashes.js";
import type { RpmHeader } from "./header.js";
import { neededLength, parseLayout } from "./layout.js";
import { SIGNATURE_TAG, TAG } from "./tags.js";

/** One OpenPGP signature of a package. */
export interface RpmSignature {
  /** `header`: the bytes from `headerStart` up to `headerEnd`. `header+payload`: from `headerStart` to the end. */
  readonly covers: "header" | "header+payload";
  /** The binary signature packet. */
  readonly packet: Uint8Array;
}

/** What it takes to check an .rpm file. A signature of the header vouches for the payload through `payloadDigest`. */
export interface RpmSignatures {
  /** Where the main header starts, its magic included. */
  readonly headerStart: number;
  /** Where the main header ends and the payload starts. */
  readonly headerEnd: number;
  /** None if the package is unsigned. */
  readonly signatures: readonly RpmSignature[];
  /** The digest of the main header. No signature covers this value. */
  readonly headerDigest: Checksum | undefined;
  /** The digest of the payload as stored, which the main header records since rpm 4.14. */
  readonly payloadDigest: Checksum | undefined;
}

const SIGNATURE_TAGS = [
  [SIGNATURE_TAG.rsaHeader, "header"],
  [SIGNATURE_TAG.dsaHeader, "header"],
  [SIGNATURE_TAG.pgp, "header+payload"],
  [SIGNATURE_TAG.gpg, "header+payload"],
] as const;
const SHA256 = 8;

function signaturesOf(signature: RpmHeader): RpmSignature[] {
  const listed = signature.strings(SIGNATURE_TAG.openPgp).texts();
  const found = listed.map((text): RpmSignature => {
    const packet = decodeBase64(text);
    if (packet === undefined) throw signature.damaged("a signature is not base64");
    return { covers: "header", packet };
  });
  for (const [tag, covers] of SIGNATURE_TAGS) {
    const packet = signature.binary(tag)?.slice();
    if (packet !== undefined) found.push({ covers, packet });
  }
  return found;
}

function digestOf(header: RpmHeader, tag: number, type: ChecksumType | undefined): Checksum | undefined {
  const hex = header.text(tag)?.toLowerCase();
  if (hex === undefined) return undefined;
  if (type === undefined || !/^[\da-f]+$/.test(hex)) throw header.damaged(`tag ${tag} is not a digest of a known kind`);
  return { type, hex };
}

/**
 * How many bytes from the start of an .rpm file its headers take, as far as `head` tells.
 * While the answer is more than `head.length`, read up to there and ask again.
 */
export function rpmHeadersLength(head: Uint8Array, options: ReadOptions = {}): number {
  return neededLength(head, new Reporter(options));
}

/** Finds the signatures and digests of an .rpm file, and verifies none of them. The payload may be left out. */
export function parseRpmSignatures(input: Uint8Array, options: ReadOptions = {}): RpmSignatures {
  const { signature, header, headerStart, headerEnd } = parseLayout(input, new Reporter(options));
  const payloadHash = OPENPGP_HASHES[header.number(TAG.payloadDigestAlgorithm) ?? SHA256];
  return {
    headerStart,
    headerEnd,
    signatures: signaturesOf(signature),
    headerDigest:
      digestOf(signature, SIGNATURE_TAG.sha256Header, "sha256") ??
      digestOf(signature, SIGNATURE_TAG.sha1Header, "sha1"),
    payloadDigest: digestOf(header, TAG.payloadDigest, payloadHash),
  };
}
