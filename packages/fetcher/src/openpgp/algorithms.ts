// Puts OpenPGP's keys and signature values (RFC 9580, sections 5.2.3 and 5.5.5) into the forms that node:crypto takes.
// All arithmetic is done there.
import { createHash, createPublicKey, createVerify, type KeyObject, verify } from "node:crypto";
import { Fields, Unsupported } from "./fields.js";

/** Takes data in pieces, and then tells once whether a signature's values fit it. */
export interface Verifier {
  update(data: Uint8Array | string): unknown;
  accepts(values: Fields): boolean;
}

/** The mathematical part of a public key. */
export interface KeyMaterial {
  /** Why its signatures are too weak, if they are. */
  readonly weakness?: string | undefined;
  verifier(hash: string): Verifier;
}

const MIN_RSA_BITS = 2048;
const [INTEGER, BIT_STRING, OBJECT_ID, SEQUENCE] = [2, 3, 6, 0x30];
const [DSA_ID, ECDSA_ID] = ["2a8648ce380401", "2a8648ce3d0201"];
/** NIST's three, Brainpool's three, and secp256k1. */
const ECDSA_CURVES = /^(2a8648ce3d030107|2b8104002[23]|2b24030302080101(07|0b|0d)|2b8104000a)$/;
const ED25519_CURVE = "2b06010401da470f01";

function der(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const { length } = content;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...size]), content]);
}

function derInteger(bytes: Buffer): Buffer {
  const digits = bytes.subarray(Math.max(0, bytes.findIndex(Boolean)));
  return der(INTEGER, Buffer.alloc(digits[0] >> 7), digits);
}

function keyOf(algorithm: string, parameters: Buffer, point: Buffer): KeyObject {
  const name = der(SEQUENCE, der(OBJECT_ID, Buffer.from(algorithm, "hex")), parameters);
  const key = der(SEQUENCE, name, der(BIT_STRING, Buffer.alloc(1), point));
  return createPublicKey({ key, format: "der", type: "spki" });
}

/** OpenPGP drops the leading zeros that other formats keep. */
function padded(bytes: Buffer, size: number): Buffer {
  return Buffer.concat([Buffer.alloc(Math.max(0, size - bytes.length)), bytes]);
}

function streaming(key: KeyObject, signatureOf: (values: Fields) => Buffer, weakness?: string): KeyMaterial {
  return {
    weakness,
    verifier(hash) {
      const check = createVerify(hash);
      return { update: (data) => check.update(data), accepts: (values) => check.verify(key, signatureOf(values)) };
    },
  };
}

function derPair(values: Fields): Buffer {
  return der(SEQUENCE, derInteger(values.integer()), derInteger(values.integer()));
}

function rsa(fields: Fields): KeyMaterial {
  const [n, e] = [fields.integer(), fields.integer()].map((number) => number.toString("base64url"));
  const key = createPublicKey({ format: "jwk", key: { kty: "RSA", n, e } });
  const bits = key.asymmetricKeyDetails?.modulusLength ?? 0;
  const weakness = bits < MIN_RSA_BITS ? `RSA with ${bits} bits` : undefined;
  return streaming(key, (values) => padded(values.integer(), (bits + 7) >> 3), weakness);
}

function dsa(fields: Fields): KeyMaterial {
  const [p, q, g, y] = Array.from({ length: 4 }, () => derInteger(fields.integer()));
  return streaming(keyOf(DSA_ID, der(SEQUENCE, p, q, g), y), derPair, "DSA");
}

function curveOf(fields: Fields, isKnown: (id: string) => boolean): Buffer {
  const curve = fields.take(fields.number(1));
  if (!isKnown(curve.toString("hex"))) throw new Unsupported(`the curve with the id ${curve.toString("hex")}`);
  return curve;
}

function ecdsa(fields: Fields): KeyMaterial {
  const curve = curveOf(fields, (id) => ECDSA_CURVES.test(id));
  return streaming(keyOf(ECDSA_ID, der(OBJECT_ID, curve), fields.integer()), derPair);
}

/** What EdDSA signs in OpenPGP is the digest of the data. */
function edwards(crv: string, point: Buffer, signatureOf = (values: Fields) => values.rest()): KeyMaterial {
  const key = createPublicKey({ format: "jwk", key: { kty: "OKP", crv, x: point.toString("base64url") } });
  return {
    verifier(hash) {
      const digest = createHash(hash);
      return {
        update: (data) => digest.update(data),
        accepts: (values) => verify(null, digest.digest(), key, signatureOf(values)),
      };
    },
  };
}

function legacyEd25519(fields: Fields): KeyMaterial {
  curveOf(fields, (id) => id === ED25519_CURVE);
  const halves = (values: Fields): Buffer =>
    Buffer.concat([padded(values.integer(), 32), padded(values.integer(), 32)]);
  return edwards("Ed25519", fields.integer().subarray(1), halves);
}

const READERS: Readonly<Partial<Record<number, (fields: Fields) => KeyMaterial>>> = {
  1: rsa,
  3: rsa,
  17: dsa,
  19: ecdsa,
  22: legacyEd25519,
  27: (fields) => edwards("Ed25519", fields.take(32)),
  28: (fields) => edwards("Ed448", fields.take(57)),
};

/** Throws `Unsupported`, or a plain `Error` for numbers that are no key. */
export function readMaterial(algorithm: number, numbers: Buffer): KeyMaterial {
  const read = READERS[algorithm];
  if (!read) throw new Unsupported(`the public-key algorithm ${algorithm}`);
  return read(new Fields(numbers));
}

/** Whether a signature of one algorithm can come from a key of the other. RSA has two numbers. */
export function isSameAlgorithm(a: number, b: number): boolean {
  return READERS[a] === READERS[b];
}
