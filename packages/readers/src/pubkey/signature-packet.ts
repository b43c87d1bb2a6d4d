import { md5, sha1 } from "@noble/hashes/legacy.js";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { concatBytes } from "@noble/hashes/utils.js";
import { toHex } from "@solvkit/core/internal";
import { OPENPGP_HASHES } from "../common/openpgp-hashes.js";
import { frame, type Key } from "./key-packet.js";
import type { Fields } from "./packets.js";

const HASHES = { md5, sha1, sha224, sha256, sha384, sha512 };
const CREATED = 2;
const LIFETIME = 3;
const KEY_LIFETIME = 9;
const ISSUER = 16;
const ISSUER_FINGERPRINT = 33;
const NOTHING = new Uint8Array(0);

/** A signature within a key. Lifetimes are in seconds, and 0 stands for none. */
export interface Signature {
  readonly version: number;
  readonly type: number;
  readonly issuer: string | undefined;
  readonly created: number;
  readonly lifetime: number;
  readonly keyLifetime: number;
  /** The numbers of the key's algorithm and of the digest's. */
  readonly algorithms: Uint8Array;
  /** What is hashed before and after the signed data. */
  readonly salt: Uint8Array;
  readonly trailer: Uint8Array;
  readonly value: Uint8Array;
}

function parseVersion3(body: Fields): Signature {
  const hashed = body.nested(body.number(1));
  const type = hashed.number(1);
  const created = hashed.number(4);
  const issuer = toHex(body.take(8));
  const algorithms = body.take(2);
  body.take(2);
  const rest = { salt: NOTHING, trailer: hashed.bytes, value: body.rest() };
  return { version: 3, type, issuer, created, lifetime: 0, keyLifetime: 0, algorithms, ...rest };
}

function subpackets(area: Fields): Map<number, Fields> {
  const found = new Map<number, Fields>();
  while (!area.done) {
    const subpacket = area.nested(area.length());
    found.set(subpacket.number(1) & 127, subpacket);
  }
  return found;
}

function issuerOf(found: ReadonlyMap<number, Fields>): string | undefined {
  const id = found.get(ISSUER)?.take(8);
  const fingerprint = found.get(ISSUER_FINGERPRINT);
  if (id !== undefined || fingerprint === undefined) return id && toHex(id);
  return toHex(fingerprint.number(1) === 4 ? fingerprint.take(20).subarray(-8) : fingerprint.take(8));
}

/** Reads a signature packet of version 2 to 6; undefined for any other. */
export function parseSignature(body: Fields): Signature | undefined {
  const version = body.number(1);
  if (version < 2 || version > 6) return undefined;
  if (version < 4) return parseVersion3(body);
  const type = body.number(1);
  const algorithms = body.take(2);
  const width = version === 6 ? 4 : 2;
  const hashed = subpackets(body.nested(body.number(width)));
  const signed = body.bytes.subarray(0, body.at);
  const unhashed = subpackets(body.nested(body.number(width)));
  body.take(2);
  const salt = version === 6 ? body.take(body.number(1)) : NOTHING;
  const seconds = (kind: number): number => hashed.get(kind)?.number(4) ?? 0;
  const length = frame(0xff, 4, signed).subarray(0, 5);
  return {
    version,
    type,
    issuer: issuerOf(hashed) ?? issuerOf(unhashed),
    created: seconds(CREATED),
    lifetime: seconds(LIFETIME),
    keyLifetime: seconds(KEY_LIFETIME),
    algorithms,
    salt,
    trailer: concatBytes(signed, Uint8Array.of(version), length),
    value: body.rest(),
  };
}

/** What a signature certifies besides the key: a user id (mark 0xb4) or an attribute such as a photo (0xd1). */
export interface Identity {
  readonly mark: number;
  readonly content: Uint8Array;
}

/**
 * All that checking a signature takes, in libsolv's layout: the two algorithms, the digest of what was signed, and the
 * signature's value. Undefined if the digest is of an unknown kind.
 */
export function signatureData(signature: Signature, key: Key, identity: Identity | undefined): Uint8Array | undefined {
  const { version, algorithms, salt, trailer, value } = signature;
  const type = OPENPGP_HASHES[algorithms[1]];
  if (type === undefined || version === 5) return undefined;
  const certified = identity && (version < 4 ? identity.content : frame(identity.mark, 4, identity.content));
  const digest = HASHES[type](concatBytes(salt, key.framed, certified ?? NOTHING, trailer));
  return concatBytes(algorithms, digest, value);
}
