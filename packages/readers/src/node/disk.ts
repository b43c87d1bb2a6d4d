import { fileError } from "@solvkit/io";

// These are fetched on first use: a static import of "node:fs" also loads Node.js's streams, which slows every start.
const fs = () => process.getBuiltinModule("node:fs");

/** `node:path`. */
export const paths = () => process.getBuiltinModule("node:path");

/** What is at a path, following links; undefined if there is nothing. */
export function kindAt(path: string): "folder" | "file" | undefined {
  try {
    const stats = fs().statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "folder" : "file");
  } catch (error) {
    throw fileError(error, path);
  }
}

/** The names in a folder, sorted. */
export function namesIn(folder: string): string[] {
  try {
    return fs().readdirSync(folder).sort();
  } catch (error) {
    throw fileError(error, folder);
  }
}
