import { join } from "node:path";
import { isForbidden } from "../../file-access.js";
import type { Context } from "../../plan/context.js";
import type { KeyFile } from "../../trust/keys.js";

const RECORD_SIZE = 40;
const [KEY_RECORD, NAME_RECORD] = [12, 13];
const [FULLY_VALID, DISABLED] = [5, 0x80];
const OPENPGP_BLOB = 2;

/**
 * The keys that GnuPG has found fully valid. Its `trustdb.gpg` has a record for each key: fingerprint at 2, flags at 22,
 * and at 26 the number of the first record of a chain, one for each name, with validity at 22 and the next at 23.
 */
function validKeys(database: Buffer): string[] {
  const recordAt = (number: number): Buffer => database.subarray(number * RECORD_SIZE, (number + 1) * RECORD_SIZE);
  const count = Math.floor(database.length / RECORD_SIZE);
  const seen = new Set<number>();
  const isValid = (first: number): boolean => {
    for (
      let at = first;
      at < count && recordAt(at)[0] === NAME_RECORD && !seen.has(at);
      at = recordAt(at).readUInt32BE(23)
    ) {
      if ((recordAt(at)[22] & 15) >= FULLY_VALID) return true;
      seen.add(at);
    }
    return false;
  };
  return Array.from({ length: count }, (_, number) => recordAt(number))
    .filter((record) => record[0] === KEY_RECORD && !(record[22] & DISABLED) && isValid(record.readUInt32BE(26)))
    .map((record) => record.toString("hex", 2, 22));
}

/** The keys in a keybox: blobs that start with their length and type, and at 8 say where their key is and how long. */
function unboxed(box: Buffer): Buffer {
  const keys: Buffer[] = [];
  for (let at = 0; at + 16 <= box.length; at += Math.max(16, box.readUInt32BE(at))) {
    const start = at + box.readUInt32BE(at + 8);
    if (box[at + 4] === OPENPGP_BLOB) keys.push(box.subarray(start, start + box.readUInt32BE(at + 12)));
  }
  return Buffer.concat(keys);
}

/** The keys that `pacman-key` has added. Unless `SigLevel` says `TrustAll`, they must also be signed into trust. */
export function importedKeys(folder: string, trustsAll: boolean, context: Context): KeyFile[] {
  if (isForbidden(context.inRoot(folder))) return [];
  const [ring, box, trust] = ["pubring.gpg", "pubring.kbx", "trustdb.gpg"].map((name) => {
    const path = context.inRoot(join(folder, name));
    return Buffer.from(context.disk.isFile(path) && !isForbidden(path) ? context.disk.read(path) : []);
  });
  const bytes = box.length > 0 ? unboxed(box) : ring;
  const fingerprints = trustsAll ? undefined : validKeys(trust);
  return bytes.length > 0 ? [{ name: context.inRoot(folder), bytes, isRequired: false, fingerprints }] : [];
}
