import { groupBy } from "@solvkit/core/internal";
import { type Deb822Stanza, parseDeb822 } from "@solvkit/readers/deb";
import { booleanOf, significantLines } from "../../config-text.js";
import { defaultName } from "../../default-name.js";
import type { Definition, KeySettings } from "../../definition.js";
import { urlOf } from "../../definition.js";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import { decoded, normalUrl, publicUrl } from "../../urls.js";

/** One URI and suite, with its options under their lower-case deb822 names. */
interface AptSource {
  readonly uri: string;
  readonly suite: string;
  readonly components: readonly string[];
  /** Whether it is a `deb-src`. */
  readonly isSource: boolean;
  readonly options: ReadonlyMap<string, string>;
  readonly place: string;
}

const LONG_NAMES: Readonly<Record<string, string>> = {
  arch: "architectures",
  "arch+": "architectures-add",
  "arch-": "architectures-remove",
};

function wordsOf(value = ""): string[] {
  return value.split(/[\s,]+/).filter(Boolean);
}

function parseLine(text: string, place: string): AptSource[] {
  const fail = (reason: string): RepoError => new RepoError("INVALID_CONFIG", place, reason);
  const [, type, bracket = "", rest = ""] = /^(\S+)\s*(\[[^\]]*\]?)?\s*(.*)$/s.exec(text) ?? [];
  if (type !== "deb" && type !== "deb-src") throw fail('the line starts with neither "deb" nor "deb-src"');
  if (bracket !== "" && !bracket.endsWith("]")) throw fail('the options have no closing "]"');
  const options = new Map<string, string>();
  for (const option of bracket.slice(1, -1).match(/(?:"[^"]*"|\S)+/g) ?? []) {
    const [, name, value] = /^([\w+-]+)=(.+)$/.exec(option.replaceAll('"', "")) ?? [];
    if (name === undefined) throw fail("an option is not of the form name=value");
    options.set(Object.hasOwn(LONG_NAMES, name) ? LONG_NAMES[name] : name.toLowerCase(), value);
  }
  const words = rest.match(/(?:"[^"]*"|\[[^\]]*\]|\S)+/g) ?? [];
  const [uri, suite, ...components] = words.map((word) => word.replaceAll('"', ""));
  if (suite === undefined) throw fail("the line needs a URL and a suite");
  return [{ uri, suite, components, isSource: type === "deb-src", options, place }];
}

function parseStanza(stanza: Deb822Stanza, file: string, context: Context): AptSource[] {
  const place = `${file}:${stanza.line}`;
  const isEnabled = booleanOf(stanza.get("Enabled"), "Enabled", place) !== false;
  const isWanted = (suite: string): boolean => isEnabled || context.switchOf(suite) === true;
  if (!isEnabled && !stanza.words("Suites").some(isWanted)) return [];
  const [types, uris, suites] = ["Types", "URIs", "Suites"].map((name) => {
    const words = stanza.words(name);
    if (words.length === 0) throw new RepoError("INVALID_CONFIG", place, `the stanza has no "${name}"`);
    return words;
  });
  if (types.some((type) => type !== "deb" && type !== "deb-src")) {
    throw new RepoError("INVALID_CONFIG", place, '"Types" takes only "deb" and "deb-src"');
  }
  const options = new Map(stanza.fields.map(({ name, value }) => [name.toLowerCase(), value]));
  const components = stanza.words("Components");
  const addresses = uris.flatMap((uri) => suites.filter(isWanted).map((suite) => ({ uri, suite })));
  return addresses.flatMap((address) =>
    types.map((type) => ({ ...address, components, isSource: type === "deb-src", options, place })),
  );
}

function keysOf({ options, place }: AptSource, context: Context): KeySettings {
  const signedBy = options.get("signed-by") ?? "";
  if (signedBy.includes("-----BEGIN PGP")) {
    return { armored: [signedBy.replace(/^[ \t]*(\.$)?/gm, "")], isExclusive: true };
  }
  const words = wordsOf(signedBy);
  const fingerprints = words.filter((word) => /^[\da-f]{40,64}!?$/i.test(word));
  const paths = words.filter((word) => !fingerprints.includes(word));
  if (paths.some((path) => !path.startsWith("/"))) {
    throw new RepoError("INVALID_CONFIG", place, "Signed-By takes absolute paths, fingerprints or an armored key");
  }
  const files = paths.map((path) => context.configuredPath(context.root, path));
  return { files, fingerprints, isExclusive: files.length > 0 };
}

function definitionOf(source: AptSource, context: Context): Definition {
  const { uri, suite, components, options, place } = source;
  const isFlat = suite.endsWith("/");
  if (isFlat === components.length > 0) {
    const reason = isFlat
      ? 'a suite that ends in "/" takes no components'
      : 'the suite needs a component, or a final "/"';
    throw new RepoError("INVALID_CONFIG", place, reason);
  }
  const list = /^mirror(?:\+(.*)|(:.*))$/.exec(uri);
  const url = normalUrl(list ? (list[1] ?? `http${list[2]}`) : uri.replace(/^cdrom:.*/s, "cdrom:/"), place);
  const flag = (name: string): boolean | undefined => booleanOf(options.get(name), name, place);
  const seconds = (name: string): number | undefined => Number.parseInt(options.get(name) ?? "", 10) || undefined;
  const [only, added, removed] = ["", "-add", "-remove"].map((end) => wordsOf(options.get(`architectures${end}`)));
  const { hostname, pathname } = new URL(url);
  return {
    name: isFlat ? defaultName(decoded(pathname), hostname || "repo") : suite,
    kinds: ["deb"],
    mirrors: list ? [] : [url],
    mirrorList: list ? url : undefined,
    suite,
    components: source.isSource ? [] : isFlat ? undefined : [...new Set(components)],
    sourceComponents: source.isSource ? [...new Set(isFlat ? ["."] : components)] : undefined,
    chooseArchs: (wanted) =>
      wanted.filter((arch) => (only.length === 0 || [...only, ...added].includes(arch)) && !removed.includes(arch)),
    keys: keysOf(source, context),
    signatures: {
      isWaived: flag("trusted") || flag("allow-insecure"),
      allowWeak: flag("allow-weak"),
      ignoreValidUntil: flag("check-valid-until") === false,
      ignoreDates: flag("check-date") === false,
      minValidity: seconds("valid-until-min"),
      maxValidity: seconds("valid-until-max"),
      maxFuture: seconds("date-max-future"),
      staysSigned: (flag("trusted") || flag("allow-insecure")) && !flag("allow-downgrade-to-insecure"),
    },
    root: context.root,
  };
}

/** Lines for one suite of one archive make one repository, unless their architectures differ. */
function merged(sources: readonly AptSource[]): AptSource[] {
  const bySuite = new Map<string, AptSource>();
  for (const source of sources) {
    const archs = [...source.options].filter(([name]) => name.startsWith("architectures"));
    const uri = URL.canParse(source.uri) ? publicUrl(source.uri) : source.uri;
    const key = JSON.stringify([uri, source.suite, archs, source.isSource]);
    const earlier = bySuite.get(key) ?? source;
    const components = [...earlier.components, ...source.components];
    bySuite.set(key, { ...earlier, components, options: new Map([...source.options, ...earlier.options]) });
  }
  return [...bySuite.values()];
}

/** A `deb-src` is part of the repository that has its binary packages, if there is one. */
function joinSources(definitions: readonly Definition[]): Definition[] {
  const bySuite = groupBy(definitions, (definition) => `${urlOf(definition)} ${definition.suite}`);
  return definitions.flatMap((definition) => {
    const group = bySuite.get(`${urlOf(definition)} ${definition.suite}`) ?? [];
    const binary = group.find((one) => !one.sourceComponents);
    if (definition.sourceComponents) return binary ? [] : [definition];
    return definition === binary
      ? { ...definition, sourceComponents: group.find((one) => one.sourceComponents)?.sourceComponents }
      : definition;
  });
}

/** The repository of a line such as `deb URL suite main`. */
export function readAptLine(line: string, context: Context): Definition[] {
  const place = "the apt line";
  const [source] = parseLine(line.replace(/\s#.*/, "").trim(), place);
  if (source.isSource && !context.wants("sources"))
    throw new RepoError("INVALID_SOURCE", place, '"deb-src" names no binary packages; write "deb"');
  return [definitionOf(source, context)];
}

/** The repositories of `.list` and `.sources` files. */
export function readAptSources(files: readonly string[], context: Context): Definition[] {
  const sources = files.flatMap((file) =>
    /\.sources$/i.test(file)
      ? parseDeb822(context.disk.read(file), { file }).flatMap((stanza) => parseStanza(stanza, file, context))
      : significantLines(context.readText(file), file).flatMap(({ text, place }) => parseLine(text, place)),
  );
  const wanted = sources.filter(({ isSource }) => !isSource || context.wants("sources"));
  const definitions = joinSources(merged(wanted).map((source) => definitionOf(source, context)));
  return definitions.map((definition) => ({ ...definition, isListed: definitions.length > 1 }));
}
