import { createHash, createPublicKey, type KeyObject, sign } from "node:crypto";

/** A number, bytes or text, a list of values from slot 1 on, or `{ raw }` for a word as it is. */
type Value = undefined | number | string | Uint8Array | Value[] | { raw: number };

export const words = (...numbers: number[]) => Buffer.from(Uint32Array.from(numbers).buffer);

/** The content of an ADB block. A list that is given twice is stored once. */
export function adbValues(root: Value): Buffer {
  const parts = [Buffer.alloc(8)];
  const stored = new Map<Value, number>();
  let size = 8;
  const put = (kind: number, bytes: Buffer) => {
    parts.push(bytes);
    size += bytes.length;
    return kind * 2 ** 28 + size - bytes.length;
  };
  const write = (value: Value): number => {
    if (value === undefined) return 0;
    if (typeof value === "number") return value < 2 ** 28 ? 2 ** 28 + value : put(3, words(value, value / 2 ** 32));
    if (Array.isArray(value)) {
      if (!stored.has(value)) stored.set(value, put(0xe, words(value.length + 1, ...Array.from(value, write))));
      return stored.get(value);
    }
    if (typeof value === "object" && "raw" in value) return value.raw;
    const bytes = Buffer.from(value);
    const width = bytes.length < 256 ? 1 : bytes.length < 65536 ? 2 : 4;
    return put(8 + Math.log2(width), Buffer.concat([words(bytes.length).subarray(0, width), bytes]));
  };
  parts[0].writeUInt32LE(write(root), 4);
  return Buffer.concat(parts);
}

export const adbBlock = (type: number, content: Uint8Array) =>
  Buffer.concat([words(type * 2 ** 30 + content.length + 4), content, Buffer.alloc(-(content.length + 4) & 7)]);

export const adbFile = (schema: string, values: Uint8Array, ...blocks: Uint8Array[]) =>
  Buffer.concat([Buffer.from(`ADB.${schema}`), adbBlock(0, values), ...blocks]);

export const hashOf = (type: string, data: string | Uint8Array) => createHash(type).update(data).digest();

/** The block with which an RSA or a P-256 key signs the values of an index. */
export function adbSignature(values: Uint8Array, key: KeyObject, hash = "sha512"): Buffer {
  const own = createPublicKey(key);
  const isRsa = key.asymmetricKeyType === "rsa";
  const bare = own.export({ type: isRsa ? "pkcs1" : "spki", format: "der" }).subarray(isRsa ? 0 : -65);
  const header = Buffer.concat([Buffer.of(0, hash === "sha512" ? 4 : 3), hashOf("sha512", bare).subarray(0, 16)]);
  const message = Buffer.concat([Buffer.from("indx"), header, hashOf(hash, values)]);
  return adbBlock(1, Buffer.concat([header, sign("sha512", message, key)]));
}

/** A package's info, with further slots by their numbers. */
export const adbInfo = (name: string, more: Record<number, Value> = {}): Value[] =>
  Object.assign([undefined, name, "1-r0", undefined, undefined, "x86_64"], more).slice(1);
