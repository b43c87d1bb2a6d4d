export { type KeyOptions, type PubkeyOptions, type RpmdbKeyOptions, readPubkeys, readRpmdbKeys } from "./read.js";
