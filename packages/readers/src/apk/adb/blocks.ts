import type { Reporter } from "../../common/load.js";
import { quote } from "../../common/read-error.js";
import { magicOf } from "./magic.js";

const DATABASE = 0;
const SIGNATURE = 1;
const DATA = 2;
const EXTENDED = 3;
const HEADER_SIZE = 8;
const ALIGNMENT = 8;
const MAX_SIGNATURES = 64;

/** The parts of an unpacked ADB file. Each is a block's content, without its header and padding. */
export interface AdbFile {
  readonly schema: "indx" | "pckg";
  /** The values, which are what is signed and what an index has the hash of. */
  readonly payload: Uint8Array;
  readonly signatures: readonly Uint8Array[];
  /** The contents of a package's files. */
  data(): Iterable<Uint8Array>;
}

interface Block {
  readonly type: number;
  readonly offset: number;
  readonly content: Uint8Array;
}

function* blocksOf(bytes: Uint8Array, reporter: Reporter): Generator<Block> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let offset = HEADER_SIZE; offset < bytes.length; ) {
    const need = (size: number): void => {
      if (size > bytes.length - offset) throw reporter.error("TRUNCATED", "the file ends within a block", { offset });
    };
    need(4);
    const word = view.getUint32(offset, true);
    const isExtended = word >>> 30 === EXTENDED;
    const headerSize = isExtended ? 16 : 4;
    need(headerSize);
    const low = word & 0x3fffffff;
    const size = isExtended ? Number(view.getBigUint64(offset + 8, true)) : low;
    if (size < headerSize) throw reporter.error("MALFORMED", "a block is smaller than its own header", { offset });
    need(size);
    yield { type: isExtended ? low : word >>> 30, offset, content: bytes.subarray(offset + headerSize, offset + size) };
    offset += Math.ceil(size / ALIGNMENT) * ALIGNMENT;
  }
}

/** Takes an unpacked file apart: one block of values, then any signatures, then in a package any data. */
export function splitAdb(bytes: Uint8Array, reporter: Reporter): AdbFile {
  if (bytes.length <= HEADER_SIZE) throw reporter.error("TRUNCATED", "the file ends before its first block");
  if (magicOf(bytes) !== "ADB.") throw reporter.error("WRONG_FORMAT", 'the unpacked data does not start with "ADB."');
  const schema = magicOf(bytes, 4);
  if (schema !== "indx" && schema !== "pckg") {
    throw reporter.error("UNSUPPORTED", `the schema ${quote(schema)} is neither an index nor a package`);
  }
  let payload: Uint8Array = new Uint8Array();
  const signatures: Uint8Array[] = [];
  let hasData = false;
  for (const { type, offset, content } of blocksOf(bytes, reporter)) {
    const fits =
      offset === HEADER_SIZE ? type === DATABASE : type === DATA ? schema === "pckg" : type === SIGNATURE && !hasData;
    if (!fits) throw reporter.error("MALFORMED", `a block of type ${type} does not belong here`, { offset });
    if (type === DATABASE) payload = content;
    else if (type === DATA) hasData = true;
    else if (signatures.push(content) > MAX_SIGNATURES) {
      throw reporter.error("LIMIT_EXCEEDED", `the file has more than ${MAX_SIGNATURES} signatures`, { offset });
    }
  }
  function* data(): Generator<Uint8Array> {
    for (const { type, content } of blocksOf(bytes, reporter)) if (type === DATA) yield content;
  }
  return { schema, payload, signatures, data };
}
