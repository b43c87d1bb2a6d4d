import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { readMembers } from "../manifests.js";

/** A ```ts block that is meant to run. */
export interface Example {
  /** The line of the page on which the code starts. */
  readonly line: number;
  readonly code: string;
}

const FENCED = /^( *)(`{3,})(.*)\n([\s\S]*?)^\1\2 *$/gm;

/** The path from `root` of every README and every page of the manual. */
export function findPages(root: string): string[] {
  const folders = (["packages", "tools"] as const).flatMap((group) =>
    readMembers(root, group).map(({ folder }) => join(group, folder)),
  );
  const readmes = [".", ".changeset", ...folders].map((folder) => join(folder, "README.md"));
  const manual = readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" }).sort();
  const pages = [...readmes, ...manual.map((name) => join("docs", name))];
  return pages.filter((page) => page.endsWith(".md") && existsSync(join(root, page)));
}

/** The ```ts blocks of a page, without those marked `no-run`. */
export function examplesIn(text: string): Example[] {
  return [...text.matchAll(FENCED)].flatMap(({ 3: label, 4: code, index }) => {
    const [language, ...marks] = label.trim().split(/\s+/);
    if (!["ts", "typescript"].includes(language) || marks.includes("no-run")) return [];
    return { line: text.slice(0, index).split("\n").length + 1, code };
  });
}

/** The anchors that GitHub gives to the headings. */
function anchorsIn(text: string): Set<string> {
  const anchors = new Set<string>();
  for (const [, heading] of text.replace(FENCED, "").matchAll(/^#+ +(.*)$/gm)) {
    const words = heading.replace(/\]\([^)]*\)|[^\p{L}\p{N} _-]/gu, "");
    const slug = words.trim().toLowerCase().replaceAll(" ", "-");
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** The relative links of a page that lead to no file, or to no heading in it. */
export function brokenLinks(page: string): string[] {
  const prose = readFileSync(page, "utf8")
    .replace(FENCED, "")
    .replace(/(`+)[^`]*\1/g, "");
  const links = Array.from(prose.matchAll(/\]\(([^\s)]+)|^\[[^\]^]+\]: +(\S+)/gm), (match) => match[1] ?? match[2]);
  return links.filter((link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [path, anchor] = link.split("#").map(decodeURIComponent);
    const target = path === "" ? page : join(dirname(page), path);
    if (statSync(target, { throwIfNoEntry: false }) === undefined) return true;
    return anchor !== undefined && target.endsWith(".md") && !anchorsIn(readFileSync(target, "utf8")).has(anchor);
  });
}
