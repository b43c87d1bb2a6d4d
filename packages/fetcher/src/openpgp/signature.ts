import { createHash, type Hash } from "node:crypto";
import { PACKET_TAG } from "@solvkit/io/internal/openpgp";
import type { Key, SignaturePacket, Subkey } from "openpgp";
import { ANY_DATE, type Library } from "./library.js";
import { dearmor, splitPackets } from "./packets.js";
import type { SignedData } from "./verify-input.js";

const MAX_SIGNATURES = 64;
const [BINARY, TEXT] = [0, 1];
const HASHES: Record<number, string> = {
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

/**
 * One signature over a document. The digest is made here and the library checks it, because one pass over a
 * stream must serve all signatures, and because the library cannot read version 3, which most rpm packages have.
 */
export class DocumentSignature {
  readonly packet: SignaturePacket;
  readonly hashName: string;
  readonly #hash: Hash;
  readonly #trailer: Buffer;
  #digest: Buffer | undefined;
  #afterCarriageReturn = false;

  /** Throws a plain `Error` if the packet cannot be used. */
  constructor(body: Buffer, { pgp }: Library) {
    const isVersion3 = body[0] === 3;
    const packet: SignaturePacket & { salt?: Uint8Array | null } = new pgp.SignaturePacket();
    packet.read(new Uint8Array(isVersion3 ? asVersion4(body) : body));
    const type: number | null = packet.signatureType;
    if (type !== BINARY && type !== TEXT) throw new Error("it is no signature of a document");
    const hashName = HASHES[packet.hashAlgorithm ?? 0];
    if (!hashName) throw new Error(`its hash algorithm ${packet.hashAlgorithm} is unknown`);
    const fields = packet.signatureData ?? new Uint8Array();
    const end = Buffer.from([packet.version, 0xff, 0, 0, 0, 0]);
    end.writeUInt32BE(fields.length, 2);
    this.#trailer = isVersion3 ? body.subarray(2, 7) : Buffer.concat([fields, end]);
    this.#hash = createHash(hashName).update(packet.salt ?? "");
    this.packet = packet;
    this.hashName = hashName;
  }

  get keyId(): string {
    return this.packet.issuerKeyID.toHex().toUpperCase();
  }

  get created(): Date {
    return this.packet.created ?? new Date(0);
  }

  update(chunk: Uint8Array): void {
    let start = 0;
    if (this.packet.signatureType === TEXT && chunk.length > 0) {
      for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) {
        if (at === 0 ? this.#afterCarriageReturn : chunk[at - 1] === 13) continue;
        this.#hash.update(chunk.subarray(start, at)).update("\r");
        start = at;
      }
      this.#afterCarriageReturn = chunk.at(-1) === 13;
    }
    this.#hash.update(chunk.subarray(start));
  }

  /** Whether `signer` made this signature over the data given to `update`. Dates are not looked at. */
  async isBy(signer: Key | Subkey, { config }: Library): Promise<boolean> {
    this.#digest ??= this.#hash.update(this.#trailer).digest();
    // `hashed` is how the library's own streaming hands over a digest. Without it, verifying no data would throw.
    const packet = Object.assign(this.packet, { hashed: new Uint8Array(this.#digest) });
    return packet.verify(signer.keyPacket, packet.signatureType ?? BINARY, {}, ANY_DATE, true, config).then(
      () => true,
      () => false,
    );
  }
}

/** Lays the fields of version 3 (length 5, type, time, key id, two algorithms, values) out as version 4 has them. */
function asVersion4(body: Buffer): Buffer {
  if (body.length < 21 || body[1] !== 5) throw new Error("its packet is damaged");
  const field = (start: number, end?: number) => [...body.subarray(start, end)];
  const timeArea = [0, 6, 5, 2, ...field(3, 7)];
  const issuerArea = [0, 10, 9, 16, ...field(7, 15)];
  return Buffer.from([4, ...field(2, 3), ...field(15, 17), ...timeArea, ...issuerArea, ...field(17)]);
}

/** The usable signatures of a file, armored or binary. Throws a plain `Error` if there is none. */
export function readSignatures(input: Uint8Array | string, library: Library): DocumentSignature[] {
  const packets = dearmor(input).flatMap(splitPackets);
  if (packets.some(({ tag }) => tag !== PACKET_TAG.signature)) throw new Error("it holds other data than signatures");
  if (packets.length > MAX_SIGNATURES) throw new Error(`it holds more than ${MAX_SIGNATURES} signatures`);
  const signatures: DocumentSignature[] = [];
  let problem: unknown = new Error("it is empty");
  for (const { body } of packets) {
    try {
      signatures.push(new DocumentSignature(body, library));
    } catch (error) {
      // One in a future algorithm must not hide a good one beside it.
      problem = error;
    }
  }
  if (signatures.length === 0) throw problem;
  return signatures;
}

/** Gives all of `data` to each signature. */
export async function hashData(data: SignedData, signatures: readonly DocumentSignature[]): Promise<void> {
  const chunks = typeof data === "string" ? [Buffer.from(data)] : data instanceof Uint8Array ? [data] : data;
  for await (const chunk of chunks) for (const signature of signatures) signature.update(chunk);
}
