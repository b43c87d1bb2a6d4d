import { MAX_ENTITY_EXPANSION, MAX_XML_DEPTH } from "./limits.js";
import { quote, type ReadError, type ReadErrorCode } from "./read-error.js";

/** Makes an error at the place that is being read. */
export type ErrorMaker = (code: ReadErrorCode, reason: string) => ReadError;

const PREDEFINED = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

/** A name without its namespace prefix. */
export function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** How long the declarations and comments before the root element are, and the document type among them. */
export function prologOf(text: string): { length: number; doctype: string } {
  const item = /\s*(?:<\?.*?\?>|<!--.*?-->|(<!DOCTYPE[^[>]*(?:\[.*?\]\s*)?>))/isy;
  const prolog = { length: 0, doctype: "" };
  for (let match = item.exec(text); match; match = item.exec(text)) {
    prolog.doctype ||= match[1] ?? "";
    prolog.length = item.lastIndex;
  }
  return prolog;
}

/** Refuses a document whose root element is not one of `roots`. */
export function checkRoot(name: string, roots: readonly string[], error: ErrorMaker): void {
  if (roots.includes(name)) return;
  const found = /^(html|head|body|title|h1)$/i.test(name) ? "an HTML page" : `a ${quote(name)} document`;
  throw error("WRONG_FORMAT", `expected <${roots[0]}> but this is ${found}`);
}

/** The entities of one document. External ones are never fetched. */
export class Entities {
  /** Undefined stands for an external entity. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly error: ErrorMaker;
  private expanded = 0;

  constructor(error: ErrorMaker) {
    this.error = error;
  }

  /** Notes the entities of a document type declaration. */
  declare(doctype: string): void {
    for (const [, name, double, single] of doctype.matchAll(/<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')?/g)) {
      if (!this.declared.has(name)) this.declared.set(name, double ?? single);
    }
  }

  /** Replaces the references in a text or an attribute value. */
  expand(raw: string, depth = 0): string {
    if (!raw.includes("&")) return raw;
    return raw.replace(/&(?:([^\s&;<]{1,100});)?/g, (_, name: string | undefined) => {
      if (name === undefined) throw this.error("MALFORMED", 'a "&" starts no entity; write it as "&amp;"');
      return PREDEFINED.get(name) ?? (name[0] === "#" ? this.character(name) : this.declaredText(name, depth));
    });
  }

  private character(name: string): string {
    const code = /^#(x[\da-f]+|\d+)$/i.test(name) ? Number(`0${name.slice(1)}`) : 0;
    if (code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
    throw this.error("MALFORMED", `${quote(`&${name};`)} is not a character`);
  }

  private declaredText(name: string, depth: number): string {
    const value = this.declared.get(name);
    if (!this.declared.has(name)) throw this.error("MALFORMED", `unknown entity ${quote(name)}`);
    if (value === undefined) throw this.error("UNSUPPORTED", `the external entity ${quote(name)} is not read`);
    this.expanded += value.length + 1;
    if (this.expanded > MAX_ENTITY_EXPANSION || depth > MAX_XML_DEPTH) {
      throw this.error("LIMIT_EXCEEDED", `entities expand to more than ${MAX_ENTITY_EXPANSION >> 20} MiB`);
    }
    return this.expand(value, depth + 1);
  }
}
