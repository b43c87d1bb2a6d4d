/** Decodes a file that a person may have saved: UTF-8, or UTF-16 with a byte-order mark. Lines end in LF. */
export function decodeText(bytes: Uint8Array): string {
  const mark = (bytes[0] ?? 0) * 256 + (bytes[1] ?? 0);
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes).replace(/\r+\n|\r/g, "\n");
}
