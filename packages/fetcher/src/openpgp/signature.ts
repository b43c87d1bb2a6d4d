import { PACKET_TAG, readLength } from "@solvkit/io/internal/openpgp";
import { Fields, Unsupported } from "./fields.js";
import { dearmor, splitPackets } from "./packets.js";

/** What a signature is about (RFC 9580, section 5.2.1). */
export const SIGNATURE_TYPE = {
  binary: 0,
  text: 1,
  firstCertification: 0x10,
  lastCertification: 0x13,
  subkeyBinding: 0x18,
  primaryKeyBinding: 0x19,
  directKey: 0x1f,
  keyRevocation: 0x20,
  subkeyRevocation: 0x28,
  certificationRevocation: 0x30,
} as const;

const SUBPACKET = {
  created: 2,
  lifetime: 3,
  keyLifetime: 9,
  issuer: 16,
  keyFlags: 27,
  revocationReason: 29,
  embedded: 32,
  issuerFingerprint: 33,
} as const;
/** Those that may be marked critical: the ones above, and preferences and remarks, which bind no verifier. */
const UNDERSTOOD = [...Object.values(SUBPACKET), 4, 5, 6, 7, 11, 12, 21, 22, 23, 24, 25, 26, 28, 30, 34, 39];
const CRITICAL = 0x80;
const MAX_SIGNATURES = 64;
const HASHES: Readonly<Partial<Record<number, string>>> = {
  1: "md5",
  2: "sha1",
  3: "ripemd160",
  8: "sha256",
  9: "sha384",
  10: "sha512",
  11: "sha224",
  12: "sha3-256",
  14: "sha3-512",
};

/** A signature packet, not yet checked. Times are in seconds, and a lifetime of 0 has no end. */
export interface Signature {
  readonly type: number;
  readonly algorithm: number;
  readonly hash: string;
  /** The id of the key that it claims to be by. */
  readonly issuer: string | undefined;
  readonly created: number;
  readonly lifetime?: number | undefined;
  readonly keyLifetime?: number | undefined;
  readonly keyFlags?: number | undefined;
  readonly revocationReason?: number | undefined;
  /** A subkey's consent to its binding. */
  readonly embedded?: Buffer | undefined;
  /** What it holds that a verifier must understand, and this one does not. */
  readonly unsupported?: string | undefined;
  /** What is hashed before and after the data. */
  readonly salt: Buffer;
  readonly trailer: Buffer;
  readonly values: Buffer;
}

function hashOf(number: number): string {
  const hash = HASHES[number];
  if (!hash) throw new Unsupported(`the hash algorithm ${number}`);
  return hash;
}

function hex(bytes: Buffer | undefined): string | undefined {
  return bytes?.toString("hex").toUpperCase();
}

/** Most rpm packages still have this version. */
function version3(fields: Fields): Signature {
  const trailer = fields.take(fields.number(1));
  if (trailer.length !== 5) throw new Error("its packet is damaged");
  const [issuer, algorithm, hash] = [hex(fields.take(8)), fields.number(1), hashOf(fields.number(1))];
  const [type, created, values] = [trailer[0], trailer.readUInt32BE(1), fields.rest().subarray(2)];
  return { type, algorithm, hash, issuer, created, salt: Buffer.alloc(0), trailer, values };
}

/** By type, with the critical mark. */
function subpacketsOf(area: Buffer): [type: number, content: Buffer][] {
  const found: [number, Buffer][] = [];
  for (const fields = new Fields(area); !fields.isAtEnd; ) {
    const length = readLength((width) => fields.number(width));
    found.push([fields.number(1), fields.take(length - 1)]);
  }
  return found;
}

/** Throws `Unsupported`, or a plain `Error` if the packet is damaged. */
export function parseSignature(body: Buffer): Signature {
  const fields = new Fields(body);
  const version = fields.number(1);
  if (version === 3) return version3(fields);
  if (version !== 4 && version !== 6) throw new Unsupported(`version ${version} of the format`);
  const [type, algorithm, hash] = [fields.number(1), fields.number(1), hashOf(fields.number(1))];
  const area = () => subpacketsOf(fields.take(fields.number(version === 4 ? 2 : 4)));
  const signed = area();
  const trailer = Buffer.concat([body.subarray(0, fields.offset), Buffer.from([version, 0xff, 0, 0, 0, 0])]);
  trailer.writeUInt32BE(fields.offset, fields.offset + 2);
  // Anyone can add to the second area, so only what proves itself is taken from there.
  const all = [...area(), ...signed];
  const find = (wanted: number, among = signed) => among.findLast(([one]) => (one & ~CRITICAL) === wanted)?.[1];
  const seconds = (wanted: number): number | undefined => {
    const content = find(wanted);
    return content && new Fields(content).number(4);
  };
  const created = seconds(SUBPACKET.created);
  if (created === undefined) throw new Error("it has no date");
  const fingerprint = find(SUBPACKET.issuerFingerprint, all)?.subarray(1);
  const id = fingerprint?.length === 20 ? fingerprint.subarray(-8) : fingerprint?.subarray(0, 8);
  const strange = signed.find(([one]) => one >= CRITICAL && !UNDERSTOOD.includes(one - CRITICAL));
  const flags = find(SUBPACKET.keyFlags);
  fields.take(2);
  return {
    ...{ type, algorithm, hash, created, trailer },
    issuer: hex(id ?? find(SUBPACKET.issuer, all)),
    lifetime: seconds(SUBPACKET.lifetime),
    keyLifetime: seconds(SUBPACKET.keyLifetime),
    keyFlags: flags && (flags[0] ?? 0),
    revocationReason: find(SUBPACKET.revocationReason)?.[0],
    embedded: find(SUBPACKET.embedded, all),
    unsupported: strange && `the critical subpacket ${strange[0] - CRITICAL}`,
    salt: fields.take(version === 6 ? fields.number(1) : 0),
    values: fields.rest(),
  };
}

/** The signatures of a document in a file, armored or binary. Throws as {@link parseSignature} if there is none. */
export function readSignatures(input: Uint8Array | string): Signature[] {
  const packets = dearmor(input).flatMap(splitPackets);
  if (packets.some(({ tag }) => tag !== PACKET_TAG.signature)) throw new Error("it holds other data than signatures");
  if (packets.length > MAX_SIGNATURES) throw new Error(`it holds more than ${MAX_SIGNATURES} signatures`);
  const signatures: Signature[] = [];
  let problem: unknown = new Error("it is empty");
  for (const { body } of packets) {
    try {
      const signature = parseSignature(body);
      if (signature.type > SIGNATURE_TYPE.text) throw new Error("it is no signature of a document");
      signatures.push(signature);
    } catch (error) {
      // One in a future algorithm must not hide a good one beside it.
      problem = error;
    }
  }
  if (signatures.length === 0) throw problem;
  return signatures;
}
