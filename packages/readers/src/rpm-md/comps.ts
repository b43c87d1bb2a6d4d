import type { Repo } from "@solvkit/core";
import { ARCH_NOARCH, RECOMMENDS, REL_IF, REQUIRES, SUGGESTS } from "@solvkit/core/internal";
import { type Load, loadInto, type ReadInput, type ReadOptions, type ReadResult } from "../common/load.js";
import { childrenOf, parseSmallXml, textOf, type XmlElement } from "../common/small-xml.js";
import { TextValues } from "./text-values.js";

const KINDS = ["group", "category", "environment"];

function isTrue(text: string | undefined, otherwise: boolean): boolean {
  return /^(true|false)$/i.test(text ?? "") ? text?.toLowerCase() === "true" : otherwise;
}

function addMembers(load: Load, values: TextValues, group: XmlElement): void {
  const { writer, store } = load;
  const members = (...path: string[]): XmlElement[] => childrenOf(group, ...path).filter(({ text }) => text.trim());
  for (const { text, attributes } of members("packagelist", "packagereq")) {
    const { type, requires } = attributes;
    const name = values.id(text.trim());
    const dep = type === "conditional" && requires ? store.rels.intern(name, REL_IF, values.id(requires)) : name;
    writer.addDep(type === "mandatory" ? REQUIRES : type === "optional" ? SUGGESTS : RECOMMENDS, dep);
  }
  for (const { text } of members("grouplist", "groupid")) writer.addDep(REQUIRES, values.id(`group:${text.trim()}`));
  for (const { text, attributes } of members("optionlist", "groupid")) {
    writer.addDep(isTrue(attributes.default, false) ? RECOMMENDS : SUGGESTS, values.id(`group:${text.trim()}`));
  }
}

function addGroup(load: Load, group: XmlElement): void {
  const values = new TextValues(load);
  const id = textOf(group, "id");
  if (!id) throw load.error("MALFORMED", `a <${group.name}> has no <id>`);
  const p = load.writer.beginSolvable();
  load.store.solvables.name[p] = values.id(`${group.name}:${id}`);
  load.store.solvables.arch[p] = ARCH_NOARCH;
  for (const { name, attributes, text } of group.children) {
    const language = attributes.lang ? `:${attributes.lang}` : "";
    if (name === "name") load.area.setStr(p, values.id(`solvable:summary${language}`), text);
    else if (name === "description") load.area.setStr(p, values.id(`solvable:description${language}`), text);
    else if (name === "display_order") values.setStr(p, "solvable:order", text.trim());
    else if (name === "langonly" || name === "lang_only") values.setStr(p, "solvable:langonly", text.trim());
  }
  if (isTrue(textOf(group, "uservisible"), true)) values.setVoid(p, "solvable:isvisible");
  if (isTrue(textOf(group, "default"), false)) values.setVoid(p, "solvable:isdefault");
  addMembers(load, values, group);
  load.writer.endSolvable(p);
}

/** Adds the groups, categories and environments of a comps file. */
export function storeComps(load: Load, input: ReadInput): void {
  for (const child of parseSmallXml(input, load, ["comps"]).children) {
    if (KINDS.includes(child.name)) addGroup(load, child);
  }
}

/** Reads `comps.xml` as the solvables `group:ID`, `category:ID` and `environment:ID`, which depend on their members. */
export function readComps(repo: Repo, input: ReadInput, options: ReadOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => storeComps(load, input));
}
