import { type Repo, SolvkitError } from "@solvkit/core";
import { KEY_FILELIST, PROVIDES, type RepoWriter, writerFor } from "@solvkit/core/internal";
import { applySuseRewrites, decodeText } from "@solvkit/readers/internal";
import { quote } from "../errors.js";
import { parseDep } from "../spelling/dep.js";
import { splitWords } from "../spelling/words.js";
import { DEP_ARRAY_TAGS, LIST_TAGS, VALUE_TAGS } from "./tags.js";

/** How input is named in messages, and who hears of the lines that were skipped. */
export interface InputOptions {
  /** The name of the input in messages. */
  readonly file?: string;
  /** Gets one line of text that names the file, the line and the cause. */
  readonly onWarning?: (message: string) => void;
}

/** `file:line: reason`. */
export function describeLine({ file }: InputOptions, line: number, reason: string): string {
  return `${file === undefined ? "line " : `${file}:`}${line}: ${reason}`;
}

class TesttagsParser {
  private readonly writer: RepoWriter;
  private readonly warn: (reason: string) => void;
  private p = 0;
  private version = 0;
  private addsSelfProvides = true;
  private openList: string | undefined;

  constructor(writer: RepoWriter, warn: (reason: string) => void) {
    this.writer = writer;
    this.warn = warn;
  }

  line(text: string): void {
    if (this.openList === undefined) {
      if (/^\+...:/.test(text)) this.openList = text.slice(1, 4);
      else if (/^=...: /.test(text)) this.tag(text.slice(1, 4), text.slice("=Tag: ".length));
    } else if (text.startsWith(`-${this.openList}:`)) this.openList = undefined;
    else this.tag(this.openList, text);
  }

  end(): void {
    if (this.openList !== undefined) this.warn(`the list ${quote(`+${this.openList}:`)} is not closed`);
    this.endPackage();
  }

  private tag(tag: string, value: string): void {
    if (tag === "Ver") {
      this.version = Number.parseInt(value, 10) || 0;
      this.addsSelfProvides = this.version < 3 || value.includes("addselfprovides");
    } else if (tag === "Pkg") this.beginPackage(value);
    else if (this.p !== 0) this.attribute(tag, value);
  }

  private beginPackage(value: string): void {
    const words = splitWords(value);
    this.endPackage();
    if (words.length !== 4) {
      this.warn(`the package ${quote(value)} is skipped: it needs a name, a version, a release and an architecture`);
      return;
    }
    const [name, version, release, arch] = words;
    const { solvables, strings } = this.writer.store;
    this.p = this.writer.beginSolvable();
    solvables.name[this.p] = strings.intern(name);
    solvables.evr[this.p] = strings.intern(release === "-" ? version : `${version}-${release}`);
    solvables.arch[this.p] = arch === "-" ? 0 : strings.intern(arch);
  }

  private endPackage(): void {
    const { p, writer } = this;
    if (p === 0) return;
    if (this.version === 2) {
      this.moveTrailingPaths();
      applySuseRewrites(writer);
    }
    const { arch } = writer.store.solvables;
    const given = arch[p];
    writer.endSolvable(p, { selfProvide: this.addsSelfProvides });
    // The writer takes a missing architecture for noarch.
    arch[p] = given;
    this.p = 0;
  }

  /** Version 2 has no file list: the paths follow the provides. */
  private moveTrailingPaths(): void {
    const { store, area, pending } = this.writer;
    const provides = pending[PROVIDES].view();
    const start = provides.findLastIndex((dep) => dep <= 0 || !store.strings.startsWith(dep, "/")) + 1;
    for (const path of provides.subarray(start)) area.addFile(this.p, KEY_FILELIST, store.strings.text(path));
    pending[PROVIDES].length = start;
  }

  private attribute(tag: string, value: string): void {
    const { p, writer } = this;
    const { area, store } = writer;
    const { strings } = store;
    const list = LIST_TAGS.get(tag);
    const array = DEP_ARRAY_TAGS.get(tag);
    const plain = VALUE_TAGS.get(tag);
    if (list !== undefined || array !== undefined) {
      const isPath = value.startsWith("/") && tag !== "Cns" && tag !== "Owr";
      const dep = isPath ? strings.intern(value) : parseDep(store, value);
      if (dep === 0) this.warn(`${quote(value)} is not a dependency`);
      else if (list !== undefined) writer.addDep(list, dep);
      else if (array !== undefined) area.addId(p, strings.intern(array), dep);
    } else if (plain?.type === "ids") area.addId(p, strings.intern(plain.key), strings.intern(value));
    else if (plain?.type === "text") area.setStr(p, strings.intern(plain.key), value);
    else if (plain?.type === "time") {
      const time = Number.parseInt(value, 10);
      if (time > 0 && Number.isSafeInteger(time)) area.setNum(p, strings.intern(plain.key), time);
    } else if (tag === "Sum") area.setStr(p, strings.intern("solvable:summary"), value);
    else if (tag === "Vnd") store.solvables.vendor[p] = strings.intern(value);
    else if (tag === "Fls" && value.includes("/")) area.addFile(p, KEY_FILELIST, value);
  }
}

/** Reads the lines of a testtags repository, all or nothing. `firstLine` is their place in the file. */
export function readTesttagsLines(repo: Repo, lines: readonly string[], options: InputOptions, firstLine = 1): void {
  const writer = writerFor(repo);
  let at = 0;
  const describe = (reason: string): string =>
    describeLine(options, firstLine + Math.min(at, lines.length - 1), reason);
  const parser = new TesttagsParser(writer, (reason) => options.onWarning?.(describe(reason)));
  try {
    for (; at < lines.length; at++) parser.line(lines[at]);
    parser.end();
  } catch (error) {
    writer.abort();
    throw error instanceof SolvkitError ? new SolvkitError(error.code, describe(error.message)) : error;
  }
  writer.commit();
}

function decode(input: Uint8Array | string, { file }: InputOptions): string {
  try {
    return decodeText(input);
  } catch (error) {
    if (file === undefined || !(error instanceof SolvkitError)) throw error;
    throw new SolvkitError(error.code, `${file}: ${error.message}`);
  }
}

/** The lines of a text file, in any usual encoding. As for libsolv, a last line counts only if it is ended. */
export function linesOf(input: Uint8Array | string, options: InputOptions): string[] {
  const lines = decode(input, options).split("\n");
  if (lines.pop()?.trim()) {
    options.onWarning?.(describeLine(options, lines.length + 1, "the last line is ignored because no newline ends it"));
  }
  return lines;
}

/** Adds the packages of a testtags file to a repository, all or nothing. */
export function readTesttags(repo: Repo, input: Uint8Array | string, options: InputOptions = {}): void {
  readTesttagsLines(repo, linesOf(input, options), options);
}
