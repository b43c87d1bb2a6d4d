import { dirname, isAbsolute, join, resolve } from "node:path";
import { globMatcher, hasGlob } from "@solvkit/core/internal";
import { textOf } from "../../config-text.js";
import { Disk } from "../../disk.js";
import { RepoError } from "../../errors.js";

/** One line of a `pacman.conf`. A bare key such as `Color` has the empty value. */
export interface Setting {
  readonly key: string;
  readonly value: string;
  /** `FILE:LINE` */
  readonly place: string;
}

/** Files that include each other twice over would otherwise be read without end. */
const MAX_INCLUDES = 10_000;

/** The settings of each section of a `pacman.conf`, with included files in their place. */
export class PacmanConf {
  readonly file: string;
  readonly sections: Map<string, Setting[]> = new Map();
  private current: Setting[] | undefined;
  private includes = 0;
  private readonly root: string | undefined;
  private readonly disk: Disk;

  constructor(file: string, root: string | undefined, disk: Disk) {
    this.file = file;
    this.root = root;
    this.disk = disk;
    this.read(file, []);
  }

  /** That of a system, if it has one. */
  static ofRoot(root: string, disk: Disk = new Disk(false)): PacmanConf | undefined {
    const file = disk.inRoot(root, "etc/pacman.conf");
    return disk.isFile(file) ? new PacmanConf(file, root, disk) : undefined;
  }

  settings(section: string, key: string): Setting[] {
    return this.sections.get(section)?.filter((setting) => setting.key === key) ?? [];
  }

  /** The words of all of a key's values. */
  words(section: string, key: string): string[] {
    return this.settings(section, key).flatMap(({ value }) => value.match(/\S+/g) ?? []);
  }

  private read(file: string, parents: readonly string[]): void {
    if (parents.includes(file)) throw new RepoError("INVALID_CONFIG", file, "the file includes itself");
    for (const [at, text] of textOf(this.disk.read(file), file).split("\n").entries()) {
      const line = text.trim();
      if (line === "" || line.startsWith("#")) continue;
      const place = `${file}:${at + 1}`;
      if (line.startsWith("[")) {
        this.open(line, place);
        continue;
      }
      const [key, ...rest] = line.split("=");
      const setting = { key: key.trim(), value: rest.join("=").trim(), place };
      if (setting.key === "Include") this.include(setting, file, parents);
      else if (this.current) this.current.push(setting);
      else throw new RepoError("INVALID_CONFIG", place, `"${setting.key}" stands before any section`);
    }
  }

  private open(line: string, place: string): void {
    const name = /^\[(.+)\]$/.exec(line)?.[1];
    if (name === undefined) throw new RepoError("INVALID_CONFIG", place, "a section needs a line of the form [NAME]");
    this.current = this.sections.get(name) ?? [];
    this.sections.set(name, this.current);
  }

  private include({ value, place }: Setting, from: string, parents: readonly string[]): void {
    if (value === "") throw new RepoError("INVALID_CONFIG", place, '"Include" needs a path');
    for (const path of this.expand(value, from)) {
      if (++this.includes > MAX_INCLUDES) throw new RepoError("INVALID_CONFIG", place, "too many files are included");
      if (!this.disk.stat(path)) throw new RepoError("INVALID_CONFIG", place, `there is no file ${value} to include`);
      if (this.disk.isFile(path)) this.read(path, [...parents, from]);
    }
  }

  /** The files that a path with wildcards stands for. As in a shell, a wildcard does not match a leading dot. */
  private expand(pattern: string, from: string): string[] {
    const { disk } = this;
    const locate = (path: string): string =>
      isAbsolute(path) ? disk.configuredPath(this.root, path) : resolve(dirname(from), path);
    if (!hasGlob(pattern)) return [locate(pattern)];
    let paths = [isAbsolute(pattern) ? "/" : "."];
    for (const part of pattern.split("/")) {
      const matches = globMatcher(part);
      const fits = (name: string): boolean => matches(name) && (part.startsWith(".") || !name.startsWith("."));
      paths = paths.flatMap((folder) =>
        (hasGlob(part) ? disk.names(locate(folder)).filter(fits) : [part]).map((name) => join(folder, name)),
      );
    }
    return paths.map(locate).filter((path) => disk.isFile(path));
  }
}

/** The settings of `[options]` that single packages out, each a list of globs. */
export const PACKAGE_LISTS = ["IgnorePkg", "IgnoreGroup", "HoldPkg"] as const;
