/** Pieces of the readers that solvkit's own packages share, and that need Node.js. Nothing here is stable. */
export type { AdbFile } from "../apk/adb/blocks.js";
export { isAdb } from "../apk/adb/magic.js";
export { hasListedFiles, openAdb } from "./adb-files.js";
