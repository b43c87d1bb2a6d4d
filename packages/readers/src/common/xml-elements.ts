import { decodeUtf8 } from "@solvkit/core/internal";
import type { Reporter } from "./load.js";
import type { PushParser } from "./push-parser.js";
import { cleanText } from "./text.js";
import { CHILDREN, SKIP, TEXT, XmlScanner } from "./xml-scanner.js";
import { xmlNames } from "./xml-tag.js";

/** Receives the elements below the root, whose children have depth 1. Names have lost their prefixes. */
export interface ElementHandler {
  /** Says what is wanted of the element. One that is skipped is not closed. */
  open(
    name: string,
    attributes: ReadonlyMap<string, string>,
    depth: number,
    line: number,
  ): "text" | "children" | "skip";
  close(name: string, text: string, depth: number, line: number): void;
}

const WANTED = { text: TEXT, children: CHILDREN, skip: SKIP } as const;

/** A streaming parser of a large document, for formats that can afford a string for each element. */
export function xmlParser(reporter: Reporter, roots: readonly string[], handler: ElementHandler): PushParser {
  const names: string[] = [];
  const scanner = new XmlScanner(reporter, (place) => ({
    roots,
    elements: xmlNames({}),
    attributes: xmlNames({}),
    open(_, tag, depth) {
      names[depth] = tag.name;
      return depth === 0 ? CHILDREN : WANTED[handler.open(names[depth], tag.toMap(), depth, place.line)];
    },
    close(_, bytes, start, end, depth) {
      if (depth > 0) handler.close(names[depth], decodeUtf8(bytes, start, end), depth, place.line);
    },
  }));
  return cleanText(reporter, scanner);
}
