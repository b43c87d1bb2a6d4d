import { IniDocument, type IniSection, repoDialect } from "@solvkit/ini-parser";
import { RepoError } from "@solvkit/repos";
import { booleanOf, listItems } from "@solvkit/repos/internal";
import type { Overrides } from "../common/overrides.js";
import type { RootFiles } from "../common/root-files.js";

/** One value of a setting, and where it was given. */
export interface Entry {
  readonly value: string;
  readonly place: string;
}

/** The sections of an INI file; none if it is not there. */
export function sectionsOf(root: RootFiles, path: string): IniSection[] {
  return new IniDocument(root.text(path) ?? "", { dialect: repoDialect, file: root.label(path) }).getSections();
}

/** dnf 5's drop-in files in the order of their names. One in a later folder masks its namesake. */
export function dropIns(root: RootFiles, folders: readonly string[], pattern: RegExp): string[] {
  const paths = folders.flatMap((folder) => root.files(folder, pattern));
  const byName = new Map(paths.map((path) => [path.slice(path.lastIndexOf("/")), path]));
  return [...byName].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, path]) => path);
}

/** The `[main]` sections of some files, and over them `--setopt`. */
export class Conf {
  private readonly written: (Entry & { readonly key: string })[];
  private readonly overrides: Overrides | undefined;

  constructor(root: RootFiles, paths: readonly string[], overrides?: Overrides) {
    this.overrides = overrides;
    this.written = paths.flatMap((path) =>
      sectionsOf(root, path)
        .filter(({ name }) => name === "main")
        .flatMap((section) => [...new Map(section.getEntries().map((entry) => [entry.key, entry])).values()])
        .map(({ key, value, line }) => ({ key, value, place: `${root.label(path)}:${line}` })),
    );
  }

  /** Every value of these keys, the weakest first. */
  entries(...keys: string[]): Entry[] {
    const given = this.overrides?.take((key) => keys.includes(key)) ?? [];
    return [
      ...this.written.filter(({ key }) => keys.includes(key)),
      ...given.map(({ value }) => ({ value, place: "--setopt" })),
    ];
  }

  last(key: string): Entry | undefined {
    return this.entries(key).at(-1);
  }

  flag(key: string): boolean | undefined {
    const entry = this.last(key);
    return entry && booleanOf(entry.value, key, entry.place);
  }

  /** A value that must match; `expected` says in words how. */
  checked(key: string, pattern: RegExp, expected: string): string | undefined {
    const entry = this.last(key);
    if (entry === undefined || pattern.test(entry.value)) return entry?.value;
    throw new RepoError("INVALID_CONFIG", entry.place, `"${key}" must be ${expected}, not "${entry.value}"`);
  }

  /** A list whose last value counts. */
  list(key: string): string[] | undefined {
    const entry = this.last(key);
    return entry && listItems(entry.value);
  }

  /** A list whose values add up. One that is empty, or starts with a comma, drops what came before. */
  growingList(keys: readonly string[], initial: readonly string[] = []): readonly string[] {
    return this.entries(...keys).reduce<readonly string[]>(
      (list, { value }) => [...(/^(,|$)/.test(value) ? [] : list), ...listItems(value)],
      initial,
    );
  }
}
