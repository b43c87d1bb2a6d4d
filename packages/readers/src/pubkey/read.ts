import type { Repo } from "@solvkit/core";
import { ID_EMPTY, knownId, setLocation } from "@solvkit/core/internal";
import { PACKET_TAG, tagOf } from "@solvkit/io/internal/openpgp";
import { hasMagic } from "../common/binary.js";
import { type Load, loadInto, type ReadInput, type ReadOptions, type ReadResult } from "../common/load.js";
import type { ReadError, ReadErrorCode } from "../common/read-error.js";
import { decodeText } from "../common/text.js";
import { TAG } from "../rpm/tags.js";
import { KEY_PACKAGE, type RpmdbCompanions, rpmdbEntries } from "../rpmdb/entries.js";
import { armor, unarmor } from "./armor.js";
import type { Key } from "./key-packet.js";
import { type Certificate, parseKeyring, type SignedKey } from "./keyring.js";
import { signatureData } from "./signature-packet.js";
import { certifies, lastChange, libsolvExpiry, nativeExpiry } from "./validity.js";

const KEY_TAGS: readonly number[] = [PACKET_TAG.publicKey, PACKET_TAG.secretKey];

/** What to take from a key. */
export interface KeyOptions extends ReadOptions {
  /** Add each subkey as a `gpg-subkey` solvable. Default false. */
  readonly subkeys?: boolean;
  /** List the signatures by other keys in `pubkey:signatures`. Default false. */
  readonly signatures?: boolean;
}

/** The options of {@link readPubkeys}. */
export interface PubkeyOptions extends KeyOptions {
  /** The path to store as the keys' location. */
  readonly location?: string;
}

/** The options of {@link readRpmdbKeys}. */
export interface RpmdbKeyOptions extends KeyOptions, RpmdbCompanions {}

function addKey(load: Load, certificate: Certificate, subkey?: SignedKey): number {
  const { writer, area } = load;
  const { strings, solvables } = load.store;
  const key: Key = (subkey ?? certificate).key;
  const changed = subkey ? key.created : lastChange(certificate);
  const expires = load.native ? nativeExpiry(certificate, subkey) : libsolvExpiry(certificate);
  const p = writer.beginSolvable();
  solvables.name[p] = strings.intern(subkey ? "gpg-subkey" : KEY_PACKAGE);
  solvables.evr[p] = strings.intern(`${key.id.slice(-8)}-${changed.toString(16).padStart(8, "0")}`);
  solvables.arch[p] = ID_EMPTY;
  writer.endSolvable(p, { selfProvide: false });
  if (certificate.userId !== undefined) area.setStr(p, knownId("solvable:summary"), certificate.userId);
  area.setNum(p, knownId("solvable:buildtime"), key.created);
  area.setStr(p, knownId("pubkey:fingerprint"), key.fingerprint);
  area.setStr(p, knownId("pubkey:keyid"), key.id);
  area.setBinary(p, knownId("pubkey:data"), key.data);
  if (Number.isFinite(expires)) area.setNum(p, knownId("pubkey:expires"), expires);
  if (subkey) area.setStr(p, knownId("pubkey:subkeyof"), certificate.key.id);
  return p;
}

function addSignatures({ area, native }: Load, p: number, { key, signatures }: Certificate): void {
  for (const { signature, identity } of signatures) {
    const { issuer, created, lifetime } = signature;
    if (issuer === undefined || issuer === key.id || !certifies(signature)) continue;
    const entry = area.newHandle();
    const data = native || signature.version > 3 ? signatureData(signature, key, identity) : undefined;
    area.setStr(entry, knownId("signature:issuer"), issuer);
    if (created !== 0) area.setNum(entry, knownId("signature:time"), created);
    if (lifetime !== 0) area.setNum(entry, knownId("signature:expires"), created + lifetime);
    if (data !== undefined) area.setBinary(entry, knownId("signature:data"), data);
    area.addStruct(p, knownId("pubkey:signatures"), entry);
  }
}

/** Adds the certificates of one keyring or armored block, and returns the new solvables. */
function addCertificates(load: Load, certificates: Certificate[], options: KeyOptions, text?: string): number[] {
  return certificates.flatMap((certificate) => {
    const p = addKey(load, certificate);
    const armored = text !== undefined && certificates.length === 1 ? text : armor(certificate.bytes);
    load.area.setStr(p, knownId("solvable:description"), armored);
    if (options.signatures) addSignatures(load, p, certificate);
    return [p, ...(options.subkeys ? certificate.subkeys.map((subkey) => addKey(load, certificate, subkey)) : [])];
  });
}

function addArmored(load: Load, text: string, options: KeyOptions): number[] {
  return unarmor(text, load).flatMap((block) => {
    const fail = (code: ReadErrorCode, reason: string): ReadError => load.error(code, reason, { line: block.line });
    return addCertificates(load, parseKeyring(block.bytes, load, fail), options, block.text);
  });
}

function addAnyKeys(load: Load, input: ReadInput, options: KeyOptions): number[] {
  if (typeof input !== "string" && hasMagic(input, "KBXf", 8)) {
    throw load.error("UNSUPPORTED", "this is a GnuPG key box; write its keys out with gpg --export");
  }
  if (typeof input === "string" || !KEY_TAGS.includes(tagOf(input[0]))) {
    return addArmored(load, decodeText(input, load), options);
  }
  const certificates = parseKeyring(input, load, (code, reason, offset) => load.error(code, reason, { offset }));
  return addCertificates(load, certificates, options);
}

/** Adds a `gpg-pubkey` solvable for each key of an armored text or a binary keyring. No signature is verified. */
export function readPubkeys(repo: Repo, input: ReadInput, options: PubkeyOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => {
    const added = addAnyKeys(load, input, options);
    if (options.location !== undefined) for (const p of added) setLocation(load.store, load.area, p, options.location);
  });
}

/** Adds the keys that were imported into an rpm database of any layout. */
export function readRpmdbKeys(repo: Repo, input: Uint8Array, options: RpmdbKeyOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => {
    for (const { number, name, header } of rpmdbEntries(input, load, options)) {
      if (name !== KEY_PACKAGE) continue;
      const record = load.forFile(`${options.file ?? "rpm database"}, record ${number}`);
      const installed = header.number(TAG.installTime);
      for (const p of addArmored(record, header.text(TAG.description) ?? "", options)) {
        load.area.setNum(p, knownId("rpm:dbid"), number);
        if (installed) load.area.setNum(p, knownId("solvable:installtime"), installed);
      }
    }
  });
}
