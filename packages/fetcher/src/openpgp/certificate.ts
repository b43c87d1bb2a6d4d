import { PACKET_TAG } from "@solvkit/io/internal/openpgp";
import { isSignedBy } from "./check.js";
import { framed } from "./fields.js";
import type { Packet } from "./packets.js";
import { PublicKey } from "./public-key.js";
import { parseSignature, type Signature } from "./signature.js";

/** The primary key, a name or a subkey, with the signatures that follow it. */
export interface Component {
  readonly packet: Packet;
  /** Unless it is a name. */
  readonly key: PublicKey | undefined;
  readonly signatures: readonly Packet[];
}

/** Undefined for a packet that cannot be read, which spoils no other. */
export function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** A primary key with its names and subkeys. Nothing in it counts until the primary key's signature over it is checked. */
export class Certificate {
  readonly primary: PublicKey;
  /** The primary key's comes first. */
  readonly components: readonly Component[];
  readonly #checked = new Map<Component, readonly Signature[]>();

  private constructor(primary: PublicKey, components: readonly Component[]) {
    this.primary = primary;
    this.components = components;
  }

  /** From the packets that start with its primary key. Throws a plain `Error` if that cannot be read. */
  static read(packets: readonly Packet[]): Certificate {
    const primary = new PublicKey(packets[0].body);
    const components: (Component & { signatures: Packet[] })[] = [{ packet: packets[0], key: primary, signatures: [] }];
    for (const packet of packets.slice(1)) {
      const key = packet.tag === PACKET_TAG.subkey ? unlessUnreadable(() => new PublicKey(packet.body)) : undefined;
      if (packet.tag === PACKET_TAG.signature) components[components.length - 1].signatures.push(packet);
      else components.push({ packet, key, signatures: [] });
    }
    const known = components.filter(({ packet, key }) => key || packet.tag === PACKET_TAG.userId);
    return new Certificate(primary, []).with(known);
  }

  /** With more components, or more signatures for those that it has. */
  with(more: readonly Component[]): Certificate {
    const merged = new Map<string, Component & { signatures: Packet[] }>();
    for (const { packet, key, signatures } of [...this.components, ...more]) {
      const identity = `${packet.tag} ${packet.body.toString("latin1")}`;
      const known = merged.get(identity) ?? { packet, key, signatures: [] };
      merged.set(identity, known);
      for (const signature of signatures) known.signatures.push(signature);
    }
    return new Certificate(this.primary, [...merged.values()]);
  }

  get keys(): PublicKey[] {
    return this.components.flatMap(({ key }) => key ?? []);
  }

  get names(): Component[] {
    return this.components.filter(({ key }) => !key);
  }

  /** What a signature about a component is made over. */
  hashed({ key, packet }: Component): Buffer {
    if (key?.fingerprint === this.primary.fingerprint) return key.hashed;
    return Buffer.concat([this.primary.hashed, key?.hashed ?? framed(0xb4, 4, packet.body)]);
  }

  /** The primary key's true signatures about a component, newest first. */
  selfSignatures(component: Component): readonly Signature[] {
    const { primary } = this;
    const checked =
      this.#checked.get(component) ??
      distinct(component.signatures)
        .flatMap(({ body }) => unlessUnreadable(() => parseSignature(body)) ?? [])
        .filter((one) => (one.issuer ?? primary.id) === primary.id && isSignedBy(one, primary, this.hashed(component)))
        .reverse()
        .sort((a, b) => b.created - a.created);
    this.#checked.set(component, checked);
    return checked;
  }

  /** In binary form. */
  write(): Buffer {
    const packets = this.components.flatMap(({ packet, signatures }) => [packet, ...distinct(signatures)]);
    return Buffer.concat(packets.map(({ raw }) => raw));
  }
}

function distinct(packets: readonly Packet[]): Packet[] {
  return [...new Map(packets.map((packet) => [packet.body.toString("latin1"), packet])).values()];
}
