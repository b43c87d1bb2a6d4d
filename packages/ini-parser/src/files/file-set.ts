import { rm } from "node:fs/promises";
import { resolve } from "node:path";
import { iniDialect } from "../dialects/ini.js";
import { IniError, quoted } from "../errors.js";
import { type IniObject, matching } from "../section.js";
import type { IniDescriptor, IniPattern } from "../syntax/dialect.js";
import { compileCapturing, fillTemplate } from "../syntax/patterns.js";
import { onFile } from "./disk.js";
import { INIParser, type IniFileOptions } from "./parser.js";

/** How to open several files. */
export interface IniFileSetOptions extends Omit<IniFileOptions, "ifMissing"> {
  /** Each pattern captures a section name from an absolute path, and its template makes the path from the name. */
  readonly rewrites?: readonly IniDescriptor[];
}

/** Several files as the sections of one root, named by absolute path or by a rewrite. `nameCase` does not apply. */
export class IniFileSet {
  readonly #options: IniFileSetOptions;
  readonly #rewrites: readonly RegExp[];
  readonly #files = new Map<string, INIParser>();
  readonly #deletedPaths = new Set<string>();

  private constructor(options: IniFileSetOptions) {
    this.#options = { ...options, dialect: { ...(options.dialect ?? iniDialect), nameCase: "exact" } };
    this.#rewrites = (options.rewrites ?? []).map(({ pattern }) => compileCapturing(pattern, 1));
  }

  /** Reads every file that the globs match, in the order of their paths. */
  static async open(globs: readonly string[], options: IniFileSetOptions = {}): Promise<IniFileSet> {
    const set = new IniFileSet(options);
    const { glob } = await loadGlobbing();
    for (const path of (await glob([...globs], { absolute: true, expandDirectories: false })).sort()) {
      const name = set.#nameOf(path);
      const other = set.#files.get(name);
      if (other)
        throw new IniError("INI_CONFLICT", `gets the name ${quoted(name)}, as ${other.path} does`, { file: path });
      set.#files.set(name, await INIParser.open(path, set.#options));
    }
    return set;
  }

  /** The files' names; with a pattern, only those that match. */
  getSectionNames(pattern?: IniPattern): string[] {
    return matching([...this.#files.keys()], pattern);
  }

  /** The file of a name. */
  getSection(name: string): INIParser | undefined {
    return this.#files.get(name);
  }

  /** The file of a name. A new one is created by `write` once it has content. */
  addSection(name: string): INIParser {
    const file = this.#files.get(name) ?? new INIParser(this.#pathOf(name), undefined, this.#options);
    this.#files.set(name, file);
    return file;
  }

  /** Marks a file for deletion by `write`, and tells whether there was one. */
  deleteSection(name: string): boolean {
    const file = this.#files.get(name);
    if (file) this.#deletedPaths.add(file.path);
    return this.#files.delete(name);
  }

  /** Every file as plain data. */
  toObject(): Record<string, IniObject> {
    return Object.fromEntries([...this.#files].map(([name, file]) => [name, file.toObject()]));
  }

  /** Saves the edited files, each atomically, and deletes the deleted ones. */
  async write(): Promise<void> {
    if (this.#options.readOnly) return;
    const files = [...this.#files.values()];
    const remove = async (path: string): Promise<void> => {
      await onFile(path, "deleted", () => rm(path, { force: true }));
      this.#deletedPaths.delete(path);
    };
    // A file that cannot be merged is found before any is touched.
    for (const file of files) if (!this.#deletedPaths.has(file.path)) await file.reload();
    for (const file of files) {
      // Deleted and added again: the old content must not be merged in.
      if (this.#deletedPaths.has(file.path)) await remove(file.path);
      await file.write();
    }
    for (const path of this.#deletedPaths) await remove(path);
  }

  #nameOf(path: string): string {
    return this.#rewrites.map((pattern) => pattern.exec(path)?.[1]).find((name) => name !== undefined) ?? path;
  }

  // A path that resolves to itself has no "..", so a name cannot lead out of the template's folder.
  #pathOf(name: string): string {
    const paths = this.#options.rewrites?.map(({ template }) => fillTemplate(template, name)) ?? [];
    const path = (paths.length > 0 ? paths : [name]).find((it) => resolve(it) === it && this.#nameOf(it) === name);
    if (path !== undefined) return path;
    throw new IniError("INI_BAD_EDIT", `${quoted(name)} does not stand for a plain absolute path`);
  }
}

/** The library's ES module needs `import.meta`, which is empty in a CommonJS bundle. */
async function loadGlobbing(): Promise<typeof import("tinyglobby")> {
  return import.meta.url ? import("tinyglobby") : require("tinyglobby");
}
