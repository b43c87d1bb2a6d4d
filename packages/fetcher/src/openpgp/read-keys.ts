import { printable } from "@solvkit/errors/internal";
import { PACKET_TAG } from "@solvkit/io/internal/openpgp";
import { FetchError, summaryOf } from "../errors.js";
import { log } from "../log.js";
import { Certificate } from "./certificate.js";
import { dearmor, type Packet, splitPackets } from "./packets.js";
import { parseSignature, SIGNATURE_TYPE } from "./signature.js";

/** What a key file holds. */
export interface KeyFile {
  keys: Certificate[];
  /** Revocation certificates that stand apart from their key. */
  revocations: Packet[];
}

/** Reads a key file, armored or binary. A key of an unknown kind is skipped if there are others. */
export function readKeyFile(input: Uint8Array | string, source: string | undefined): KeyFile {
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
      try {
        if (packets[0].tag === PACKET_TAG.publicKey) file.keys.push(Certificate.read(packets));
        else file.revocations.push(...packets.filter(isRevocation));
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

function isRevocation({ tag, body }: Packet): boolean {
  return tag === PACKET_TAG.signature && parseSignature(body).type === SIGNATURE_TYPE.keyRevocation;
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
export function mergeKeys(files: readonly KeyFile[]): Certificate[] {
  const merged = new Map<string, Certificate>();
  for (const key of files.flatMap(({ keys }) => keys)) {
    const { fingerprint } = key.primary;
    merged.set(fingerprint, merged.get(fingerprint)?.with(key.components) ?? key);
  }
  const revocations = files.flatMap((file) =>
    file.revocations.map((packet) => ({ packet, ...parseSignature(packet.body) })),
  );
  return [...merged.values()].map((key) => {
    const signatures = revocations.filter(({ issuer }) => issuer === key.primary.id).map(({ packet }) => packet);
    return signatures.length > 0 ? key.with([{ ...key.components[0], signatures }]) : key;
  });
}
