import type { Repo } from "@solvkit/core";
import {
  CONFLICTS,
  comparisonCode,
  ENHANCES,
  knownId,
  OBSOLETES,
  PRE_REQUIRES,
  PROVIDES,
  RECOMMENDS,
  REQUIRES,
  SUGGESTS,
  SUPPLEMENTS,
  setLocation,
} from "@solvkit/core/internal";
import type { Load, ReadInput, ReadOptions, ReadResult } from "../common/load.js";
import { type Chunks, type PushParser, readWith, streamWith } from "../common/push-parser.js";
import { quote } from "../common/read-error.js";
import { readRichDep } from "../common/rich-dependency.js";
import { lineParser } from "../common/text.js";
import { splitFullName } from "./full-name.js";

const LISTS = new Map([
  ["provides", PROVIDES],
  ["requires", REQUIRES],
  ["conflicts", CONFLICTS],
  ["obsoletes", OBSOLETES],
  ["recommends", RECOMMENDS],
  ["suggests", SUGGESTS],
  ["supplements", SUPPLEMENTS],
  ["enhances", ENHANCES],
]);
const SUMMARY = knownId("solvable:summary");
const GROUP = knownId("solvable:group");
const DOWNLOAD_SIZE = knownId("solvable:downloadsize");
const INSTALL_SIZE = knownId("solvable:installsize");
const PRE_REQUIRE_MARK = "[*]";
const VERSION_RANGE = /^\[([<=>]+) *([^\]]*)\]$/;

/** Reads lines `@tag@value@value`. The line `@info@` names a package and ends it. */
class SynthesisReader {
  private readonly load: Load;
  /** The package being read, or 0 between two. */
  private p = 0;
  private line = 0;
  private sawPackage = false;
  private readonly unknownTags = new Set<string>();

  constructor(load: Load) {
    this.load = load;
  }

  take(raw: string, line: number): void {
    const { load } = this;
    const text = raw.trim();
    if (text === "") return;
    this.line = line;
    const cut = text[0] === "@" ? text.indexOf("@", 1) : -1;
    if (cut < 0) {
      const code = this.p !== 0 || this.sawPackage ? "MALFORMED" : "WRONG_FORMAT";
      throw load.error(code, `expected a synthesis line such as "@info@...", not ${quote(text)}`, { line });
    }
    const tag = text.slice(1, cut).toLowerCase();
    const value = text.slice(cut + 1);
    const list = LISTS.get(tag);
    this.p ||= load.writer.beginSolvable();
    if (list !== undefined) this.addDependencies(list, value.split("@"));
    else if (tag === "summary") load.area.setStr(this.p, SUMMARY, value);
    else if (tag === "filesize") this.setSize(DOWNLOAD_SIZE, value);
    else if (tag === "info") this.endPackage(value.split("@"));
    else if (!this.unknownTags.has(tag)) {
      this.unknownTags.add(tag);
      load.warn(`ignored the unknown tag ${quote(tag)}`, { line });
    }
  }

  end(): void {
    if (this.p !== 0) throw this.load.error("TRUNCATED", "the last package has no @info@ line", { line: this.line });
  }

  private setSize(key: number, text: string): void {
    if (/^\d{1,15}$/.test(text)) this.load.area.setNum(this.p, key, Number(text));
    else this.load.warn(`ignored the size ${quote(text)}`, { line: this.line });
  }

  private addDependencies(list: number, entries: readonly string[]): void {
    const { load } = this;
    let marked = false;
    for (const entry of entries) {
      if (entry === "") continue;
      // For libsolv, whatever follows a pre-require is one too.
      marked = entry.includes(PRE_REQUIRE_MARK) || (marked && !load.native);
      const dep = this.parseDependency(entry.replace(PRE_REQUIRE_MARK, ""));
      load.writer.addDep(marked && list === REQUIRES ? PRE_REQUIRES : list, dep);
    }
  }

  private parseDependency(text: string): number {
    const { store, native } = this.load;
    if (native && text[0] === "(") {
      const rpmSpelling = text.replace(/\[([<=>]+) *([^[\]]*)\]/g, " $1 $2");
      const rich = readRichDep(this.load, rpmSpelling, () => ({ line: this.line }));
      if (rich === 0) throw this.load.error("MALFORMED", `${quote(text)} is not a dependency`, { line: this.line });
      return rich;
    }
    // Brackets without a comparison belong to the name, as in `python3dist(client[http])`.
    const open = text.endsWith("]") ? text.lastIndexOf("[") : -1;
    const range = open > 0 ? VERSION_RANGE.exec(text.slice(open)) : null;
    if (range === null) return store.strings.intern(text);
    const name = store.strings.intern(text.slice(0, open));
    return store.rels.intern(name, comparisonCode(range[1]), store.strings.intern(range[2]));
  }

  private endPackage([fullName, epoch, size, group, distTag, distEpoch]: string[]): void {
    const { load, p, line } = this;
    const { strings, solvables } = load.store;
    const parts = splitFullName(fullName, distTag);
    if (parts === undefined) {
      throw load.error("MALFORMED", `${quote(fullName)} is not name-version-release.arch`, { line });
    }
    if (group === undefined || !/^\d*$/.test(epoch)) {
      throw load.error("MALFORMED", `expected an epoch, a size and a group after ${quote(fullName)}`, { line });
    }
    const evr = `${epoch && epoch !== "0" ? `${epoch}:` : ""}${parts.version}${distEpoch ? `:${distEpoch}` : ""}`;
    solvables.name[p] = strings.intern(parts.name);
    solvables.evr[p] = strings.intern(evr);
    solvables.arch[p] = strings.intern(parts.arch);
    load.writer.endSolvable(p);
    if (group !== "") load.area.setId(p, GROUP, strings.intern(group));
    this.setSize(INSTALL_SIZE, size);
    setLocation(load.store, load.area, p, `${fullName}.rpm`);
    this.p = 0;
    this.sawPackage = true;
  }
}

/** A parser of `synthesis.hdlist`. An empty one is a medium without packages. */
export function synthesisParser(load: Load): PushParser {
  const reader = new SynthesisReader(load);
  return lineParser(
    load,
    (text, line) => reader.take(text, line),
    () => reader.end(),
  );
}

/** Adds the packages of a Mageia or Mandriva `synthesis.hdlist`. */
export function readSynthesis(repo: Repo, input: ReadInput, options: ReadOptions = {}): ReadResult {
  return readWith(repo, input, options, synthesisParser);
}

/** As {@link readSynthesis}, from chunks. */
export function streamSynthesis(repo: Repo, chunks: Chunks, options: ReadOptions = {}): Promise<ReadResult> {
  return streamWith(repo, chunks, options, synthesisParser);
}
