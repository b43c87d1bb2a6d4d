/** Pieces of the readers that solvkit's own packages share. Nothing here is stable. */
export { parseXmlFile } from "./common/lazy-xml.js";
export { applySuseRewrites } from "./common/suse-rewrites.js";
export { decodeText } from "./common/text.js";
export { readHelix } from "./helix/read.js";
export { type DnfHistory, type InstallReason, readDnfHistory } from "./rpmdb/dnf-history.js";
