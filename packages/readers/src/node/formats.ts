import { ARCH_APK_FILES, ARCH_FOLDERS } from "./arch-apk-rows.js";
import type { FolderRow, FormatRow } from "./format-row.js";
import { SOLV_FILES } from "./solv-rows.js";

/** The kinds of file, in the order they are tried: those with a magic number come before loose text formats. */
export const FILE_FORMATS = [...SOLV_FILES, ...ARCH_APK_FILES] as const satisfies readonly FormatRow[];

/** The kinds of folder, in the order they are tried. */
export const FOLDER_FORMATS = [...ARCH_FOLDERS] as const satisfies readonly FolderRow[];
