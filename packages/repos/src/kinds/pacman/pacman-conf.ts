import { basename, dirname, join, resolve } from "node:path";
import { globMatcher, hasGlob } from "@solvkit/core/internal";
import { IniDocument, type IniSection, pacmanDialect } from "@solvkit/ini-parser";
import type { Definition, SignatureSettings } from "../../definition.js";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import { normalUrl } from "../../urls.js";

interface Setting {
  readonly key: string;
  readonly value: string;
  readonly place: string;
}

/** The settings of each section of a `pacman.conf`, with included files in their place. */
export class PacmanConf {
  readonly sections: Map<string, Setting[]> = new Map();
  private current: Setting[] | undefined;
  private readonly context: Context;

  constructor(file: string, context: Context) {
    this.context = context;
    this.read(file, []);
  }

  /** The words of all of a key's values. */
  words(section: string, key: string): string[] {
    const settings = this.sections.get(section)?.filter((setting) => setting.key === key) ?? [];
    return settings.flatMap(({ value }) => value.split(/\s+/)).filter(Boolean);
  }

  private read(file: string, parents: readonly string[]): void {
    if (parents.includes(file)) throw new RepoError("INVALID_CONFIG", file, "the file includes itself");
    const document = new IniDocument(this.context.disk.read(file), { dialect: pacmanDialect, file });
    const addSettings = (section: IniSection): void => {
      for (const { key, value, line } of section.getEntries()) {
        const place = `${file}:${line}`;
        if (key === "Include") for (const path of this.expand(value, file)) this.read(path, [...parents, file]);
        else if (this.current) this.current.push({ key, value, place });
        else throw new RepoError("INVALID_CONFIG", place, `"${key}" stands before any section`);
      }
    };
    addSettings(document);
    for (const section of document.getSections()) {
      this.current = this.sections.get(section.name) ?? [];
      this.sections.set(section.name, this.current);
      addSettings(section);
    }
  }

  private expand(pattern: string, from: string): string[] {
    const { context } = this;
    const locate = (path: string): string =>
      path.startsWith("/") ? context.configuredPath(context.root, path) : resolve(dirname(from), path);
    if (!hasGlob(basename(pattern))) return [locate(pattern)];
    const names = context.disk.names(locate(dirname(pattern))).filter(globMatcher(basename(pattern)));
    return names.map((name) => locate(join(dirname(pattern), name)));
  }
}

function signaturesOf(words: readonly string[], place: string): SignatureSettings {
  const levels = { Package: "Required", Database: "Optional" };
  for (const word of words) {
    const [, only, level] = /^(Package|Database)?(Never|Optional|Required|TrustedOnly|TrustAll)$/.exec(word) ?? [];
    if (level === undefined) throw new RepoError("INVALID_CONFIG", place, `"${word}" is not a SigLevel`);
    if (level.startsWith("Trust")) continue;
    if (only !== "Database") levels.Package = level;
    if (only !== "Package") levels.Database = level;
  }
  if (levels.Database === "Required") return { index: "required" };
  return { index: "optional", isWaived: levels.Package !== "Required" };
}

/** The repositories of a `pacman.conf`, in its order. */
export function readPacmanConf(file: string, context: Context): Definition[] {
  const conf = new PacmanConf(file, context);
  const [arch] = context.archs("arch");
  const repositories = [...conf.sections].filter(([name]) => name !== "options");
  return repositories.flatMap(([name, settings]): Definition[] => {
    const mirrors = settings
      .filter(({ key }) => key === "Server")
      .map(({ value, place }) => normalUrl(value.replaceAll("$repo", name).replaceAll("$arch", arch), place));
    const usage = conf.words(name, "Usage");
    if (usage.length > 0 && !usage.some((word) => /^(All|Install|Upgrade)$/.test(word))) return [];
    if (mirrors.length === 0) throw new RepoError("INVALID_CONFIG", file, `[${name}] has no Server`);
    const signatures = signaturesOf([...conf.words("options", "SigLevel"), ...conf.words(name, "SigLevel")], file);
    return [{ name, kinds: ["pacman"], mirrors, indexName: `${name}.db`, signatures, root: context.root }];
  });
}
