import type { Checksum, Repo } from "@solvkit/core";
import { CHECKSUM_LENGTHS, CHECKSUM_TYPES, checksumTypeOf, knownId, META_HANDLE } from "@solvkit/core/internal";
import { type Load, loadInto, type ReadInput, type ReadOptions, type ReadResult, Reporter } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { childrenOf, parseSmallXml, textOf, type XmlElement } from "../common/small-xml.js";
import { countOf, TextValues } from "./text-values.js";

/** One file that `repomd.xml` lists. */
export interface RepomdPart {
  /** Such as `primary`, `filelists`, `updateinfo`, `group_gz` or `modules`. */
  readonly type: string;
  /** Relative to the repository, or to `base`. Not checked: it may point anywhere. */
  readonly location: string;
  readonly base: string | undefined;
  /** Of the file as it is stored. */
  readonly checksum: Checksum | undefined;
  readonly size: number | undefined;
  /** Of the unpacked content. */
  readonly openChecksum: Checksum | undefined;
  readonly openSize: number | undefined;
  /** Seconds since 1970. */
  readonly timestamp: number | undefined;
}

/** A product that a repository is for, or updates. */
export interface RepomdProduct {
  readonly cpeId: string | undefined;
  readonly label: string;
}

/** The content of `repomd.xml`. */
export interface Repomd {
  readonly revision: string | undefined;
  /** That of the newest part. */
  readonly timestamp: number | undefined;
  readonly parts: readonly RepomdPart[];
  readonly keywords: readonly string[];
  readonly repoIds: readonly string[];
  readonly distros: readonly RepomdProduct[];
  readonly updates: readonly RepomdProduct[];
}

function checksumOf(data: XmlElement, name: string, reporter: Reporter): Checksum | undefined {
  const element = childrenOf(data, name).at(-1);
  if (element === undefined) return undefined;
  const typeName = element.attributes.type ?? "";
  const type = checksumTypeOf(typeName);
  const hex = element.text.trim().toLowerCase();
  const where = `the <${name}> of ${quote(data.attributes.type ?? "")}`;
  if (type === undefined) throw reporter.error("MALFORMED", `${where} has the unknown type ${quote(typeName)}`);
  if (/^[\da-f]+$/.test(hex) && hex.length === CHECKSUM_LENGTHS[CHECKSUM_TYPES.indexOf(type)] * 2) return { type, hex };
  throw reporter.error("MALFORMED", `${where} is not a ${type} checksum`);
}

function partOf(data: XmlElement, reporter: Reporter): RepomdPart {
  const { href = "", base } = childrenOf(data, "location").at(-1)?.attributes ?? {};
  const count = (name: string): number | undefined => countOf(textOf(data, name), name, reporter);
  return {
    type: data.attributes.type ?? "",
    location: href,
    base,
    checksum: checksumOf(data, "checksum", reporter),
    size: count("size"),
    openChecksum: checksumOf(data, "open-checksum", reporter),
    openSize: count("open-size"),
    timestamp: count("timestamp"),
  };
}

function textsOf(root: XmlElement, ...path: string[]): string[] {
  return childrenOf(root, ...path)
    .map((element) => element.text.trim())
    .filter(Boolean);
}

function repomdOf(root: XmlElement, reporter: Reporter): Repomd {
  const parts = childrenOf(root, "data").map((data) => partOf(data, reporter));
  const products = (name: string): RepomdProduct[] =>
    childrenOf(root, "tags", name).map((tag) => ({ cpeId: tag.attributes.cpeid, label: tag.text.trim() }));
  return {
    revision: textOf(root, "revision") || undefined,
    timestamp: parts.reduce((newest, part) => Math.max(newest, part.timestamp ?? 0), 0) || undefined,
    parts,
    keywords: [...textsOf(root, "tags", "content"), ...textsOf(root, "keywords", "k")],
    repoIds: textsOf(root, "tags", "repo"),
    distros: products("distro"),
    updates: products("updates"),
  };
}

/** The content of `repomd.xml` as plain data. */
export function parseRepomd(input: ReadInput, options: ReadOptions = {}): Repomd {
  const reporter = new Reporter(options);
  return repomdOf(parseSmallXml(input, reporter, ["repomd"]), reporter);
}

/** Stores `repomd.xml` or `suseinfo.xml` as the repository's attributes, and returns its content. */
export function storeRepomd(load: Load, input: ReadInput): Repomd {
  const root = parseSmallXml(input, load, ["repomd", "suseinfo"]);
  const repomd = repomdOf(root, load);
  const values = new TextValues(load);
  for (const part of repomd.parts) {
    const entry = values.addStruct(META_HANDLE, "repository:repomd");
    values.setId(entry, "repository:repomd:type", part.type);
    values.setStr(entry, "repository:repomd:location", part.location);
    for (const [key, checksum] of [
      ["checksum", part.checksum] as const,
      ["openchecksum", part.openChecksum] as const,
    ]) {
      if (checksum) load.area.setChecksum(entry, knownId(`repository:repomd:${key}`), checksum.type, checksum.hex);
    }
    values.setNum(entry, "repository:repomd:timestamp", part.timestamp);
    values.setNum(entry, "repository:repomd:size", part.size);
  }
  values.setNum(META_HANDLE, "repository:timestamp", repomd.timestamp);
  values.setStr(META_HANDLE, "repository:revision", repomd.revision);
  values.setNum(META_HANDLE, "repository:expire", countOf(textOf(root, "expire"), "expire", load));
  for (const keyword of repomd.keywords) values.addId(META_HANDLE, "repository:keywords", keyword);
  for (const id of repomd.repoIds) values.addId(META_HANDLE, "repository:repoid", id);
  for (const list of ["distros", "updates"] as const) {
    for (const product of repomd[list]) {
      const entry = values.addStruct(META_HANDLE, `repository:${list}`);
      values.setId(entry, "repository:product:cpeid", product.cpeId);
      values.setStr(entry, "repository:product:label", product.label);
    }
  }
  return repomd;
}

/** Reads `repomd.xml` or SUSE's `suseinfo.xml` into the repository's own attributes. */
export function readRepomd(repo: Repo, input: ReadInput, options: ReadOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => void storeRepomd(load, input));
}
