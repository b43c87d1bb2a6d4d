import type { FolderRow, FormatRow } from "./format-row.js";

/** The kinds of file, in the order they are tried: those with a magic number come before loose text formats. */
export const FILE_FORMATS = [] as const satisfies readonly FormatRow[];

/** The kinds of folder, in the order they are tried. */
export const FOLDER_FORMATS = [] as const satisfies readonly FolderRow[];
