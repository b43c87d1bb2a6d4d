export { type RpmdbOptions, readRpmdb } from "./read.js";
