export { type RpmMdOptions, readRpmMd, streamRpmMd } from "./packages.js";
