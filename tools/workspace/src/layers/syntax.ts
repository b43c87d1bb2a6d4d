import { parse } from "@babel/parser";

/** A node of Babel's syntax tree. */
export interface SyntaxNode {
  readonly type: string;
  readonly loc: { readonly start: { readonly line: number } };
  readonly [field: string]: unknown;
}

/** A node with the place where it hangs in the tree. */
export interface Visit {
  readonly node: SyntaxNode;
  readonly field: string;
  readonly parent: SyntaxNode | undefined;
}

export function isNode(value: unknown): value is SyntaxNode {
  return typeof value === "object" && value !== null && "type" in value;
}

/** The node in a field, if there is one. */
export function child(node: SyntaxNode | undefined, field: string): SyntaxNode | undefined {
  const value = node?.[field];
  return isNode(value) ? value : undefined;
}

/** The nodes in a field that holds a list. */
export function children(node: SyntaxNode | undefined, field: string): SyntaxNode[] {
  const value = node?.[field];
  return Array.isArray(value) ? value.filter(isNode) : [];
}

/** Every node of a TypeScript module, parents first. */
export function parseSource(text: string): Visit[] {
  const { program } = parse(text, { sourceType: "module", plugins: ["typescript"], createImportExpressions: true });
  const visits: Visit[] = [];
  const visit = (node: unknown, field: string, parent?: SyntaxNode): void => {
    if (Array.isArray(node)) for (const item of node) visit(item, field, parent);
    if (!isNode(node)) return;
    visits.push({ node, field, parent });
    for (const [name, value] of Object.entries(node)) visit(value, name, node);
  };
  visit(program, "program");
  return visits;
}
