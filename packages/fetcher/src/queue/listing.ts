import { FetchError } from "../errors.js";
import type { DirectoryEntry } from "../media/medium.js";

/** The file that lists a directory on a medium that cannot. */
export const LISTING_NAME = "directory.yast";

/** Reads a listing: one name a line, with a final `/` for a directory. */
export function parseListing(text: string, file: string): DirectoryEntry[] {
  const entries = new Map<string, DirectoryEntry>();
  for (const [index, line] of text.split("\n").entries()) {
    const [, name = "", slash] = /^(?:\.\/)?(.*?)(\/?)$/s.exec(line.trim()) ?? [];
    const problem = problemOf(name);
    if (problem) throw new FetchError("INVALID_INDEX", problem, { source: `${file}:${index + 1}` });
    if (name !== "") entries.set(name, { name, type: slash ? "directory" : "file" });
  }
  return [...entries.values()];
}

function problemOf(name: string): string | undefined {
  if (/^<(!doctype|html)/i.test(name)) return "this is an HTML page, not a listing";
  if (/[\0\ufffd]/.test(name)) return "the name is not UTF-8";
  return name.includes("/") ? `"${name.slice(0, 80)}" is a path, not a name in this directory` : undefined;
}
