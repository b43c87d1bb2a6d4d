export type { RpmdbCompanions } from "./entries.js";
export { type RpmdbOptions, readRpmdb } from "./read.js";
