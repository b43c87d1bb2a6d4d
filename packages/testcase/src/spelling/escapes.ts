import { encodeUtf8 } from "@solvkit/core/internal";

/** Writes each match of `special`, an ASCII character, as a backslash and two hex digits. */
export function escapeMatches(text: string, special: RegExp): string {
  return text.replace(special, (found) => `\\${found.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** The bytes that text with escapes stands for. */
export function unescapeBytes(text: string): Uint8Array {
  const pieces = text.split(/\\([0-9a-f]{2})/i);
  return Uint8Array.from(pieces.flatMap((piece, at) => (at % 2 ? Number.parseInt(piece, 16) : [...encodeUtf8(piece)])));
}
