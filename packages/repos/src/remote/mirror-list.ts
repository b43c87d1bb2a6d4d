import { type Expectation, FetchError } from "@solvkit/fetcher";
import { XMLParser } from "fast-xml-parser";
import { significantLines } from "../config-text.js";
import { isNetworkUrl } from "../urls.js";

/** The content of a metalink or of a plain list of mirrors. */
export interface MirrorList {
  /** Base URLs, best first. */
  readonly mirrors: readonly string[];
  /** What `repomd.xml` may be: the newest first, then older ones that slow mirrors still have. */
  readonly expected: readonly Expectation[];
}

const STRONGEST_FIRST = ["sha512", "sha384", "sha256", "sha224", "sha1", "md5"];

/** An element as the XML parser gives it: children by name, attributes with an `@`, and `#text`. */
type Element = Readonly<Record<string, unknown>>;

/** Metalink 3 wraps its lists in one more element than Metalink 4. */
function listed(parent: Element, wrapper: string, name: string): Element[] {
  const children = (element: Element, key: string): Element[] => (element[key] as Element[] | undefined) ?? [];
  return [...children(parent, wrapper), parent].flatMap((element) => children(element, name));
}

function field(element: Element | undefined, key = "#text"): string {
  return String(element?.[key] ?? "");
}

function expectationOf(element: Element): Expectation[] {
  const hashes = listed(element, "verification", "hash");
  const byType = new Map(hashes.map((hash) => [field(hash, "@type").replace("-", "").toLowerCase(), field(hash)]));
  const type = STRONGEST_FIRST.find((one) => byType.has(one));
  const size = Number(field(listed(element, "", "size")[0])) || undefined;
  return type === undefined ? [] : [{ size, checksum: `${type}:${byType.get(type)}` }];
}

function parseXml(text: string): Element {
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    removeNSPrefix: true,
    parseTagValue: false,
    processEntities: false,
    alwaysCreateTextNode: true,
    isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
  });
  try {
    return parser.parse(text, true);
  } catch {
    return {};
  }
}

function parseMetalink(text: string, source: string): MirrorList {
  const files = listed(parseXml(text.trim()), "", "metalink").flatMap((root) => listed(root, "files", "file"));
  const file = files.find((one) => field(one, "@name").endsWith("repomd.xml"));
  if (!file) throw new FetchError("INVALID_INDEX", "this is not a whole metalink for a repomd.xml", { source });
  const rank = (url: Element): number => Number(field(url, "@priority")) || -Number(field(url, "@preference")) || 0;
  const urls = listed(file, "resources", "url").sort((a, b) => rank(a) - rank(b));
  return {
    mirrors: urls.map((url) =>
      field(url)
        .replaceAll("&amp;", "&")
        .replace(/\/repodata\/repomd\.xml(?=\?|$)/, ""),
    ),
    expected: [file, ...listed(file, "alternates", "alternate")].flatMap(expectationOf),
  };
}

/** Reads a metalink or a plain list, told apart by content. Only mirrors on a network count. */
export function parseMirrorList(text: string, label: string, expand = (url: string) => url): MirrorList {
  const list = text.trimStart().startsWith("<")
    ? parseMetalink(text, label)
    : { mirrors: significantLines(text, label).map((line) => line.text.split(/\s/)[0]), expected: [] };
  return { ...list, mirrors: [...new Set(list.mirrors.map((url) => expand(url)).filter(isNetworkUrl))] };
}
