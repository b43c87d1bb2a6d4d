import { IniDocument, type IniSection, repoDialect } from "@solvkit/ini-parser";
import { booleanOf } from "../../config-text.js";
import type { AccessSettings, Definition, Entry, LayoutKind, SignatureSettings } from "../../definition.js";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import type { Ranking } from "../../plan/plan.js";
import { below, normalUrl, pathOfUrl } from "../../urls.js";
import { plaindirOf } from "./plaindir.js";
import { expandVariables, repoVariables } from "./variables.js";

const DEFAULT_PRIORITY = 99;
const DEFAULT_COST = 1000;
const SECONDS: Readonly<Record<string, number>> = { "": 1, s: 1, m: 60, h: 3600, d: 86_400 };

/** In a `.repo` file the lower number wins, and in a pool the higher. */
export function rankingOf(priority: number = DEFAULT_PRIORITY, cost: number = DEFAULT_COST): Ranking {
  return { priority: DEFAULT_PRIORITY - priority, subpriority: DEFAULT_COST - cost };
}

/** One section of a `.repo` file, over the defaults of `dnf.conf`. */
class RepoSection {
  readonly name: string;
  private readonly place: string;
  private readonly sections: readonly IniSection[];
  private readonly variables: ReadonlyMap<string, string>;
  private readonly context: Context;

  constructor(file: string, sections: IniSection[], variables: ReadonlyMap<string, string>, context: Context) {
    this.name = expandVariables(sections[0].name, variables);
    this.place = `${file}:${sections[0].line}`;
    this.sections = sections;
    this.variables = variables;
    this.context = context;
  }

  flag(key: string): boolean | undefined {
    return booleanOf(this.text(key), key, this.place);
  }

  definition(): Definition {
    const folder = this.text("path") ?? "";
    const mirrors = this.urls("baseurl").map((url) => (/^\/*$/.test(folder) ? url : below(url, folder)));
    const [mirrorList] = [...this.urls("metalink"), ...this.urls("mirrorlist")];
    if (mirrors.length === 0 && !mirrorList) throw this.invalid("has no baseurl, metalink or mirrorlist");
    const keys = this.urls("gpgkey");
    return {
      name: this.name,
      kinds: this.kinds(),
      mirrors,
      mirrorList,
      ranking: {
        ...rankingOf(this.number("priority"), this.number("cost")),
        exclude: this.patterns("exclude", "excludepkgs"),
        include: this.patterns("includepkgs"),
        hotfixes: this.flag("module_hotfixes"),
      },
      keys: {
        files: keys.flatMap((url) => this.file(pathOfUrl(url)) ?? []),
        urls: keys.filter((url) => pathOfUrl(url) === undefined),
      },
      signatures: this.signatures(),
      access: this.access(),
      maxAge: this.maxAge(),
      skipIfUnavailable: this.flag("skip_if_unavailable"),
      root: this.context.root,
    };
  }

  private text(key: string): string | undefined {
    const value = this.sections.find((section) => section.has(key))?.getValue(key);
    return value ? expandVariables(value, this.variables) : undefined;
  }

  private number(key: string): number | undefined {
    const value = this.text(key);
    if (value !== undefined && !/^[-+]?\d{1,9}$/.test(value)) throw this.invalid(`needs a whole number as "${key}"`);
    return value === undefined ? undefined : Number(value);
  }

  private urls(key: string): string[] {
    return this.sections[0].getList(key).map((written) => {
      const url = expandVariables(written, this.variables);
      const unset = /\$\{?(releasever\w*|stream|contentdir)\b/.exec(url)?.[1];
      if (unset) throw this.invalid(`uses $${unset}, which is not set; give it as a variable or as DNF_VAR_${unset}`);
      return normalUrl(url, this.place);
    });
  }

  /** The lists of `dnf.conf` and of the repository add up. */
  private patterns(...keys: string[]): string[] {
    const values = this.sections.flatMap((section) => keys.map((key) => section.getValue(key, "")));
    return expandVariables(values.join(" "), this.variables).match(/[^\s,]+/g) ?? [];
  }

  private file(path: string | undefined): string | undefined {
    return path && this.context.configuredPath(this.context.root, path);
  }

  private kinds(): LayoutKind[] {
    const type = this.text("type")?.toLowerCase() ?? "none";
    if (/^(yast2?|susetags)$/.test(type)) return ["susetags"];
    if (/^(rpm-?md|rpm|repomd|yum)$/.test(type)) return ["rpm-md"];
    if (type === "none" || type === "plaindir") return ["rpm-md", "susetags"];
    throw this.invalid(`has the type "${type}"; only rpm-md, yast2 and plaindir are read`);
  }

  private signatures(): SignatureSettings {
    if (this.flag("repo_gpgcheck")) return { index: "required" };
    return { index: "optional", isWaived: (this.flag("pkg_gpgcheck") ?? this.flag("gpgcheck")) === false };
  }

  private access(): AccessSettings {
    const [username, password] = [this.text("username"), this.text("password")];
    const [caFile, certFile, keyFile] = ["sslcacert", "sslclientcert", "sslclientkey"].map((key) =>
      this.file(this.text(key)),
    );
    return { username, password, proxy: this.proxy(), caFile, certFile, keyFile };
  }

  private proxy(): string | false | undefined {
    const proxy = this.text("proxy");
    if (proxy === undefined) return undefined;
    if (proxy === "_none_") return false;
    const url = new URL(normalUrl(proxy.includes("://") ? proxy : `http://${proxy}`, this.place));
    url.username ||= encodeURIComponent(this.text("proxy_username") ?? "");
    url.password ||= encodeURIComponent(this.text("proxy_password") ?? "");
    return url.href;
  }

  private maxAge(): number | undefined {
    const value = this.text("metadata_expire")?.toLowerCase();
    if (value === undefined) return undefined;
    if (value === "never" || value === "-1") return Infinity;
    const [, count, unit] = /^(\d+(?:\.\d+)?)\s*([smhd]?)(:.*)?$/.exec(value) ?? [];
    if (count === undefined) throw this.invalid('needs a time such as 90m or 6h as "metadata_expire"');
    return Number(count) * SECONDS[unit];
  }

  private invalid(reason: string): RepoError {
    return new RepoError("INVALID_CONFIG", this.place, `[${this.name}] ${reason}`);
  }
}

/** The enabled repositories of `.repo` files. A section `[main]`, as in `dnf.conf`, holds defaults for those after it. */
export function readRepoFiles(files: readonly string[], context: Context): Entry[] {
  const variables = repoVariables(context);
  const definitions: Entry[] = [];
  let defaults: IniSection[] = [];
  for (const file of files) {
    const document = new IniDocument(context.disk.read(file), { dialect: repoDialect, file });
    for (const section of document.getSections()) {
      const repo = new RepoSection(file, [section, ...defaults], variables, context);
      if (section.name === "main" && !["baseurl", "metalink", "mirrorlist"].some((key) => section.has(key))) {
        defaults = [section];
      } else if ((context.switchOf(repo.name) ?? repo.flag("enabled")) === false) continue;
      else if (section.getValue("type") === "plaindir") {
        const entries = plaindirOf(repo.definition(), context);
        if (!entries)
          context.warn(`${file}:${section.line}: [${repo.name}] is left out; it is no plain folder on this machine`);
        definitions.push(...(entries ?? []));
      } else definitions.push(repo.definition());
    }
  }
  return definitions;
}
