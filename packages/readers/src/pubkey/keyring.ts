import { PACKET_TAG } from "@solvkit/io/internal/openpgp";
import type { Reporter } from "../common/load.js";
import { decodeUtf8OrLatin1 } from "../common/text.js";
import { type Key, parseKey } from "./key-packet.js";
import { type KeyErrorMaker, type Packet, parsePackets } from "./packets.js";
import { type Identity, parseSignature, type Signature } from "./signature-packet.js";

/** A key with the signatures that follow it. */
export interface SignedKey {
  readonly key: Key;
  readonly signatures: { readonly signature: Signature; readonly identity: Identity | undefined }[];
}

/** A primary key with all that belongs to it. */
export interface Certificate extends SignedKey {
  /** The last user id. */
  readonly userId: string | undefined;
  readonly subkeys: readonly SignedKey[];
  /** Its packets. */
  readonly bytes: Uint8Array;
}

function toCertificate([first, ...rest]: readonly Packet[], keyring: Uint8Array): Certificate | undefined {
  const key = parseKey(first.body);
  if (key === undefined) return undefined;
  const primary: SignedKey = { key, signatures: [] };
  const subkeys: SignedKey[] = [];
  let current: SignedKey | undefined = primary;
  let identity: Identity | undefined;
  let userId: string | undefined;
  for (const { tag, body } of rest) {
    if (tag === PACKET_TAG.userId || tag === PACKET_TAG.userAttribute) {
      current = primary;
      identity = { mark: tag === PACKET_TAG.userId ? 0xb4 : 0xd1, content: body.bytes };
      if (tag === PACKET_TAG.userId) userId = decodeUtf8OrLatin1(body.bytes);
    } else if (tag === PACKET_TAG.subkey) {
      const subkey = parseKey(body);
      current = subkey && { key: subkey, signatures: [] };
      identity = undefined;
      if (current) subkeys.push(current);
    } else if (tag === PACKET_TAG.signature) {
      const signature = parseSignature(body);
      if (signature) current?.signatures.push({ signature, identity });
    }
  }
  return { ...primary, userId, subkeys, bytes: keyring.subarray(first.start, (rest.at(-1) ?? first).end) };
}

/** The certificates of a binary keyring. */
export function parseKeyring(bytes: Uint8Array, reporter: Reporter, fail: KeyErrorMaker): Certificate[] {
  const groups: Packet[][] = [];
  for (const packet of parsePackets(bytes, fail)) {
    if (packet.tag === PACKET_TAG.secretKey) {
      throw fail("WRONG_FORMAT", "this is a secret key, not a public one", packet.start);
    }
    if (packet.tag === PACKET_TAG.publicKey) groups.push([packet]);
    else groups.at(-1)?.push(packet);
  }
  if (groups.length === 0) throw fail("WRONG_FORMAT", "there is no public key here", 0);
  return groups.flatMap((packets) => {
    const certificate = toCertificate(packets, bytes);
    const [{ body, start }] = packets;
    if (certificate === undefined) reporter.warn(`skipped a key of version ${body.bytes[0]}`, { offset: start });
    return certificate ?? [];
  });
}
