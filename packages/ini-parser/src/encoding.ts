import { IniError } from "./errors.js";

/** How a file's text is stored. As on the web, `latin1` has Windows-1252's characters from 0x80 to 0x9F. */
export type IniEncoding = "utf-8" | "utf-16le" | "utf-16be" | "latin1";

/** What must be known to turn text back into the same bytes. */
export interface TextFormat {
  readonly encoding: IniEncoding;
  readonly hasByteOrderMark: boolean;
  /** Lines end in CR alone. They are held as LF while the file is open. */
  readonly hasBareReturns: boolean;
}

/** A file's text and how it was stored. */
export interface DecodedText {
  readonly text: string;
  readonly format: TextFormat;
}

const MAX_SIZE = 16 * 1024 * 1024;
const MARK = "\ufeff";
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const LATIN1_CHARACTERS = Array.from(
  { length: 256 },
  (_, byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte),
);
const LATIN1_BYTES = new Map(LATIN1_CHARACTERS.map((character, byte) => [character, byte]));

/** Refuses input past the size limit. */
export function checkSize(size: number, file: string | undefined): void {
  if (size > MAX_SIZE) throw new IniError("INI_TOO_LARGE", "larger than the limit of 16 MiB", { file });
}

/** Reads text or bytes. A byte-order mark overrides `wanted`; with neither, the content decides. */
export function decodeText(source: string | Uint8Array, wanted?: IniEncoding, file?: string): DecodedText {
  checkSize(source.length, file);
  if (wanted !== undefined && !["utf-8", "utf-16le", "utf-16be", "latin1"].includes(wanted)) {
    throw new IniError("INI_ENCODING", "the encoding must be utf-8, utf-16le, utf-16be or latin1", { file });
  }
  const isText = typeof source === "string";
  const encoding = isText ? (wanted ?? "utf-8") : (markedEncoding(source) ?? wanted ?? guessEncoding(source, file));
  const whole = isText ? source : tryDecode(source, encoding);
  if (whole === undefined) {
    const line = encoding === "utf-8" ? firstLine(source as Uint8Array, (it) => !isUtf8(it)) : undefined;
    throw new IniError("INI_ENCODING", `not valid ${encoding}`, { file, line });
  }
  if (whole.includes("\0")) {
    const line = whole.slice(0, whole.indexOf("\0")).split("\n").length;
    throw new IniError("INI_ENCODING", "holds a NUL, so it is not text in UTF-8, UTF-16 or Latin-1", { file, line });
  }
  const hasByteOrderMark = whole.startsWith(MARK);
  const hasBareReturns = !whole.includes("\n") && whole.includes("\r");
  const text = hasByteOrderMark ? whole.slice(1) : whole;
  return {
    text: hasBareReturns ? text.replaceAll("\r", "\n") : text,
    format: { encoding, hasByteOrderMark, hasBareReturns },
  };
}

/** The text with its byte-order mark and line ends as they were read. */
export function restoreText({ text, format }: DecodedText): string {
  return (format.hasByteOrderMark ? MARK : "") + (format.hasBareReturns ? text.replaceAll("\n", "\r") : text);
}

/** The bytes of restored text. */
export function encodeText(text: string, encoding: IniEncoding, file?: string): Uint8Array {
  const obstacle = obstacleToStoring(text, encoding);
  if (obstacle) throw new IniError("INI_ENCODING", obstacle, { file });
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  if (encoding === "latin1") return Uint8Array.from(text, (character) => LATIN1_BYTES.get(character) ?? 0);
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), encoding === "utf-16le");
  return new Uint8Array(view.buffer);
}

/** Why a file in this encoding cannot hold the text, if it cannot. */
export function obstacleToStoring(text: string, encoding: IniEncoding): string | undefined {
  if (/[\0\p{Cs}]/u.test(text)) return "a text file cannot hold a NUL or half of a surrogate pair";
  if (encoding === "latin1" && [...text].some((character) => !LATIN1_BYTES.has(character))) {
    return 'a character is missing from the file\'s encoding, latin1; call setEncoding("utf-8") first';
  }
  return undefined;
}

function markedEncoding([first, second, third]: Uint8Array): IniEncoding | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  return first === 0xef && second === 0xbb && third === 0xbf ? "utf-8" : undefined;
}

function guessEncoding(bytes: Uint8Array, file: string | undefined): IniEncoding {
  // A file starts with ASCII, whose other byte is zero in UTF-16.
  if (bytes.length % 2 === 0 && (bytes[0] === 0) !== (bytes[1] === 0)) return bytes[0] === 0 ? "utf-16be" : "utf-16le";
  if (isUtf8(bytes)) return "utf-8";
  const utf8Line = firstLine(bytes, hasUtf8Text);
  if (utf8Line === undefined) return "latin1";
  const reason = `not UTF-8, although line ${utf8Line} has UTF-8 text; save the file in one encoding, or name one in the options`;
  throw new IniError("INI_ENCODING", reason, { file, line: firstLine(bytes, (line) => !isUtf8(line)) });
}

function firstLine(bytes: Uint8Array, test: (line: Uint8Array) => boolean): number | undefined {
  for (let start = 0, line = 1; start < bytes.length; line++) {
    const end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    if (test(bytes.subarray(start, end))) return line;
    start = end;
  }
  return undefined;
}

function hasUtf8Text(line: Uint8Array): boolean {
  // "Ã" before a symbol is an accented letter in UTF-8, and no word in Latin-1.
  const hasAccent = line.some((byte, at) => byte === 0xc3 && line[at + 1] >> 6 === 2);
  return hasAccent || (line.some((byte) => byte > 0x7f) && isUtf8(line));
}

function isUtf8(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte < 0x80) || tryDecode(bytes, "utf-8") !== undefined;
}

function tryDecode(bytes: Uint8Array, encoding: IniEncoding): string | undefined {
  // Node.js versions disagree on 0x80 to 0x9F, so TextDecoder would not give the same bytes back.
  if (encoding === "latin1") return Array.from(bytes, (byte) => LATIN1_CHARACTERS[byte]).join("");
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
