import type { Checksum } from "@solvkit/core";
import { CHECKSUM_LENGTHS, CHECKSUM_TYPES, checksumTypeOf } from "@solvkit/core/internal";
import { type ReadInput, type ReadOptions, Reporter } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { decodeText } from "../common/text.js";

/** A line `KEY.language value`. */
export interface ContentLine {
  /** In upper case. */
  readonly key: string;
  readonly language: string | undefined;
  readonly value: string;
  readonly line: number;
}

/** A file that `content` vouches for. */
export interface SusetagsFile {
  /** `META`: metadata, named relative to `descrDir`. `HASH` and `KEY`: relative to the repository. */
  readonly type: "META" | "HASH" | "KEY";
  readonly name: string;
  readonly checksum: Checksum;
}

/** What `content` says about the layout of its repository. */
export interface SusetagsContent {
  /** The folder of the metadata. Default `suse/setup/descr`. */
  readonly descrDir: string;
  /** The folder that the locations of packages are relative to. Default `suse`. */
  readonly dataDir: string;
  readonly files: readonly SusetagsFile[];
}

/** The layout of a repository whose `content` says nothing else. */
export const DEFAULT_LAYOUT = { descrDir: "suse/setup/descr", dataDir: "suse" } as const;

const LINE = /^([A-Za-z][\w-]*)(?:\.(\S+))?(?:\s+(.*))?$/s;
const TELLTALE_KEYS = ["CONTENTSTYLE", "PRODUCT", "DESCRDIR", "DATADIR", "META", "HASH", "KEY", "REPOID", "DISTRO"];

/** The lines of a `content` file that have a value. */
export function contentLines(input: ReadInput, reporter: Reporter): ContentLine[] {
  const lines: ContentLine[] = [];
  const texts = decodeText(input, reporter).split("\n");
  for (const [index, text] of texts.map((each) => each.trim()).entries()) {
    if (text === "" || text.startsWith("#")) continue;
    const [, key, language, value] = LINE.exec(text) ?? [];
    if (key === undefined) {
      const code = lines.length > 0 ? "MALFORMED" : "WRONG_FORMAT";
      throw reporter.error(code, `expected a key and a value, not ${quote(text)}`, { line: index + 1 });
    }
    if (value !== undefined) lines.push({ key: key.toUpperCase(), language, value, line: index + 1 });
  }
  if (lines.some(({ key }) => TELLTALE_KEYS.includes(key))) return lines;
  if (texts.join("").trim() === "") throw reporter.error("EMPTY_INPUT", "the file is empty");
  throw reporter.error("WRONG_FORMAT", "this is not the content file of a susetags repository");
}

/** The value of the last untranslated line with this key. */
export function lastValue(lines: readonly ContentLine[], wanted: string): string | undefined {
  return lines.findLast(({ key, language }) => key === wanted && language === undefined)?.value;
}

/** The files that the lines list with their checksums. */
export function listedFiles(lines: readonly ContentLine[], reporter: Reporter): SusetagsFile[] {
  return lines.flatMap(({ key, value, line }): SusetagsFile[] => {
    if (key !== "META" && key !== "HASH" && key !== "KEY") return [];
    const [, algorithm = "", hex = "", name = ""] = /^(\S+)\s+([\da-f]+)\s+(.+)$/is.exec(value) ?? [];
    const type = checksumTypeOf(algorithm);
    if (type === undefined || hex.length !== CHECKSUM_LENGTHS[CHECKSUM_TYPES.indexOf(type)] * 2) {
      throw reporter.error("MALFORMED", `expected a checksum and a file, not ${quote(value)}`, { line });
    }
    return [{ type: key, name, checksum: { type, hex: hex.toLowerCase() } }];
  });
}

/** Tells from a repository's `content` file where its parts are, and their checksums. It needs no pool. */
export function parseSusetagsContent(input: ReadInput, options: ReadOptions = {}): SusetagsContent {
  const reporter = new Reporter(options);
  const lines = contentLines(input, reporter);
  return {
    descrDir: lastValue(lines, "DESCRDIR") ?? DEFAULT_LAYOUT.descrDir,
    dataDir: lastValue(lines, "DATADIR") ?? DEFAULT_LAYOUT.dataDir,
    files: listedFiles(lines, reporter),
  };
}
