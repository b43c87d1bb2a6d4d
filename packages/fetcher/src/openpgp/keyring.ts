import { readFile } from "node:fs/promises";
import { printable } from "@solvkit/errors/internal";
import { fileError } from "@solvkit/io";
import { FetchError, SignatureCheckException, type SignatureErrorCode, summaryOf } from "../errors.js";
import { type Certificate, unlessUnreadable } from "./certificate.js";
import { SignatureCheck } from "./check.js";
import { splitClearSigned } from "./clear-signed.js";
import { Unsupported } from "./fields.js";
import { judge, type Objection } from "./judge.js";
import { armorKeys } from "./packets.js";
import { mergeKeys, readKeyFile } from "./read-keys.js";
import { readSignatures, type Signature } from "./signature.js";
import type { SignedData, VerifyOptions } from "./verify-input.js";

/** A public key, as people know it. */
export interface KeyInfo {
  /** The primary key's fingerprint, in upper-case hexadecimal. */
  fingerprint: string;
  /** The names that the key claims, with control characters escaped. */
  userIds: string[];
}

/** A signature that passed, and its key. */
export interface GoodSignature extends KeyInfo {
  /** When it was made. */
  created: Date;
  /** The fingerprints of the other keys of the ring that made a good signature, if there are any. */
  cosigners?: string[];
}

/** Of several failed signatures, the one whose code comes first here is reported. */
const GRAVITY: SignatureErrorCode[] = [
  "BAD_SIGNATURE",
  "KEY_REVOKED",
  "KEY_EXPIRED",
  "SIGNATURE_EXPIRED",
  "WEAK_SIGNATURE",
  "UNSUPPORTED_SIGNATURE",
];

/** An immutable set of trusted OpenPGP public keys. `new Keyring()` trusts nobody. */
export class Keyring {
  #keys: readonly Certificate[] = [];
  /** The fingerprints of the primary keys and subkeys whose signatures count. */
  #signers: ReadonlySet<string> = new Set();

  /** Reads the contents of key files, armored or binary, each with any number of keys. */
  static async from(
    contents: readonly (Uint8Array | string)[],
    options: { name?: string | undefined } = {},
  ): Promise<Keyring> {
    return Keyring.#read(contents.map((content) => ({ content, name: options.name })));
  }

  /** Reads key files, armored or binary. */
  static async fromFiles(paths: readonly string[]): Promise<Keyring> {
    const read = async (name: string) => ({
      name,
      content: await readFile(name).catch((error: unknown) => Promise.reject(fileError(error, name))),
    });
    return Keyring.#read(await Promise.all(paths.map(read)));
  }

  static #read(inputs: { content: Uint8Array | string; name: string | undefined }[]): Keyring {
    return Keyring.#of(mergeKeys(inputs.map(({ content, name }) => readKeyFile(content, name))));
  }

  static #of(keys: readonly Certificate[], signers: readonly string[] = keys.flatMap(signersOf)): Keyring {
    const keyring = new Keyring();
    keyring.#signers = new Set(signers);
    keyring.#keys = keys.filter((key) => signersOf(key).some((signer) => keyring.#signers.has(signer)));
    return keyring;
  }

  /** The keys, in the order they were read. */
  get keys(): KeyInfo[] {
    return this.#keys.map(describe);
  }

  /** A keyring with the keys of both. */
  async merge(other: Keyring): Promise<Keyring> {
    const keys = [...this.#keys, ...other.#keys];
    if (keys.length === 0) return this;
    const merged = mergeKeys([{ keys, revocations: [] }]);
    return Keyring.#of(merged, [...this.#signers, ...other.#signers]);
  }

  /**
   * A keyring narrowed to these fingerprints, as by apt's `Signed-By`. That of a primary key includes its subkeys,
   * unless it ends in `!`; that of a subkey stands for the subkey alone.
   */
  only(fingerprints: readonly string[]): Keyring {
    const wanted = fingerprints.map((text) => text.replace(/\s/g, "").toUpperCase());
    const exact = wanted.map((text) => text.replace(/!$/, ""));
    const named = this.#keys.flatMap((key) =>
      signersOf(key).filter((signer) => wanted.includes(key.primary.fingerprint) || exact.includes(signer)),
    );
    const signers = named.filter((signer) => this.#signers.has(signer));
    return Keyring.#of(this.#keys, signers);
  }

  /**
   * Checks a detached signature: an armored or binary file, or the raw packet from an rpm header. One good
   * signature by a key of this ring is enough. Fails with a {@link SignatureCheckException}.
   */
  async verifyDetached(
    data: SignedData,
    signature: Uint8Array | string | undefined,
    options: VerifyOptions = {},
  ): Promise<GoodSignature> {
    const refuse = ({ code, reason }: Objection) => new SignatureCheckException(code, reason, { source: options.name });
    if (Number.isNaN(Number(options.date ?? 0))) {
      throw new FetchError("INVALID_OPTION", "the verification date is not a valid date");
    }
    if (!signature?.length) throw refuse({ code: "UNSIGNED", reason: "there is no signature" });
    let signatures: Signature[];
    try {
      signatures = readSignatures(signature);
    } catch (error) {
      throw error instanceof Unsupported
        ? refuse({
            code: "UNSUPPORTED_SIGNATURE",
            reason: `the signature cannot be checked; unsupported: ${error.message}`,
          })
        : refuse({ code: "MALFORMED_SIGNATURE", reason: `the signature cannot be read: ${summaryOf(error)}` });
    }
    const checks = signatures.flatMap((candidate) => this.#checksOf(candidate));
    const chunks = typeof data === "string" ? [Buffer.from(data)] : data instanceof Uint8Array ? [data] : data;
    for await (const chunk of chunks) for (const { check } of checks) check.update(chunk);
    const judged = checks.map((one) => ({ ...one, objection: judge(one.check, one.key, options) }));
    const good = judged.filter(({ objection }) => !objection);
    if (good.length > 0) {
      const [, ...cosigners] = new Set(good.map(({ key }) => key.primary.fingerprint));
      const created = new Date(good[0].check.signature.created * 1000);
      return { ...describe(good[0].key), created, ...(cosigners.length > 0 && { cosigners }) };
    }
    const objections = judged.flatMap(({ objection }) => objection ?? []);
    const [gravest] = objections.sort((a, b) => GRAVITY.indexOf(a.code) - GRAVITY.indexOf(b.code));
    const ids = [...new Set(signatures.map(({ issuer }) => issuer ?? "no key"))].join(", ");
    throw refuse(gravest ?? { code: "UNKNOWN_KEY", reason: `no trusted key made the signature; it names ${ids}` });
  }

  /** The key of this ring that a signature names as its maker, armored. The signature itself is not checked. */
  async exportSigner(signature: Uint8Array | string): Promise<string | undefined> {
    const [first] = (unlessUnreadable(() => readSignatures(signature)) ?? []).flatMap((one) => this.#checksOf(one));
    return first && armorKeys(first.key.write());
  }

  /** Checks a clear-signed message, such as InRelease, and returns the text that is signed and nothing else. */
  async verifyClearSigned(
    message: Uint8Array | string,
    options: VerifyOptions = {},
  ): Promise<GoodSignature & { text: string }> {
    const parts = splitClearSigned(message, options.name);
    return { ...(await this.verifyDetached(parts?.signed ?? "", parts?.signature, options)), text: parts?.text ?? "" };
  }

  /** One for each trusted key or subkey with the id that the signature names. */
  #checksOf(signature: Signature): { key: Certificate; check: SignatureCheck }[] {
    return this.#keys.flatMap((key) =>
      key.keys
        .filter(({ id, fingerprint }) => id === signature.issuer && this.#signers.has(fingerprint))
        .map((signer) => ({ key, check: new SignatureCheck(signature, signer) })),
    );
  }
}

function describe({ primary, names }: Certificate): KeyInfo {
  return { fingerprint: primary.fingerprint, userIds: names.map(({ packet }) => printable(packet.body.toString())) };
}

function signersOf({ keys }: Certificate): string[] {
  return keys.map(({ fingerprint }) => fingerprint);
}
