export type { ReadInput, ReadOptions, ReadResult, ReadWarning } from "./common/load.js";
export type { Chunks } from "./common/push-parser.js";
export { type Place, ReadError, type ReadErrorCode } from "./common/read-error.js";
