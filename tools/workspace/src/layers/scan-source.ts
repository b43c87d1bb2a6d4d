import { child, type SyntaxNode, type Visit } from "./syntax.js";

/** A module specifier or a global's name, with the line that uses it. */
export interface Use {
  readonly name: string;
  readonly line: number;
}

/** An import or a re-export. One that is not of values leaves nothing in the built code. */
export interface Import extends Use {
  readonly isOfValues: boolean;
}

/** What a source file takes from outside itself. */
export interface SourceUses {
  readonly imports: readonly Import[];
  readonly nodeGlobals: readonly Use[];
}

const NODE_GLOBALS = new Set("Buffer NodeJS __dirname __filename global process require setImmediate".split(" "));
const DECLARING_FIELDS = new Set(["id", "params", "local"]);
const LABEL_FIELDS = new Set(["key", "property", "label", "imported", "exported"]);

function importIn(node: SyntaxNode): Import | undefined {
  const name = child(node, node.type === "TSImportType" ? "argument" : "source")?.value;
  const isOfTypes = node.type === "TSImportType" || node.importKind === "type" || node.exportKind === "type";
  return typeof name === "string" ? { name, line: node.loc.start.line, isOfValues: !isOfTypes } : undefined;
}

/** Finds every import (static, dynamic or of a type) and every use of a global that only Node.js has. */
export function scanSource(visits: readonly Visit[]): SourceUses {
  const nodeGlobals: Use[] = [];
  const declared = new Set<string>();
  for (const { node, field, parent } of visits) {
    if (node.type !== "Identifier" || typeof node.name !== "string" || !NODE_GLOBALS.has(node.name)) continue;
    const isOfGlobalThis = child(parent, "object")?.name === "globalThis";
    if (DECLARING_FIELDS.has(field)) declared.add(node.name);
    else if (!LABEL_FIELDS.has(field) || parent?.computed || isOfGlobalThis) {
      nodeGlobals.push({ name: node.name, line: node.loc.start.line });
    }
  }
  const imports = visits.flatMap(({ node }) => importIn(node) ?? []);
  return { imports, nodeGlobals: nodeGlobals.filter(({ name }) => !declared.has(name)) };
}
