import { readFile } from "node:fs/promises";
import { printable } from "@solvkit/errors/internal";
import { fileError } from "@solvkit/io";
import type { Key } from "openpgp";
import { FetchError, SignatureCheckException, type SignatureErrorCode, summaryOf } from "../errors.js";
import { splitClearSigned } from "./clear-signed.js";
import { judge, type Objection } from "./judge.js";
import { loadLibrary } from "./library.js";
import { type KeyFile, mergeKeys, readKeyFile } from "./read-keys.js";
import { type DocumentSignature, hashData, readSignatures } from "./signature.js";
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
}

/** Of several failed signatures, the one whose code comes first here is reported. */
const GRAVITY: SignatureErrorCode[] = [
  "BAD_SIGNATURE",
  "KEY_REVOKED",
  "KEY_EXPIRED",
  "SIGNATURE_EXPIRED",
  "WEAK_SIGNATURE",
];

/** An immutable set of trusted OpenPGP public keys. `new Keyring()` trusts nobody. */
export class Keyring {
  #keys: readonly Key[] = [];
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

  static async #read(inputs: { content: Uint8Array | string; name: string | undefined }[]): Promise<Keyring> {
    if (inputs.length === 0) return new Keyring();
    const library = await loadLibrary();
    const files: KeyFile[] = [];
    for (const { content, name } of inputs) files.push(await readKeyFile(content, name, library));
    return Keyring.#of(await mergeKeys(files, library));
  }

  static #of(keys: readonly Key[], signers: readonly string[] = keys.flatMap(signersOf)): Keyring {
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
    const merged = await mergeKeys([{ keys, revocations: [] }], await loadLibrary());
    return Keyring.#of(merged, [...this.#signers, ...other.#signers]);
  }

  /**
   * A keyring narrowed to these fingerprints, as by apt's `Signed-By`. That of a primary key includes its subkeys,
   * unless it ends in `!`; that of a subkey stands for the subkey alone.
   */
  only(fingerprints: readonly string[]): Keyring {
    const wanted = fingerprints.map((text) => text.replace(/\s/g, "").toLowerCase());
    const exact = wanted.map((text) => text.replace(/!$/, ""));
    const named = this.#keys.flatMap((key) =>
      signersOf(key).filter((signer) => wanted.includes(key.getFingerprint()) || exact.includes(signer)),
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
    const library = await loadLibrary();
    let signatures: DocumentSignature[];
    try {
      signatures = readSignatures(signature, library);
    } catch (error) {
      throw refuse({ code: "MALFORMED_SIGNATURE", reason: `the signature cannot be read: ${summaryOf(error)}` });
    }
    await hashData(data, signatures);
    const objections: Objection[] = [];
    for (const candidate of signatures) {
      for (const key of this.#keys) {
        for (const signer of key.getKeys()) {
          if (!signer.getKeyID().equals(candidate.packet.issuerKeyID)) continue;
          if (!this.#signers.has(signer.getFingerprint())) continue;
          const objection = await judge(candidate, key, signer, options, library);
          if (!objection) return { ...describe(key), created: candidate.created };
          objections.push(objection);
        }
      }
    }
    const [gravest] = objections.sort((a, b) => GRAVITY.indexOf(a.code) - GRAVITY.indexOf(b.code));
    const ids = [...new Set(signatures.map(({ keyId }) => keyId))].join(", ");
    throw refuse(gravest ?? { code: "UNKNOWN_KEY", reason: `no trusted key made the signature; it names ${ids}` });
  }

  /** The key of this ring that a signature names as its maker, armored. The signature itself is not checked. */
  async exportSigner(signature: Uint8Array | string): Promise<string | undefined> {
    if (this.#keys.length === 0) return undefined;
    const library = await loadLibrary();
    let signatures: DocumentSignature[];
    try {
      signatures = readSignatures(signature, library);
    } catch {
      return undefined;
    }
    const named = (key: Key) => signatures.flatMap(({ packet }) => key.getKeys(packet.issuerKeyID));
    return this.#keys.find((key) => named(key).some((signer) => this.#signers.has(signer.getFingerprint())))?.armor();
  }

  /** Checks a clear-signed message, such as InRelease, and returns the text that is signed and nothing else. */
  async verifyClearSigned(
    message: Uint8Array | string,
    options: VerifyOptions = {},
  ): Promise<GoodSignature & { text: string }> {
    const parts = splitClearSigned(message, options.name);
    return { ...(await this.verifyDetached(parts?.signed ?? "", parts?.signature, options)), text: parts?.text ?? "" };
  }
}

function describe(key: Key): KeyInfo {
  return { fingerprint: key.getFingerprint().toUpperCase(), userIds: key.getUserIDs().map((text) => printable(text)) };
}

function signersOf(key: Key): string[] {
  return key.getKeys().map((signer) => signer.getFingerprint());
}
