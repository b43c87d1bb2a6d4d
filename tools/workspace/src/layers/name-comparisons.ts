// Finds code that asks which distribution or manager it has, where it should ask a table. The check sees no types, so
// it tells a look-alike by what the compared value is called.
import type { Use } from "./scan-source.js";
import { child, children, type SyntaxNode, type Visit } from "./syntax.js";
import { MEMBER_NAMES } from "./table.js";

type MaybeNode = SyntaxNode | undefined;

/** What a variable, property or type is called if it holds a distribution or a manager. */
const MEMBER_WORD = /(dist|distro|distribution|dialect|manager)(s|name|type)?$/i;
/** What a value is called if it holds the name of a file format, or apt's line type "deb". */
const FORMAT_WORD = /^(type|format|reader|signature)s?$/;

const EQUALITY = ["===", "!==", "==", "!="];
const SEARCHES = ["includes", "indexOf", "has", "get"];
const WRAPPERS = ["TSAsExpression", "TSSatisfiesExpression", "TSNonNullExpression"];

function unwrap(node: MaybeNode): MaybeNode {
  return node && WRAPPERS.includes(node.type) ? unwrap(child(node, "expression")) : node;
}

/** The text of a string literal, or the name of an identifier. */
function textOf(node: MaybeNode): string {
  const isPlainTemplate = node?.type === "TemplateLiteral" && children(node, "expressions").length === 0;
  if (isPlainTemplate) return (children(node, "quasis")[0].value as { raw: string }).raw;
  return String(node?.name ?? node?.value ?? "");
}

/** The last word of `dist`, `pool.dist` or `distOf()`. `manager.name` counts as `manager`. */
function wordOf(wrapped: MaybeNode): string {
  const node = unwrap(wrapped);
  if (node?.type === "Identifier") return textOf(node);
  if (node?.type === "LogicalExpression") return wordOf(child(node, "left"));
  if (child(node, "callee")) return wordOf(child(node, "callee")).replace(/Of$/, "");
  const property = child(node, "property");
  const word = textOf(child(property, "id") ?? property);
  return word === "name" || word === "id" ? wordOf(child(node, "object")) : word;
}

function typeOf(node: MaybeNode): MaybeNode {
  const type = child(node, "typeAnnotation");
  return type?.type === "TSTypeAnnotation" ? typeOf(type) : type;
}

const typeName = (type: MaybeNode): string => textOf(child(type, "typeName"));
const firstArgument = (type: MaybeNode): MaybeNode => children(child(type, "typeParameters"), "params")[0];

/** Whether the compiler notices a missing key. It does in `Record<Distribution, …>`, and a named type is trusted. */
function isExhaustive(type: MaybeNode): boolean {
  const name = typeName(type);
  const argument = firstArgument(type);
  if (name === "Readonly") return isExhaustive(argument);
  if (name === "Record") return typeName(argument) !== "" && firstArgument(argument) === undefined;
  return type?.type === "TSMappedType" ? !type.optional : !["", "const", "Partial"].includes(name);
}

/** What one file's variables are known to hold. Scopes are not told apart. */
class Variables {
  private readonly constants = new Map<string, SyntaxNode>();
  private readonly members = new Set<string>();

  constructor(visits: readonly Visit[]) {
    for (const { node, parent } of visits) {
      if (node.type === "Identifier" && MEMBER_WORD.test(typeName(typeOf(node)))) this.members.add(textOf(node));
      if (parent?.type === "ObjectPattern" && MEMBER_WORD.test(textOf(child(node, "key")))) {
        this.members.add(textOf(child(node, "value")));
      }
      const [id, value] = [child(node, "id"), child(node, "init")];
      if (node.type !== "VariableDeclarator" || id?.type !== "Identifier" || value === undefined) continue;
      if (MEMBER_WORD.test(wordOf(value))) this.members.add(textOf(id));
      if (parent?.kind === "const") this.constants.set(textOf(id), value);
    }
  }

  holdsMember(node: MaybeNode): boolean {
    return MEMBER_WORD.test(wordOf(node)) || this.members.has(wordOf(node));
  }

  /** The strings that a literal or a constant is or lists: an array's or a Set's items, or a Map's keys. */
  stringsIn(wrapped: MaybeNode): string[] {
    const given = unwrap(wrapped);
    const node = given?.type === "Identifier" ? unwrap(this.constants.get(textOf(given))) : given;
    const list = node?.type === "NewExpression" ? unwrap(children(node, "arguments")[0]) : node;
    const items = list?.type === "ArrayExpression" ? children(list, "elements") : [list];
    const keys = items.map((item) => (item?.type === "ArrayExpression" ? children(item, "elements")[0] : item));
    return keys.filter((key) => key?.type === "StringLiteral" || key?.type === "TemplateLiteral").map(textOf);
  }
}

/** The name that `subject` is compared with, if it is a member's and no look-alike. */
function comparedName(variables: Variables, subject: MaybeNode, strings: readonly string[]): string | undefined {
  const names = strings.filter((text) => MEMBER_NAMES.includes(text));
  if (variables.holdsMember(subject)) return names[0];
  // Elsewhere "arch" is short for architecture, and a list that has other words too is about something else.
  if (FORMAT_WORD.test(wordOf(subject)) || names.length < strings.length) return undefined;
  return names.find((name) => name !== "arch");
}

/** The keys of an object literal, unless its type makes it an exhaustive table. */
function looseKeys(value: MaybeNode, declared?: SyntaxNode): string[] {
  const object = unwrap(value);
  const checkedType = declared ?? (value?.type === "TSSatisfiesExpression" ? typeOf(value) : undefined);
  if (object?.type !== "ObjectExpression" || isExhaustive(checkedType)) return [];
  return children(object, "properties").map((property) => textOf(child(property, "key")));
}

/** Finds each comparison with the name of a distribution or a manager, and each lookup in a partial table of them. */
export function findNameComparisons(visits: readonly Visit[]): Use[] {
  const variables = new Variables(visits);
  const looseTables = new Map<string, string[]>();
  for (const { node } of visits) {
    const id = node.type === "VariableDeclarator" ? child(node, "id") : undefined;
    if (id?.type === "Identifier") looseTables.set(textOf(id), looseKeys(child(node, "init"), typeOf(id)));
  }
  const eitherWay = (a: MaybeNode, b: MaybeNode): string | undefined =>
    comparedName(variables, a, variables.stringsIn(b)) ?? comparedName(variables, b, variables.stringsIn(a));

  const nameIn = ({ node, parent }: Visit): string | undefined => {
    const callee = child(node, "callee");
    if (EQUALITY.includes(String(node.operator))) return eitherWay(child(node, "left"), child(node, "right"));
    if (node.type === "SwitchCase") return eitherWay(child(parent, "discriminant"), child(node, "test"));
    if (SEARCHES.includes(textOf(child(callee, "property")))) {
      return eitherWay(child(callee, "object"), children(node, "arguments")[0]);
    }
    if (node.type === "VariableDeclarator" && parent?.kind === "const") {
      // Such a table may be looked up in another file.
      const keys = looseKeys(child(node, "init"), typeOf(child(node, "id")));
      return comparedName(variables, undefined, keys);
    }
    const table = node.computed ? child(node, "object") : undefined;
    if (table === undefined) return undefined;
    if (table.type !== "Identifier") return comparedName(variables, child(node, "property"), looseKeys(table));
    const keys = looseTables.get(textOf(table)) ?? [];
    const isReported = comparedName(variables, undefined, keys) !== undefined;
    return isReported ? undefined : comparedName(variables, child(node, "property"), keys);
  };
  return visits.flatMap((visit) => {
    const name = nameIn(visit);
    return name === undefined ? [] : { name, line: visit.node.loc.start.line };
  });
}
