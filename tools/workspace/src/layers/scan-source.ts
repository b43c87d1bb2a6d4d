import { parse } from "@babel/parser";

/** A module specifier or a global's name, with the line that uses it. */
export interface Use {
  readonly name: string;
  readonly line: number;
}

/** What a source file takes from outside itself. */
export interface SourceUses {
  readonly imports: readonly Use[];
  readonly nodeGlobals: readonly Use[];
}

interface SyntaxNode {
  readonly type: string;
  readonly loc: { readonly start: { readonly line: number } };
  readonly [field: string]: unknown;
}

const NODE_GLOBALS = new Set("Buffer NodeJS __dirname __filename global process require setImmediate".split(" "));
const DECLARING_FIELDS = new Set(["id", "params", "local"]);
const LABEL_FIELDS = new Set(["key", "property", "label", "imported", "exported"]);

function isNode(value: unknown): value is SyntaxNode {
  return typeof value === "object" && value !== null && "type" in value;
}

function specifierOf(node: SyntaxNode): string | undefined {
  const literal = node.type === "TSImportType" ? node.argument : node.source;
  return isNode(literal) && typeof literal.value === "string" ? literal.value : undefined;
}

/** Finds every import (static, dynamic or of a type) and every use of a global that only Node.js has. */
export function scanSource(text: string): SourceUses {
  const { program } = parse(text, { sourceType: "module", plugins: ["typescript"], createImportExpressions: true });
  const imports: Use[] = [];
  const nodeGlobals: Use[] = [];
  const declared = new Set<string>();
  const visit = (node: unknown, field: string, parent?: SyntaxNode): void => {
    if (Array.isArray(node)) for (const item of node) visit(item, field, parent);
    if (!isNode(node)) return;
    const { line } = node.loc.start;
    const specifier = specifierOf(node);
    if (specifier !== undefined) imports.push({ name: specifier, line });
    if (node.type === "Identifier" && typeof node.name === "string" && NODE_GLOBALS.has(node.name)) {
      const isOfGlobalThis = isNode(parent?.object) && parent.object.name === "globalThis";
      if (DECLARING_FIELDS.has(field)) declared.add(node.name);
      else if (!LABEL_FIELDS.has(field) || parent?.computed || isOfGlobalThis) {
        nodeGlobals.push({ name: node.name, line });
      }
    }
    for (const [name, value] of Object.entries(node)) visit(value, name, node);
  };
  visit(program, "program");
  return { imports, nodeGlobals: nodeGlobals.filter(({ name }) => !declared.has(name)) };
}
