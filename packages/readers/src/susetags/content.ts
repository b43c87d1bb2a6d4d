import type { Repo } from "@solvkit/core";
import {
  CONFLICTS,
  comparisonCode,
  ENHANCES,
  knownId,
  META_HANDLE,
  OBSOLETES,
  PRE_REQUIRES,
  PROVIDES,
  RECOMMENDS,
  REQUIRES,
  SUGGESTS,
  SUPPLEMENTS,
} from "@solvkit/core/internal";
import { type Load, loadInto, type ReadInput, type ReadOptions, type ReadResult } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { applySuseRewrites } from "../common/suse-rewrites.js";
import { addProductUrl } from "../products/attributes.js";
import { type ContentLine, contentLines, lastValue, listedFiles } from "./content-lines.js";
import { COMPARISON } from "./dependencies.js";
import { evrOf, wordsOf } from "./values.js";

const DIRECTORIES = [
  ["DESCRDIR", knownId("susetags:descrdir")],
  ["DATADIR", knownId("susetags:datadir")],
] as const;
const URL_TYPES = new Map([
  ["UPDATEURLS", "update"],
  ["EXTRAURLS", "extra"],
  ["OPTIONALURLS", "optional"],
  ["RELNOTESURL", "releasenotes"],
]);
const OLD_DEPENDENCY_KEYS = new Map([
  ["PREREQUIRES", PRE_REQUIRES],
  ["REQUIRES", REQUIRES],
  ["PROVIDES", PROVIDES],
  ["CONFLICTS", CONFLICTS],
  ["OBSOLETES", OBSOLETES],
  ["RECOMMENDS", RECOMMENDS],
  ["SUGGESTS", SUGGESTS],
  ["SUPPLEMENTS", SUPPLEMENTS],
  ["ENHANCES", ENHANCES],
]);

function setDirectories({ area }: Load, handle: number, lines: readonly ContentLine[]): void {
  for (const [name, key] of DIRECTORIES) {
    const directory = lastValue(lines, name);
    if (directory !== undefined) area.setStr(handle, key, directory);
  }
}

function addDistribution({ area, store }: Load, value: string): void {
  const entry = area.newHandle();
  const comma = value.indexOf(",");
  const label = value.slice(comma + 1);
  if (comma > 0) area.setId(entry, knownId("repository:product:cpeid"), store.strings.intern(value.slice(0, comma)));
  if (label !== "") area.setStr(entry, knownId("repository:product:label"), label);
  area.addStruct(META_HANDLE, knownId("repository:distros"), entry);
}

function addRepositoryAttributes(load: Load, lines: readonly ContentLine[]): void {
  const { area } = load;
  const { strings } = load.store;
  setDirectories(load, META_HANDLE, lines);
  for (const { key, value } of lines) {
    if (key === "VENDOR") area.setId(META_HANDLE, knownId("susetags:defaultvendor"), strings.intern(value));
    else if (key === "DISTRO") addDistribution(load, value);
    else if (key === "REPOID" || key === "REPOKEYWORDS") {
      const list = knownId(key === "REPOID" ? "repository:repoid" : "repository:keywords");
      for (const word of wordsOf(value)) area.addId(META_HANDLE, list, strings.intern(word));
    }
  }
  for (const { type, name, checksum } of listedFiles(lines, load)) {
    const entry = area.newHandle();
    area.setId(entry, knownId("susetags:file:type"), strings.intern(type));
    area.setStr(entry, knownId("susetags:file:name"), name);
    area.setChecksum(entry, knownId("susetags:file:checksum"), checksum.type, checksum.hex);
    area.addStruct(META_HANDLE, knownId("susetags:file"), entry);
  }
}

/** Reads words such as `a b >= 2 c`. */
function addDependencies(load: Load, list: number, { value, line }: ContentLine): void {
  const { strings, rels } = load.store;
  const words = wordsOf(value);
  for (let at = 0; at < words.length; at++) {
    let dep = strings.intern(words[at].replace(/^package:/, ""));
    if (COMPARISON.test(words[at + 1] ?? "")) {
      if (at + 2 >= words.length) throw load.error("MALFORMED", `${quote(value)} lacks a version`, { line });
      dep = rels.intern(dep, comparisonCode(words[at + 1]), strings.intern(words[at + 2]));
      at += 2;
    }
    load.writer.addDep(list, dep);
  }
}

function setProductAttribute(load: Load, p: number, { key, language, value }: ContentLine, isOld: boolean): void {
  const { area } = load;
  const { strings } = load.store;
  const urlType = URL_TYPES.get(key);
  if (key === "LABEL") area.setStr(p, strings.intern(`solvable:summary${language ? `:${language}` : ""}`), value);
  else if (language !== undefined) return;
  else if (key === "SHORTLABEL") area.setStr(p, knownId("product:shortlabel"), value);
  else if (key === "TYPE" && isOld) area.setStr(p, knownId("product:type"), value);
  else if (key === "DISTRIBUTION" && !isOld) area.setId(p, knownId("solvable:distribution"), strings.intern(value));
  else if (key === "FLAGS") {
    for (const flag of wordsOf(value)) area.addId(p, knownId("product:flags"), strings.intern(flag));
  } else if (urlType !== undefined) for (const url of wordsOf(value)) addProductUrl(load, p, urlType, url);
}

/** Adds the product once for each architecture. libsolv gives only the first one the dependencies. */
function addProduct(load: Load, lines: readonly ContentLine[]): void {
  const { writer } = load;
  const { strings, solvables } = load.store;
  const isOld = Number(lastValue(lines, "CONTENTSTYLE") ?? 10) < 11;
  const name = lastValue(lines, isOld ? "PRODUCT" : "NAME");
  if (name === undefined) return;
  const version = lastValue(lines, "VERSION");
  const vendor = lastValue(lines, "VENDOR");
  for (const [index, arch] of wordsOf(lastValue(lines, "BASEARCHS") ?? "noarch").entries()) {
    const p = writer.beginSolvable();
    solvables.name[p] = strings.intern(`product:${name}`);
    solvables.arch[p] = strings.intern(arch);
    if (version !== undefined) solvables.evr[p] = strings.intern(evrOf(version, lastValue(lines, "RELEASE")));
    if (vendor !== undefined) solvables.vendor[p] = strings.intern(vendor);
    setDirectories(load, p, lines);
    for (const line of lines) {
      const list = isOld && (index === 0 || load.native) ? OLD_DEPENDENCY_KEYS.get(line.key) : undefined;
      if (list !== undefined) addDependencies(load, list, line);
      else setProductAttribute(load, p, line, isOld);
    }
    applySuseRewrites(writer);
    writer.endSolvable(p);
  }
}

/** Adds what a `content` file says. */
export function addContent(load: Load, input: ReadInput): void {
  const lines = contentLines(input, load);
  addRepositoryAttributes(load, lines);
  addProduct(load, lines);
}

/** Reads a repository's `content` file: its folders, vendor and checksums, and the product if it names one. */
export function readSusetagsContent(repo: Repo, input: ReadInput, options: ReadOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => addContent(load, input));
}
