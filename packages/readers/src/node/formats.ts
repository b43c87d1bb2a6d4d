import { ARCH_APK_FILES, ARCH_FOLDERS } from "./arch-apk-rows.js";
import { DEB_FILES, DEB_FOLDERS } from "./deb-rows.js";
import type { FolderRow, FormatRow } from "./format-row.js";
import { RPM_MD_FILES, RPM_MD_FOLDERS } from "./rpm-md-rows.js";
import { RPM_FILES, RPM_FOLDERS } from "./rpm-rows.js";
import { SOLV_FILES } from "./solv-rows.js";

/** The kinds of file, in the order they are tried: those with a magic number come before loose text formats. */
export const FILE_FORMATS = [
  ...SOLV_FILES,
  ...RPM_FILES,
  ...ARCH_APK_FILES,
  ...RPM_MD_FILES,
  ...DEB_FILES,
] as const satisfies readonly FormatRow[];

/** The kinds of folder, in the order they are tried. */
export const FOLDER_FORMATS = [
  ...RPM_MD_FOLDERS,
  ...RPM_FOLDERS,
  ...ARCH_FOLDERS,
  ...DEB_FOLDERS,
] as const satisfies readonly FolderRow[];
