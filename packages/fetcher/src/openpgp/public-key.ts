import { createHash } from "node:crypto";
import { type KeyMaterial, readMaterial } from "./algorithms.js";
import { Fields, framed, Unsupported } from "./fields.js";

/** A primary key or a subkey, of version 4 or 6. Ids are upper-case hexadecimal, and times are in seconds. */
export class PublicKey {
  readonly fingerprint: string;
  readonly id: string;
  readonly created: number;
  readonly algorithm: number;
  /** The key as signatures over it hash it. */
  readonly hashed: Buffer;
  readonly #numbers: Buffer;
  #material: KeyMaterial | undefined;

  /** Throws a plain `Error` if the packet cannot be used. */
  constructor(body: Buffer) {
    const fields = new Fields(body);
    const version = fields.number(1);
    if (version !== 4 && version !== 6) throw new Unsupported(`a key of version ${version} is not supported`);
    const isOld = version === 4;
    this.created = fields.number(4);
    this.algorithm = fields.number(1);
    this.#numbers = isOld ? fields.rest() : fields.take(fields.number(4));
    this.hashed = isOld ? framed(0x99, 2, body) : framed(0x9b, 4, body);
    const digest = createHash(isOld ? "sha1" : "sha256").update(this.hashed);
    this.fingerprint = digest.digest("hex").toUpperCase();
    this.id = isOld ? this.fingerprint.slice(-16) : this.fingerprint.slice(0, 16);
  }

  /** Read on first use, since few keys of a keyring are ever needed. Throws as {@link readMaterial}. */
  get material(): KeyMaterial {
    this.#material ??= readMaterial(this.algorithm, this.#numbers);
    return this.#material;
  }
}
