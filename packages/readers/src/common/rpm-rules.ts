import { type AttributeArea, knownId } from "@solvkit/core/internal";

const DESCRIPTION = knownId("solvable:description");
const AUTHORS = knownId("solvable:authors");
const DISK_USAGE = knownId("solvable:diskusage");
const AUTHORS_HEADING = "\nAuthors:\n--------\n";

/** `epoch:version-release` from its parts. A zero epoch is left out, unless the version would then seem to have one. */
export function joinEvr(epoch: string | undefined, version: string | undefined, release: string | undefined): string {
  const shown = epoch && epoch !== "0" ? `${epoch}:` : /^\d+:/.test(version ?? "") ? "0:" : "";
  return `${shown}${version ?? ""}${release ? `-${release}` : ""}`;
}

/** A whole evr without an epoch of `0:`. */
export function dropZeroEpoch(evr: string): string {
  return evr.length > 2 && evr.startsWith("0:") ? evr.slice(2) : evr;
}

/** `text` without the line breaks at its end. */
export function trimNewlines(text: string): string {
  let end = text.length;
  while (end > 0 && text[end - 1] === "\n") end--;
  return text.slice(0, end);
}

/** Stores a description; a list of authors at its end, as old SUSE packages have, goes to `solvable:authors`. */
export function setDescription(area: AttributeArea, p: number, text: string, key: number = DESCRIPTION): void {
  const cut = text.indexOf(AUTHORS_HEADING);
  const description = trimNewlines(cut < 0 ? text : text.slice(0, cut));
  if (description !== "") area.setStr(p, key, description);
  if (cut < 0) return;
  const authors = trimNewlines(text.slice(cut + AUTHORS_HEADING.length).replace(/^[ \t]+/gm, "")).trimStart();
  if (authors !== "") area.setStr(p, AUTHORS, authors);
}

/** What a package puts into a directory. */
export interface DiskUsage {
  readonly directory: string;
  readonly kib: number;
  readonly files: number;
}

/** Stores disk usage whose figures include subdirectories, so that each directory counts only its own. */
export function addCumulativeDiskUsage(area: AttributeArea, p: number, entries: readonly DiskUsage[]): void {
  const totals = new Map<string, DiskUsage>();
  for (const entry of entries) totals.set(`/${entry.directory.split("/").filter(Boolean).join("/")}`, entry);
  const own = new Map([...totals].map(([directory, { kib, files }]) => [directory, { kib, files }]));
  for (const [directory, total] of totals) {
    for (let above = directory; above !== "/"; ) {
      above = above.slice(0, above.lastIndexOf("/")) || "/";
      const ancestor = own.get(above);
      if (ancestor === undefined) continue;
      ancestor.kib = Math.max(ancestor.kib - total.kib, 0);
      ancestor.files = Math.max(ancestor.files - total.files, 0);
      break;
    }
  }
  for (const [directory, { kib, files }] of own) {
    if (kib > 0 || files > 0) area.addDiskUsage(p, DISK_USAGE, directory, kib, files);
  }
}
