import { textOf } from "../bytes.js";

/** A tar archive is made of blocks of this size. */
export const BLOCK_SIZE = 512;

const SPACE = 0x20;

/** Text that ends at a zero byte or at the end of its field: UTF-8 if it is valid, else Latin-1. */
export function textField(bytes: Uint8Array, start: number, width: number): string {
  let end = start;
  while (end < start + width && bytes[end] !== 0) end++;
  if (end === start) return "";
  const text = textOf(bytes, start, end, "utf8");
  return text.includes("\ufffd") && Buffer.byteLength(text) !== end - start ? textOf(bytes, start, end) : text;
}

/** A number in octal digits or, when the top bit is set, in GNU's signed binary. NaN when it is neither. */
export function numberField(block: Uint8Array, start: number, width: number): number {
  const end = start + width;
  let i = start;
  let value = 0;
  if (block[i] >= 0x80) {
    for (value = (block[i++] << 25) >> 25; i < end; i++) value = value * 256 + block[i];
    return value;
  }
  while (i < end && block[i] === SPACE) i++;
  for (; i < end && block[i] >> 3 === 6; i++) value = value * 8 + (block[i] & 7);
  return i === end || block[i] === 0 || block[i] === SPACE ? value : Number.NaN;
}

/** The checksum adds up the header with spaces in its own place. Some old writers added signed bytes. */
export function hasValidChecksum(block: Uint8Array): boolean {
  let sum = 8 * SPACE;
  let highBytes = 0;
  for (let i = 0; i < BLOCK_SIZE; i = i === 147 ? 156 : i + 1) {
    sum += block[i];
    highBytes += block[i] >> 7;
  }
  const stored = numberField(block, 148, 8);
  return stored > 0 && (stored === sum || stored === sum - 256 * highBytes);
}

/** Reads records of the form `LENGTH KEY=VALUE\n`. Undefined when one is malformed. */
export function parsePaxRecords(data: Uint8Array): [string, string][] | undefined {
  const records: [string, string][] = [];
  for (let start = 0; start < data.length && data[start] !== 0; ) {
    const space = data.indexOf(SPACE, start);
    const end = start + Number(textOf(data, start, space));
    const equals = data.indexOf(0x3d, space);
    if (space < 0 || equals < 0 || equals >= end || data[end - 1] !== 0x0a) return undefined;
    records.push([textOf(data, space + 1, equals, "utf8"), textOf(data, equals + 1, end - 1, "utf8")]);
    start = end;
  }
  return records;
}
