import { printable } from "@solvkit/errors/internal";
import { PACKET_TAG } from "@solvkit/io/internal/openpgp";
import type { Key, SignaturePacket } from "openpgp";
import { FetchError, summaryOf } from "../errors.js";
import { log } from "../log.js";
import { ANY_DATE, type Library } from "./library.js";
import { dearmor, type Packet, splitPackets } from "./packets.js";

/** What a key file holds. */
export interface KeyFile {
  keys: Key[];
  /** Revocation certificates that stand apart from their key. */
  revocations: SignaturePacket[];
}

/** Reads a key file, armored or binary. A key of an unknown kind is skipped if there are others. */
export async function readKeyFile(
  input: Uint8Array | string,
  source: string | undefined,
  library: Library,
): Promise<KeyFile> {
  const { pgp, config } = library;
  const file: KeyFile = { keys: [], revocations: [] };
  // Debian ships empty keyring files.
  if (input.length === 0) return file;
  try {
    if (Buffer.from(input.slice(8, 12)).toString() === "KBXf") {
      throw new Error('it is a GnuPG keybox; write its keys to a file with "gpg --export"');
    }
    const skipped: unknown[] = [];
    for (const packets of dearmor(input).flatMap((block) => groupByKey(splitPackets(block)))) {
      if (packets.some(({ tag }) => tag === PACKET_TAG.secretKey))
        throw new Error("it holds a secret key; give the public one");
      const binary = new Uint8Array(Buffer.concat(packets.map(({ raw }) => raw)));
      try {
        if (packets[0]?.tag === PACKET_TAG.publicKey) file.keys.push(await pgp.readKey({ binaryKey: binary, config }));
        else {
          const found = (await pgp.readSignature({ binarySignature: binary, config })).packets;
          file.revocations.push(...found.filter((one) => one.signatureType === pgp.enums.signature.keyRevocation));
        }
      } catch (error) {
        skipped.push(error);
      }
    }
    if (file.keys.length + file.revocations.length === 0) throw skipped[0] ?? new Error("it holds no public key");
    for (const error of skipped) log.warn(printable(`${source ?? "keyring"}: skipped a key: ${summaryOf(error)}`));
    return file;
  } catch (error) {
    throw new FetchError("INVALID_KEYRING", `the keys cannot be read: ${summaryOf(error)}`, { source });
  }
}

function groupByKey(packets: readonly Packet[]): Packet[][] {
  const groups: Packet[][] = [];
  for (const packet of packets) {
    if (packet.tag === PACKET_TAG.publicKey || groups.length === 0) groups.push([]);
    groups.at(-1)?.push(packet);
  }
  return groups;
}

/** One key for each fingerprint, so that a revocation or a renewal counts whichever copy has it. */
export async function mergeKeys(files: readonly KeyFile[], { config }: Library): Promise<Key[]> {
  const merged = new Map<string, Key>();
  for (const key of files.flatMap(({ keys }) => keys)) {
    const known = merged.get(key.getFingerprint());
    merged.set(key.getFingerprint(), known ? await known.update(key.toPublic(), ANY_DATE, config) : key);
  }
  for (const revocation of files.flatMap(({ revocations }) => revocations)) {
    for (const key of merged.values()) {
      if (key.getKeyID().equals(revocation.issuerKeyID)) key.revocationSignatures.push(revocation);
    }
  }
  return [...merged.values()];
}
