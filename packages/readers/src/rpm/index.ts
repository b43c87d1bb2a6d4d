export type { RpmHeaderOptions } from "./package.js";
export { type RpmOptions, readRpm, readRpmHeader } from "./read.js";
export { parseRpmSignatures, type RpmSignature, type RpmSignatures, rpmHeadersLength } from "./signatures.js";
