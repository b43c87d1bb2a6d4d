import { hasMagic, viewOf } from "../common/binary.js";
import type { Reporter } from "../common/load.js";
import { blobLength, COUNTS_SIZE, RpmHeader } from "./header.js";
import { HEADER_MAGIC, LEAD_MAGIC } from "./magic.js";

const LEAD_SIZE = 96;
const SIGNATURE_TYPE_AT = 78;
const SIGNATURE_IS_HEADER = 5;
/** The magic and four reserved bytes, before a blob in a file. */
export const INTRO_SIZE = 8;

/** The two headers of an .rpm file. The main one, with its magic, lies from `headerStart` up to `headerEnd`. */
export interface RpmLayout {
  readonly signature: RpmHeader;
  readonly header: RpmHeader;
  readonly headerStart: number;
  readonly headerEnd: number;
}

/** Where the header at `start` ends, or, if its counts are not in `head` yet, where they end. */
function endOfHeader(head: Uint8Array, start: number, reporter: Reporter): number {
  const blob = start + INTRO_SIZE;
  if (head.length < blob + COUNTS_SIZE) return blob + COUNTS_SIZE;
  if (!hasMagic(head, HEADER_MAGIC, start)) {
    throw reporter.error("MALFORMED", "the package is damaged: no rpm header starts here", { offset: start });
  }
  return blob + blobLength(head.subarray(blob), reporter, start);
}

function findHeader(head: Uint8Array, reporter: Reporter): { start: number; end: number } {
  if (head.length === 0) throw reporter.error("EMPTY_INPUT", "the file is empty");
  if (!hasMagic(head, LEAD_MAGIC.slice(0, head.length))) {
    throw reporter.error("WRONG_FORMAT", "this is not an rpm package");
  }
  if (head.length >= LEAD_SIZE && viewOf(head).getUint16(SIGNATURE_TYPE_AT) !== SIGNATURE_IS_HEADER) {
    throw reporter.error("UNSUPPORTED", "the package is older than rpm 3", { offset: SIGNATURE_TYPE_AT });
  }
  const start = Math.ceil(endOfHeader(head, LEAD_SIZE, reporter) / 8) * 8;
  return { start, end: endOfHeader(head, start, reporter) };
}

/** How many bytes of the file are needed, as far as `head` tells. Ask again with more until it has as many. */
export function neededLength(head: Uint8Array, reporter: Reporter): number {
  return findHeader(head, reporter).end;
}

/** Finds the headers in the start of an .rpm file. The payload need not be there. */
export function parseLayout(head: Uint8Array, reporter: Reporter): RpmLayout {
  const { start, end } = findHeader(head, reporter);
  if (end > head.length) {
    throw reporter.error("TRUNCATED", "the package is cut off within its headers", { offset: head.length });
  }
  return {
    signature: new RpmHeader(head.subarray(LEAD_SIZE + INTRO_SIZE), reporter, LEAD_SIZE),
    header: new RpmHeader(head.subarray(start + INTRO_SIZE), reporter, start),
    headerStart: start,
    headerEnd: end,
  };
}
