import { posix } from "node:path";
import { significantLines } from "../../config-text.js";
import { defaultName } from "../../default-name.js";
import type { Definition } from "../../definition.js";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import { below, decoded, fileNameOf, normalUrl } from "../../urls.js";
import { APK_INDEXES } from "./layout.js";

/** A tagged repository supplies only what the others lack. */
const TAGGED_PRIORITY = -100;
const MAX_LINE_LENGTH = 65536;

/** A definition with its address as it was written, which apk names its cached index after. */
export interface ApkDefinition extends Definition {
  readonly address: string;
}

/** Reads the lines of `repositories` files in order, since `set` lines bind those that follow. */
class Lines {
  private readonly context: Context;
  private readonly variables = new Map<string, string>();

  constructor(context: Context) {
    this.context = context;
  }

  read(text: string, place: string): ApkDefinition[] {
    const [, keyword, rest] = /^(?:(set|v2|v3|ndx)(?:\s+|$))?(.*)$/s.exec(text) ?? [];
    if (keyword === "set") {
      this.set(rest, place);
      return [];
    }
    const [, tag, words] = /^(?:@([^\s:]+)[\s:]+)?([^\s@].*)$/.exec(rest) ?? [];
    const hasComponents = keyword === "v2" || keyword === "v3";
    // Without components, a path may hold blanks.
    const [first, ...components] = (words?.startsWith("/") && !hasComponents ? [words] : words?.split(/\s+/)) ?? [];
    if (first === undefined || (components.length > 0 && !hasComponents)) {
      const forms = keyword
        ? `"${keyword} [@tag] URL${hasComponents ? " [COMPONENT...]" : ""}"`
        : '"URL" or "@tag URL"';
      throw new RepoError("INVALID_CONFIG", place, `expected ${forms}`);
    }
    const address = this.expand(first, place);
    const url = normalUrl(address, place);
    if (hasComponents) {
      const indexName = `${this.context.archs("apk")[0]}/${APK_INDEXES[keyword]}`;
      if (components.length === 0) return [this.define(url, address, tag, indexName)];
      const paths = components.map((component) => this.expand(component, place));
      return paths.map((path) => this.define(below(url, path), `${address}/${path}`, tag, indexName));
    }
    const file = fileNameOf(url);
    if (keyword !== "ndx" && !/\.(adb|tar\.gz)$/.test(file)) return [this.define(url, address, tag, undefined)];
    const folder = new URL(url);
    folder.pathname = posix.dirname(folder.pathname);
    return [this.define(folder.href, address, tag, file)];
  }

  private define(url: string, address: string, tag: string | undefined, indexName: string | undefined): ApkDefinition {
    const { hostname, pathname } = new URL(url);
    const name = defaultName(decoded(pathname), hostname || "repo");
    const ranking = tag === undefined ? undefined : { priority: TAGGED_PRIORITY };
    return { name, kinds: ["apk"], mirrors: [url], indexName, tag, ranking, address, root: this.context.root };
  }

  private set(text: string, place: string): void {
    const [, isDefault, key, value] = /^(-default\s+)?([A-Za-z]\w*)=(.*)$/.exec(text) ?? [];
    if (key === undefined) throw new RepoError("INVALID_CONFIG", place, 'expected "set [-default] KEY=VALUE"');
    if (key === "APK_ARCH") throw new RepoError("INVALID_CONFIG", place, "APK_ARCH is built in and cannot be set");
    if (!(isDefault && this.variables.has(key))) this.variables.set(key, this.expand(value, place));
  }

  private expand(text: string, place: string): string {
    let length = text.length;
    return text.replace(/\$\{(\w*)\}/g, (_, key: string) => {
      const value = key === "APK_ARCH" ? this.context.archs("apk")[0] : this.variables.get(key);
      if (value === undefined) throw new RepoError("INVALID_CONFIG", place, `the variable "${key}" is not set`);
      length += value.length;
      if (length > MAX_LINE_LENGTH) throw new RepoError("INVALID_CONFIG", place, "its variables expand to over 64 KiB");
      return value;
    });
  }
}

/** The repositories of a line such as `@edge URL` or `v3 URL main`. */
export function readApkLine(line: string, context: Context): Definition[] {
  return new Lines(context).read(line.trim(), "the apk line");
}

/** The repositories of files such as `/etc/apk/repositories`, each once. */
export function readApkRepositories(files: readonly string[], context: Context): ApkDefinition[] {
  const reader = new Lines(context);
  const lines = files.flatMap((file) => significantLines(context.readText(file), file));
  const all = lines.flatMap(({ text, place }) => reader.read(text, place));
  return [...new Map(all.map((one) => [JSON.stringify([one.mirrors, one.indexName, one.tag]), one])).values()];
}
