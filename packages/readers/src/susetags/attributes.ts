import { KEY_FILELIST, knownId, setLocation } from "@solvkit/core/internal";
import type { Load } from "../common/load.js";
import { absolutePath } from "../common/paths.js";
import { quote } from "../common/read-error.js";
import { addCumulativeDiskUsage, type DiskUsage } from "../common/rpm-rules.js";
import { patternName } from "./dependencies.js";
import type { TagValue } from "./tag-lines.js";
import { parseCount, setChecksum, toIdentity, wordsOf } from "./values.js";

const TRANSLATED = new Map([
  ["sum", "solvable:summary"],
  ["des", "solvable:description"],
  ["eul", "solvable:eula"],
  ["ins", "solvable:messageins"],
  ["del", "solvable:messagedel"],
  ["cat", "solvable:category"],
]);
const TEXTS = new Map([
  ["aut", knownId("solvable:authors")],
  ["ord", knownId("solvable:order")],
  ["ico", knownId("solvable:icon")],
]);
const SHARED_TEXTS = new Map([
  ["grp", knownId("solvable:group")],
  ["lic", knownId("solvable:license")],
]);
const PATTERN_LISTS = new Map([
  ["inc", knownId("solvable:includes")],
  ["ext", knownId("solvable:extends")],
]);
/** The keys of a tag's numbers, by position; 0 for one that is not stored. */
const NUMBERS = new Map([
  ["tim", [knownId("solvable:buildtime")]],
  ["siz", [knownId("solvable:downloadsize"), knownId("solvable:installsize")]],
  ["hdr", [0, knownId("solvable:headerend")]],
]);
const KEYWORDS = knownId("solvable:keywords");
const VISIBLE = knownId("solvable:isvisible");
const CHECKSUM = knownId("solvable:checksum");
const SOURCE_NAME = knownId("solvable:sourcename");
const SOURCE_EVR = knownId("solvable:sourceevr");
const SOURCE_ARCH = knownId("solvable:sourcearch");
const COUNT = /^\d{1,15}$/;

/** Stores the values of one package or pattern that are not dependencies. */
export class AttributeWriter {
  readonly p: number;
  private readonly load: Load;
  private readonly usage: DiskUsage[] = [];
  /** Whether a file list from an earlier file is still there, for this one to replace. */
  private hasOldFiles: boolean;

  constructor(load: Load, p: number, extending: boolean) {
    this.load = load;
    this.p = p;
    this.hasOldFiles = extending;
  }

  /** Returns whether the tag is known. */
  set({ tag, language, value: raw, line }: TagValue, defaultLanguage: string | undefined): boolean {
    const { load, p } = this;
    const { area, store } = load;
    const { strings } = store;
    const value = load.native && !raw.includes("\n") ? raw.trim() : raw;
    const translated = TRANSLATED.get(tag);
    if (translated !== undefined) {
      const suffix = language ?? defaultLanguage;
      const key = strings.intern(suffix ? `${translated}:${suffix}` : translated);
      if (tag === "cat") area.setId(p, key, strings.intern(value));
      else area.setStr(p, key, value);
    } else if (tag === "dir") this.addUsage(value, line);
    else if (tag === "fls") this.addFile(value);
    else if (tag === "cks") setChecksum(load, p, CHECKSUM, value, line);
    else if (tag === "loc") this.setLocation(value, line);
    else if (tag === "src") this.setSource(value, line);
    else if (tag === "kwd") area.addId(p, KEYWORDS, strings.intern(value));
    else if (tag === "vis") {
      if (/^(true|0*[1-9]\d*)$/i.test(value.trim())) area.setVoid(p, VISIBLE);
    } else return this.setFromTables(tag, value, line);
    return true;
  }

  addFile(path: string): void {
    if (this.hasOldFiles) this.load.area.unset(this.p, KEY_FILELIST);
    this.hasOldFiles = false;
    this.load.area.addFile(this.p, KEY_FILELIST, absolutePath(path));
  }

  finish(): void {
    if (this.usage.length > 0) addCumulativeDiskUsage(this.load.area, this.p, this.usage);
  }

  private setFromTables(tag: string, value: string, line: number): boolean {
    const { load, p } = this;
    const { area } = load;
    const { strings } = load.store;
    const text = TEXTS.get(tag);
    const shared = SHARED_TEXTS.get(tag);
    const list = PATTERN_LISTS.get(tag);
    const numbers = NUMBERS.get(tag);
    if (text) area.setStr(p, text, value);
    if (shared) area.setId(p, shared, strings.intern(value));
    if (list) area.addId(p, list, strings.intern(patternName(load, value)));
    numbers?.forEach((key, index) => {
      const number = key === 0 ? undefined : parseCount(load, wordsOf(value)[index], line);
      if (number !== undefined && (number > 0 || tag !== "tim")) area.setNum(p, key, number);
    });
    return (text ?? shared ?? list ?? numbers) !== undefined;
  }

  private addUsage(value: string, line: number): void {
    const words = wordsOf(value);
    const counts = words.splice(-4);
    if (words.length === 0 || !counts.every((count) => COUNT.test(count))) {
      this.load.warn(`ignored the disk usage ${quote(value)}`, { line });
      return;
    }
    const [ownKib, kibBelow, ownFiles, filesBelow] = counts.map(Number);
    this.usage.push({ directory: words.join(" "), kib: ownKib + kibBelow, files: ownFiles + filesBelow });
  }

  private setLocation(value: string, line: number): void {
    const { load, p } = this;
    const { store } = load;
    const [medium, file, directory = store.strings.text(store.solvables.arch[p])] = wordsOf(value);
    if (file === undefined)
      throw load.error("MALFORMED", `expected a medium and a file, not ${quote(value)}`, { line });
    setLocation(store, load.area, p, `${directory}/${file}`, parseCount(load, medium, line));
  }

  private setSource(value: string, line: number): void {
    const { load, p } = this;
    const { strings, solvables } = load.store;
    const source = toIdentity(value);
    if (source === undefined) {
      load.warn(`ignored the source package ${quote(value)}`, { line });
      return;
    }
    const setUnlessOwn = (key: number, id: number, own: number): void =>
      id === own ? load.area.setVoid(p, key) : load.area.setId(p, key, id);
    setUnlessOwn(SOURCE_NAME, strings.intern(source.name), solvables.name[p]);
    setUnlessOwn(SOURCE_EVR, strings.intern(source.evr), solvables.evr[p]);
    load.area.setId(p, SOURCE_ARCH, strings.intern(source.arch));
  }
}
