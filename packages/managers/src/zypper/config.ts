import { posix } from "node:path";
import { IniDocument, repoDialect } from "@solvkit/ini-parser";
import { booleanOf } from "@solvkit/repos/internal";
import type { Overrides } from "../common/overrides.js";
import type { RootFiles } from "../common/root-files.js";

/** A value, and where it is written. */
export interface Setting {
  readonly value: string;
  readonly place: string;
}

/** The administrator's folder comes first. Newer systems keep the distribution's defaults in the second. */
const FOLDERS = ["etc/zypp", "usr/etc/zypp"];

/** The entries of one section of a file; none if the file is not there. */
export function readSection(root: RootFiles, path: string, section: string): [key: string, Setting][] {
  const file = root.label(path);
  const document = new IniDocument(root.text(path) ?? "", { dialect: repoDialect, file });
  return document
    .getSections()
    .flatMap((one) => (one.name === section ? one.getEntries() : []))
    .map(({ key, value, line }) => [key, { value, place: `${file}:${line}` }]);
}

/** The main file and then its drop-ins by name. Of two files of one name, only the administrator's counts. */
function filesOf(root: RootFiles, name: string): string[] {
  const dropIns = FOLDERS.flatMap((folder) => root.names(`${folder}/${name}.d`)).filter((one) => one.endsWith(".conf"));
  return [name, ...[...new Set(dropIns)].sort().map((one) => posix.join(`${name}.d`, one))].flatMap(
    (path) => FOLDERS.map((folder) => posix.join(folder, path)).find((one) => root.locate(one)) ?? [],
  );
}

/** One section of `zypp.conf` or `zypper.conf`, under the caller's overrides. */
export class Config {
  private readonly settings: ReadonlyMap<string, Setting>;
  private readonly overrides: Overrides;

  constructor(root: RootFiles, name: string, section: string, overrides: Overrides) {
    this.settings = new Map(filesOf(root, name).flatMap((path) => readSection(root, path, section)));
    this.overrides = overrides;
  }

  get(key: string): Setting | undefined {
    const given = this.overrides.take((one) => one === key).at(-1);
    return given ? { value: given.value, place: "--setopt" } : this.settings.get(key);
  }

  /** Undefined if the value is empty, too. */
  text(key: string): string | undefined {
    return this.get(key)?.value || undefined;
  }

  flag(key: string): boolean | undefined {
    const setting = this.get(key);
    if (setting === undefined) return undefined;
    if (/^(always|\+|-?[1-9]\d*)$/i.test(setting.value)) return true;
    return /^(never|-)$/i.test(setting.value) ? false : booleanOf(setting.value, key, setting.place);
  }

  /** Says that the key's value is not honoured. */
  warn(key: string, reason: string): void {
    this.overrides.warn(`${this.get(key)?.place}: "${key}" ${reason}`);
  }
}
