import { md5, sha1 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes } from "@noble/hashes/utils.js";
import { toHex } from "@solvkit/core/internal";
import type { Fields } from "./packets.js";

const DAY = 86400;

/** A public key or subkey. */
export interface Key {
  readonly created: number;
  /** In seconds; 0 for none. Only version 3 states it here; later ones do in self-signatures. */
  readonly lifetime: number;
  readonly fingerprint: string;
  readonly id: string;
  /** From the algorithm on. */
  readonly data: Uint8Array;
  /** The packet as fingerprints and signatures hash it. */
  readonly framed: Uint8Array;
}

/** `content` after a mark and its length in `width` bytes. */
export function frame(mark: number, width: number, content: Uint8Array): Uint8Array {
  const length = Array.from({ length: width }, (_, index) => content.length >>> (8 * (width - 1 - index)));
  return concatBytes(Uint8Array.of(mark, ...length), content);
}

/** Reads a key packet of version 2 to 6; undefined for any other. */
export function parseKey(body: Fields): Key | undefined {
  const version = body.number(1);
  if (version < 2 || version > 6) return undefined;
  const created = body.number(4);
  const lifetime = version < 4 ? body.number(2) * DAY : 0;
  const data = body.bytes.subarray(body.at);
  body.take(1);
  const framed = version < 5 ? frame(0x99, 2, body.bytes) : frame(version === 5 ? 0x9a : 0x9b, 4, body.bytes);
  if (version < 4) {
    const modulus = body.bigNumber();
    const fingerprint = toHex(md5(concatBytes(modulus, body.bigNumber())));
    return { created, lifetime, data, framed, fingerprint, id: toHex(modulus.subarray(-8)).padStart(16, "0") };
  }
  const fingerprint = toHex(version === 4 ? sha1(framed) : sha256(framed));
  const id = version === 4 ? fingerprint.slice(-16) : fingerprint.slice(0, 16);
  return { created, lifetime, data, framed, fingerprint, id };
}
