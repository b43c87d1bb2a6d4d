import { IoError } from "./io-error.js";

/** The default limit on data that is streamed. */
export const STREAM_LIMIT = 2 ** 31;
/** The default limit on data that is held in one buffer. */
export const WHOLE_LIMIT = 2 ** 30;

/** Text may unpack to this much, and to a multiple of its packed size on top. Real metadata shrinks far less. */
const FREE_TEXT = 2 ** 26;
const TEXT_RATIO = 500;

/** Refuses lines that were packed too well to be anything but filler, long before a size limit would. */
export class ExpansionLimit {
  private readonly ratio: number;
  private text = 0;

  constructor(ratio: number | undefined) {
    this.ratio = sizeLimit(ratio, TEXT_RATIO);
  }

  /** `packedSize` is all that was read so far. A run of zeros, as in a disk image, has no line and does not count. */
  add(chunk: Uint8Array, packedSize: number): void {
    if (chunk[0] !== 0 || chunk.includes(10)) this.text += chunk.length;
    if (this.text <= FREE_TEXT + this.ratio * packedSize) return;
    throw new IoError(
      "SIZE_LIMIT",
      `the content is larger than the limit of 64 MiB plus ${this.ratio} times its packed size`,
    );
  }
}

/** The limit to apply. NaN is refused, because it would turn the limit off unnoticed. */
export function sizeLimit(given: number | undefined, fallback: number): number {
  if (given === undefined) return fallback;
  if (given >= 0) return Math.floor(given);
  throw new IoError("INVALID_ARGUMENT", `a size limit must be a number of bytes, not ${given}`);
}
