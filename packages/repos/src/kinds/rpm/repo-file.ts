import { SolvkitError } from "@solvkit/core";
import { globMatcher } from "@solvkit/core/internal";
import { IniDocument, type IniSection, repoDialect } from "@solvkit/ini-parser";
import { booleanOf, listItems } from "../../config-text.js";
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

/** Quotation marks around a whole value are not part of it. */
function unquoted(value: string): string {
  return value.replace(/^(["'])(.*)\1$/s, "$2");
}

function isForZypper(file: string, { options }: Context): boolean {
  return file.includes("/zypp/") || Boolean(options.tuning?.zypp);
}

/** One section of a `.repo` file, under the caller's settings and over the defaults of `dnf.conf`. */
class RepoSection {
  readonly name: string;
  readonly place: string;
  private readonly section: IniSection;
  private readonly defaults: IniSection | undefined;
  private readonly variables: ReadonlyMap<string, string>;
  private readonly context: Context;

  constructor(
    file: string,
    section: IniSection,
    defaults: IniSection | undefined,
    variables: ReadonlyMap<string, string>,
    context: Context,
  ) {
    this.name = expandVariables(section.name, variables);
    this.place = `${file}:${section.line}`;
    this.section = section;
    this.defaults = defaults;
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
      expand: (text) => expandVariables(text, this.variables),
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

  text(key: string): string | undefined {
    const given = this.context.options.tuning?.repoSettings?.findLast((one) => one.key === key && !one.repos);
    const value = this.ownValues(key).at(-1) ?? given?.value ?? unquoted(this.defaults?.getValue(key) ?? "");
    return value ? expandVariables(value, this.variables) : undefined;
  }

  /** The file's value, and then those that override it. */
  private ownValues(key: string): string[] {
    const given = this.context.options.tuning?.repoSettings?.filter(
      (one) => one.key === key && one.repos && globMatcher(one.repos)(this.name),
    );
    return [this.section.getValue(key) ?? [], given?.map(({ value }) => value) ?? []].flat().map(unquoted);
  }

  private number(key: string): number | undefined {
    const value = this.text(key);
    if (value !== undefined && !/^[-+]?\d{1,9}$/.test(value)) throw this.invalid(`needs a whole number as "${key}"`);
    return value === undefined ? undefined : Number(value);
  }

  private urls(key: string): string[] {
    const given = this.ownValues(key).at(-1);
    const list = given === this.section.getValue(key) ? this.section.getList(key) : listItems(given);
    return list.map((written) => {
      const url = expandVariables(written, this.variables);
      const unset = /\$\{?(releasever\w*|stream|contentdir)\b/.exec(url)?.[1];
      if (unset) throw this.invalid(`uses $${unset}, which is not set; give it as a variable or as DNF_VAR_${unset}`);
      return normalUrl(url, this.place);
    });
  }

  /** The lists of `dnf.conf`, of the repository and of the caller add up, but an empty value starts afresh. */
  private patterns(...keys: string[]): string[] {
    const { exclusions, unfilteredRepos } = this.context.options.tuning ?? {};
    const isUnfiltered = unfilteredRepos?.some((glob) => globMatcher(glob)(this.name));
    const own = isUnfiltered ? [] : keys.flatMap((key) => this.ownValues(key));
    const inherited = exclusions ? [] : keys.map((key) => unquoted(this.defaults?.getValue(key) ?? ""));
    return listItems(expandVariables([...inherited, ...own.slice(own.lastIndexOf("") + 1)].join(" "), this.variables));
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

  /** For dnf `gpgcheck` is about the packages. For zypper it is met by a signed index too. */
  private signatures(): SignatureSettings {
    const [ofIndex, ofPackages, general] = ["repo_gpgcheck", "pkg_gpgcheck", "gpgcheck"].map((key) => this.flag(key));
    const isZyppers = isForZypper(this.place, this.context);
    const packages = (ofPackages ?? (general && !isZyppers)) ? "required" : undefined;
    if (ofIndex) return { index: "required", packages };
    const index = isZyppers && (ofIndex ?? general) !== false ? "optional" : "unasked";
    return { index, packages, isWaived: (ofPackages ?? general) === false };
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

/** The name of the repository that has another's source packages. */
function sourceRepoOf(name: string): string {
  return name.replace(/(-rpms)?$/, "-source$1");
}

/** Those that are on. Where source packages are wanted, that turns on the repositories which have theirs. */
function enabledAmong(repos: readonly RepoSection[], context: Context): RepoSection[] {
  const on = repos.filter((repo) => (context.switchOf(repo.name) ?? repo.flag("enabled")) !== false);
  const sources = new Set(context.wants("sources") ? on.map(({ name }) => sourceRepoOf(name)) : []);
  const chosen = new Set(on);
  return repos.filter((repo) => chosen.has(repo) || (sources.has(repo.name) && context.switchOf(repo.name) !== false));
}

/** dnf passes over a file of a root that it cannot parse. Its own settings, and a file that the caller names, must be right. */
function parseFile(file: string, context: Context, isListed: boolean): IniDocument {
  try {
    return new IniDocument(context.disk.read(file), { dialect: repoDialect, file });
  } catch (error) {
    if (!isListed || !(error instanceof SolvkitError) || file.endsWith("dnf.conf")) throw error;
    context.warn(`${error.message}; the file is skipped`);
    return new IniDocument("", { dialect: repoDialect, file });
  }
}

/** The enabled repositories of `.repo` files. A section `[main]`, as in `dnf.conf`, holds defaults for those after it. */
export async function readRepoFiles(files: readonly string[], context: Context, isListed = false): Promise<Entry[]> {
  const documents = files.map((file) => parseFile(file, context, isListed));
  const { tuning, variables: given } = context.options;
  const texts = [...documents, JSON.stringify(tuning?.repoSettings ?? [])].map(String);
  const needsRelease = given?.releasever === undefined && texts.some((text) => text.includes("releasever"));
  const release = needsRelease
    ? await (await import("./release-package.js")).releasePackageVersion(context)
    : undefined;
  const variables = repoVariables(context, release);
  const repos: RepoSection[] = [];
  let defaults: IniSection | undefined;
  for (const [at, document] of documents.entries()) {
    for (const section of document.getSections()) {
      if (section.name === "main" && !["baseurl", "metalink", "mirrorlist"].some((key) => section.has(key))) {
        defaults = section;
      } else repos.push(new RepoSection(files[at], section, defaults, variables, context));
    }
  }
  return enabledAmong(repos, context).flatMap((repo): Entry | Entry[] => {
    if (repo.text("type") !== "plaindir") return repo.definition();
    const entries = plaindirOf(repo.definition(), context);
    if (!entries) context.warn(`${repo.place}: [${repo.name}] is left out; it is no plain folder on this machine`);
    return entries ?? [];
  });
}
