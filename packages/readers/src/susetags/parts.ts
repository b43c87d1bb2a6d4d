import { compareText } from "@solvkit/core/internal";

/** Which optional parts of a susetags repository to read. */
export interface SusetagsChoice {
  /** The translations to read, besides English. Default: all. */
  readonly languages?: readonly string[];
  /** Read `packages.DU`. Default true. */
  readonly diskUsage?: boolean;
  /** Read `packages.FL`. Default true. */
  readonly fileLists?: boolean;
}

/** One file of a repository's metadata. */
export interface SusetagsPart {
  readonly name: string;
  readonly kind: "packages" | "diskUsage" | "fileLists" | "translation" | "patterns";
  readonly language?: string;
}

const ORDER = ["packages", "diskUsage", "fileLists", "translation", "patterns"];
const COMPRESSION = /\.(gz|xz|zst|bz2|lzma|lz4|zck)$/;

function partOf(name: string, plain: string, choice: SusetagsChoice): SusetagsPart | undefined {
  if (plain === "packages") return { name, kind: "packages" };
  if (plain.endsWith(".pat")) return { name, kind: "patterns" };
  if (plain === "packages.DU") return choice.diskUsage === false ? undefined : { name, kind: "diskUsage" };
  if (plain === "packages.FL") return choice.fileLists === false ? undefined : { name, kind: "fileLists" };
  const language = /^packages\.([a-z]{2}(?:_[A-Z]{2})?(?:@\w+)?)$/.exec(plain)?.[1];
  if (language === undefined) return undefined;
  const wanted = choice.languages?.some((each) => each === language || each.startsWith(`${language}_`)) ?? true;
  return wanted || language === "en" ? { name, kind: "translation", language } : undefined;
}

/** Of the names in a repository's metadata folder, those to read, in order. Of two compressions one is taken. */
export function susetagsParts(names: Iterable<string>, choice: SusetagsChoice = {}): SusetagsPart[] {
  const parts = new Map<string, SusetagsPart>();
  for (const name of [...names].sort(compareText)) {
    const plain = name.replace(COMPRESSION, "");
    const part = partOf(name, plain, choice);
    if (part !== undefined && !parts.has(plain)) parts.set(plain, part);
  }
  return [...parts.values()].sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
}
