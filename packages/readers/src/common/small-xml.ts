import { messageOf } from "@solvkit/errors/internal";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { MAX_SMALL_XML_SIZE, MAX_XML_DEPTH } from "./limits.js";
import type { ReadInput, Reporter } from "./load.js";
import { decodeText } from "./text.js";
import { checkRoot, Entities, localName, prologOf } from "./xml-text.js";

/** An element of a small document. Names have lost their prefixes: `xml:lang` is `lang`. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly XmlElement[];
  /** The element's own text, untrimmed. */
  readonly text: string;
}

/** What the library gives when it keeps the order: one key for the content and `:@` for the attributes. */
type OrderedNode = Record<string, unknown>;

function toElement(name: string, node: OrderedNode, expand: (raw: string) => string): XmlElement {
  const attributes: Record<string, string> = Object.create(null);
  for (const [key, value] of Object.entries(node[":@"] ?? {})) {
    if (!key.startsWith("@xmlns")) attributes[localName(key.slice(1))] = expand(String(value).replace(/[\t\n]/g, " "));
  }
  const children: XmlElement[] = [];
  let text = "";
  for (const child of node[name] as OrderedNode[]) {
    const key = Object.keys(child).find((candidate) => candidate !== ":@") ?? "";
    if (key === "#text") text += expand(String(child[key]));
    else if (key === "#cdata") text += (child[key] as OrderedNode[])[0]?.["#text"] ?? "";
    else children.push(toElement(key, child, expand));
  }
  return { name: localName(name), attributes, children, text };
}

/** Reads a whole document whose root element must be one of `roots`. This module loads the XML library. */
export function parseSmallXml(input: ReadInput, reporter: Reporter, roots: readonly string[]): XmlElement {
  if (input.length > MAX_SMALL_XML_SIZE) {
    throw reporter.error("LIMIT_EXCEEDED", `the document is larger than ${MAX_SMALL_XML_SIZE >> 20} MiB`);
  }
  const entities = new Entities((code, reason) => reporter.error(code, reason));
  const text = blankProlog(decodeText(input, reporter), entities);
  if (text.trim() === "") throw reporter.error("EMPTY_INPUT", "the file is empty");
  const root = /^\s*<([^\s/>]*)/.exec(text)?.[1];
  if (root === undefined) throw reporter.error("WRONG_FORMAT", `this is not XML; expected <${roots[0]}>`);
  if (!text.includes(">") || /^[?!]/.test(root)) throw reporter.error("TRUNCATED", "the file is cut off");
  checkRoot(localName(root), roots, (code, reason) => reporter.error(code, reason));
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    if (text.includes(`</${root}>`)) throw reporter.error("MALFORMED", verdict.err.msg, { line: verdict.err.line });
    const line = text.split("\n").length;
    throw reporter.error("TRUNCATED", `the file is cut off before </${root}>`, { line });
  }
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    ignorePiTags: true,
    cdataPropName: "#cdata",
    processEntities: false,
    parseTagValue: false,
    trimValues: false,
    maxNestedTags: MAX_XML_DEPTH,
  });
  let nodes: OrderedNode[];
  try {
    nodes = parser.parse(text);
  } catch (error) {
    const reason = messageOf(error);
    if (!/nested/i.test(reason)) throw reporter.error("MALFORMED", reason);
    throw reporter.error("LIMIT_EXCEEDED", `elements nest more than ${MAX_XML_DEPTH} deep`);
  }
  const top = nodes.find((node) => Object.hasOwn(node, root));
  if (top === undefined) throw reporter.error("MALFORMED", "the root element is damaged");
  return toElement(root, top, (raw) => entities.expand(raw));
}

/** Takes out what precedes the root element, but for its line breaks, and notes the entities that it declares. */
function blankProlog(text: string, entities: Entities): string {
  const { length, doctype } = prologOf(text);
  entities.declare(doctype);
  return text.slice(0, length).replace(/[^\n]+/g, "") + text.slice(length);
}

/** The children called `name`; several names are a path. */
export function childrenOf(element: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (parents, name) => parents.flatMap((parent) => parent.children.filter((child) => child.name === name)),
    [element],
  );
}

/** The trimmed text of the last element at the path, if there is one. */
export function textOf(element: XmlElement, ...path: string[]): string | undefined {
  return childrenOf(element, ...path)
    .at(-1)
    ?.text.trim();
}
