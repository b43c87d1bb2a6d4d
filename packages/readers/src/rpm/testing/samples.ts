/** A tag's value: text, a list of texts, a list of 32-bit numbers, bytes, or an entry spelled out. */
export type TagValue = string | string[] | number[] | Uint8Array | { type: number; count: number; data: Uint8Array };

export function u32(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, index * 4);
  return bytes;
}

function entryOf(value: TagValue) {
  if (typeof value === "string") return { type: 6, count: 1, data: Buffer.from(`${value}\0`) };
  if (value instanceof Uint8Array) return { type: 7, count: value.length, data: value };
  if (!Array.isArray(value)) return value;
  if (typeof value[0] === "number") return { type: 4, count: value.length, data: u32(...(value as number[])) };
  return { type: 8, count: value.length, data: Buffer.from(value.map((text) => `${text}\0`).join("")) };
}

export function headerBlob(tags: Record<number, TagValue>): Buffer {
  const index: Buffer[] = [];
  const data: Uint8Array[] = [];
  let size = 0;
  for (const [tag, value] of Object.entries(tags)) {
    const entry = entryOf(value);
    index.push(u32(Number(tag), entry.type, size, entry.count));
    data.push(entry.data);
    size += entry.data.length;
  }
  return Buffer.concat([u32(index.length, size), ...index, ...data]);
}

/** The header of `name-1.0-1.x86_64`, with further tags. */
export function packageBlob(name: string, tags: Record<number, TagValue> = {}): Buffer {
  return headerBlob({ 1000: name, 1001: "1.0", 1002: "1", 1022: "x86_64", ...tags });
}

export function rpmFile(blob: Uint8Array, signature: Record<number, TagValue> = {}, payload = "payload"): Buffer {
  const lead = Buffer.alloc(96);
  lead.writeUInt32BE(0xedabeedb);
  lead.writeUInt16BE(5, 78);
  const intro = u32(0x8eade801, 0);
  const signed = headerBlob(signature);
  return Buffer.concat([lead, intro, signed, Buffer.alloc(-signed.length & 7), intro, blob, Buffer.from(payload)]);
}
