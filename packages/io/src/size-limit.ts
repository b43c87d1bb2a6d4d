import { IoError } from "./io-error.js";

/** The default limit on data that is streamed. */
export const STREAM_LIMIT = 2 ** 31;
/** The default limit on data that is held in one buffer. */
export const WHOLE_LIMIT = 2 ** 30;

/** The limit to apply. NaN is refused, because it would turn the limit off unnoticed. */
export function sizeLimit(given: number | undefined, fallback: number): number {
  if (given === undefined) return fallback;
  if (given >= 0) return Math.floor(given);
  throw new IoError("INVALID_ARGUMENT", `a size limit must be a number of bytes, not ${given}`);
}
