import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { readMembers } from "../manifests.js";

/** A fenced block, such as one that opens with ```console needs=dpkg. */
export interface Block {
  /** The line of the page on which the code starts. */
  readonly line: number;
  readonly language: string;
  /** The words after the language. */
  readonly marks: readonly string[];
  readonly code: string;
}

/** A ```ts block that is meant to run. */
export interface Example {
  readonly line: number;
  readonly code: string;
  /** What it must print, if the next block is marked `output`. */
  readonly output?: string | undefined;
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

export function blocksIn(text: string): Block[] {
  return [...text.matchAll(FENCED)].map(({ 3: label, 4: code, index }) => {
    const [language, ...marks] = label.trim().split(/\s+/);
    return { line: text.slice(0, index).split("\n").length + 1, language, marks, code };
  });
}

/** The ```ts blocks of a page, without those marked `no-run`. */
export function examplesIn(text: string): Example[] {
  return blocksIn(text).flatMap(({ line, language, marks, code }, at, blocks) => {
    if (!["ts", "typescript"].includes(language) || marks.includes("no-run")) return [];
    const next = blocks.at(at + 1);
    return { line, code, output: next?.marks.includes("output") ? next.code : undefined };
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
