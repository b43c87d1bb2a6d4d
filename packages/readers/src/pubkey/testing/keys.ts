import { createHash } from "node:crypto";
import { u32 } from "../../rpm/testing/samples.js";

export function packet(tag: number, body: Uint8Array): Buffer {
  return Buffer.concat([Buffer.of(0xc0 | tag, 255), u32(body.length), body]);
}

/** A version 4 key with made-up numbers, which is enough where nothing is verified. */
export function sampleKey(created: number) {
  const body = Buffer.concat([Buffer.of(4), u32(created), Buffer.of(1, 0, 8, 0xc1, 0, 2, 3)]);
  const framed = Buffer.concat([Buffer.of(0x99, 0, body.length), body]);
  const fingerprint = createHash("sha1").update(framed).digest("hex");
  return { body, framed, fingerprint, id: fingerprint.slice(-16) };
}

/** The hashed part of a version 4 signature by RSA and SHA-256. */
export function hashedPart(type: number, created: number, keyLifetime?: number): Buffer {
  const subpackets = [Buffer.of(5, 2), u32(created), ...(keyLifetime ? [Buffer.of(5, 9), u32(keyLifetime)] : [])];
  return Buffer.concat([Buffer.of(4, type, 1, 8, 0, subpackets.length * 3), ...subpackets]);
}

export function signature(issuer: string, hashed: Buffer): Buffer {
  const unhashed = Buffer.concat([Buffer.of(0, 10, 9, 16), Buffer.from(issuer, "hex")]);
  return packet(2, Buffer.concat([hashed, unhashed, Buffer.of(0, 0, 0, 7, 0x55)]));
}
