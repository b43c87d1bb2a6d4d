import { EMPTY, plainView, textOf } from "../bytes.js";
import { damaged, IoError, truncated, withPath } from "../io-error.js";
import { textField } from "./tar-fields.js";

/** A member of an ar archive, such as a .deb file. */
export interface ArEntry {
  /** The name, without the `/` that GNU ar adds. */
  readonly name: string;
  /** The permission bits. */
  readonly mode: number;
  /** Seconds since 1970. */
  readonly mtime: number;
  /** The content, a view of the archive's bytes. */
  readonly data: Uint8Array;
}

const MAGIC = "!<arch>\n";
const HEADER_SIZE = 60;
const MAX_NAME_SIZE = 4096;

/** Whether data, of which 8 bytes are needed, starts as an ar archive. */
export function isAr(head: Uint8Array): boolean {
  return textOf(head, 0, MAGIC.length) === MAGIC;
}

/**
 * The members of an ar archive, with GNU and BSD long names. Each is read only when it is asked for,
 * so the start of a file is enough for its first members.
 */
export function* readAr(
  bytes: Uint8Array,
  options: { name?: string | undefined } = {},
): Generator<ArEntry, void, void> {
  try {
    yield* parseAr(plainView(bytes));
  } catch (error) {
    throw withPath(error, options.name);
  }
}

function* parseAr(bytes: Uint8Array): Generator<ArEntry, void, void> {
  if (!isAr(bytes)) throw new IoError("DAMAGED_DATA", "is not an ar archive");
  let longNames = EMPTY;
  for (let offset = MAGIC.length; offset < bytes.length; ) {
    const start = offset + HEADER_SIZE;
    if (start > bytes.length) throw truncated("ar");
    const badHeader = () => damaged("ar", `bad header at byte ${start - HEADER_SIZE}`);
    const header = textOf(bytes, offset, start);
    if (!/^ *\d+ *`\n$/.test(header.slice(48))) throw badHeader();
    const size = Number(header.slice(48, 58));
    if (start + size > bytes.length) throw truncated("ar");
    let data = bytes.subarray(start, start + size);
    let name = textField(bytes, offset, 16).trimEnd();
    offset = start + size + (size % 2);

    if (name === "//") longNames = data;
    if (name === "//" || name === "/" || name === "/SYM64/") continue;
    if (/^\/\d+$/.test(name)) {
      const rest = longNames.subarray(Number(name.slice(1))).subarray(0, MAX_NAME_SIZE);
      if (!rest.includes(0x0a)) throw badHeader();
      name = textField(rest, 0, rest.indexOf(0x0a));
    } else if (/^#1\/\d+$/.test(name)) {
      const length = Number(name.slice(3));
      if (length > size) throw badHeader();
      name = textField(data, 0, length);
      data = data.subarray(length);
    }
    yield {
      name: name.replace(/\/$/, ""),
      mode: Number.parseInt(header.slice(40, 48), 8) & 0o7777,
      mtime: Number(header.slice(16, 28)) || 0,
      data,
    };
  }
}
