import { addBlock, addEntry, changeComment, changeValue, commentAbove, inlineComment, removeTokens } from "./edits.js";
import { quoted } from "./errors.js";
import type { Block, Outline } from "./outline.js";
import type { IniPattern } from "./syntax/dialect.js";
import { compilePattern } from "./syntax/patterns.js";
import type { TokenList } from "./token-list.js";

/** One key and value as it stands in the file. */
export interface IniEntry {
  readonly key: string;
  readonly value: string;
  /** Counted from 1. */
  readonly line: number;
  /** The comment lines above it, markers included. */
  readonly comment: string;
  /** The comment after the value, marker included. */
  readonly inlineComment: string;
}

/** A section as plain data. Repeated keys and sections, where the dialect keeps them, are arrays. */
export interface IniObject {
  [name: string]: string | string[] | IniObject | IniObject[];
}

/** Plain data to put into a section. Numbers and booleans become text, and `null` deletes. */
export interface IniChanges {
  readonly [name: string]:
    | string
    | number
    | boolean
    | null
    | undefined
    | IniChanges
    | readonly (string | number | boolean | IniChanges)[];
}

/** What goes with a deleted entry or section. */
export interface DeleteOptions {
  /** Delete the comment above it too. By default it stays. */
  readonly withComment?: boolean;
}

/** A section's place in the tree. It survives edits and rereading, which token indexes do not. */
interface Address {
  readonly parent: IniSection;
  readonly name: string;
  /** Which of the sections of this name; always 0 where they merge. */
  readonly occurrence: number;
}

/** A section's content under one outline. */
interface Content {
  readonly outline: Outline;
  readonly blocks: readonly Block[];
  /** The token indexes of each key, in the order in which keys are listed. */
  readonly keys: Map<string, number[]>;
  readonly children: Map<string, Block[]>;
}

/** A live view of a section. An edit changes only its own lines, or throws and changes nothing. */
export class IniSection {
  readonly #list: TokenList;
  readonly #address: Address | undefined;
  readonly #depth: number;
  #cached: Content | undefined;

  /** Sections come from `getSection`, `getSections` and `addSection`. */
  protected constructor(unavailable: never);
  /** @internal */
  protected constructor(list: TokenList, address?: Address);
  protected constructor(list: TokenList, address?: Address) {
    this.#list = list;
    this.#address = address;
    this.#depth = address ? address.parent.#depth + 1 : 0;
  }

  /** The name; empty for the root. */
  get name(): string {
    return this.#address?.name ?? "";
  }

  /** The line of the header; `undefined` for the root and for a deleted section. */
  get line(): number | undefined {
    return this.#list.outline.lines[this.#content.blocks[0]?.begin];
  }

  /** The keys in file order, each once; with a pattern, only those that match. */
  getKeys(pattern?: IniPattern): string[] {
    return matching([...this.#content.keys.keys()], pattern);
  }

  /** The entries that count, in file order: those that a later one of the same key overrides are left out. */
  getEntries(pattern?: IniPattern): IniEntry[] {
    const { tokens, outline } = this.#list;
    const indexes = this.getKeys(pattern).flatMap((key) => this.#counting(key));
    return indexes
      .sort((a, b) => a - b)
      .map((index) => ({
        key: tokens[index].name,
        value: tokens[index].value,
        line: outline.lines[index],
        comment: commentAbove(this.#list, index),
        inlineComment: inlineComment(tokens[index]),
      }));
  }

  /** Whether the key is present, if only with an empty value. */
  has(key: string): boolean {
    return this.#indexes(key).length > 0;
  }

  /** A key's value: the last, the first with `repeatNames`, or all joined by newlines for one of the `listKeys`. */
  getValue(key: string): string | undefined;
  getValue(key: string, fallback: string): string;
  getValue(key: string, fallback?: string): string | undefined {
    const values = this.getValues(key);
    if (values.length === 0) return fallback;
    return this.#list.grammar.isListKey(this.#fold(key)) ? values.join("\n") : values[0];
  }

  /** Every value of a key that may repeat, or the one value of any other. */
  getValues(key: string): string[] {
    return this.#counting(key).map((index) => this.#list.tokens[index].value);
  }

  /** The words of all of a key's values. White space separates them, and so does a comma beside it or before a URL. */
  getList(key: string): string[] {
    return this.getValues(key)
      .flatMap((value) => value.split(/\s+|,(?=[a-z][a-z0-9+.-]*:\/)/i))
      .map((word) => word.replace(/^,+|(?<!,),+$/g, ""))
      .filter((word) => word !== "");
  }

  /** Sets a key, leaving one entry of it where repeats count. A new key goes last. */
  setValue(key: string, value: string): void {
    this.#edit(() => {
      const isUnchangedList = this.#list.grammar.isListKey(this.#fold(key)) && this.getValue(key) === value;
      if (!isUnchangedList) this.setValues(key, [value]);
    });
  }

  /** Gives a key that may repeat exactly these entries, reusing the lines that it has. */
  setValues(key: string, values: readonly string[]): void {
    const wanted = [...values];
    this.#edit(() => {
      if (wanted.length === 0) this.deleteEntry(key);
      while (this.#counting(key).length > wanted.length) this.#removeLast(key);
      for (const [at, value] of wanted.entries()) {
        const index = this.#counting(key).at(at);
        if (index === undefined) this.addValue(key, value);
        else changeValue(this.#list, index, this.#text(key, value));
      }
    });
  }

  /** Adds an entry, after any others of its key. Throws if the key is present and may not repeat. */
  addValue(key: string, value: string): void {
    const name = this.#fold(key);
    this.#edit(() => {
      const previous = this.#indexes(key).at(-1);
      if (previous !== undefined && !this.#list.grammar.canRepeat(name)) {
        throw this.#list.refusal(`${quoted(key)} may not repeat in this kind of file`);
      }
      addEntry(this.#list, this.#lastBlock(), this.#depth, [name, this.#text(key, value)], previous);
    });
  }

  /** Removes every entry of a key, and tells whether there was one. */
  deleteEntry(key: string, { withComment }: DeleteOptions = {}): boolean {
    const existed = this.has(key);
    this.#list.edit(() => {
      while (this.has(key)) this.#removeLast(key, withComment);
    });
    return existed;
  }

  /** The names of the inner sections in file order, each once; with a pattern, only those that match. */
  getSectionNames(pattern?: IniPattern): string[] {
    return matching([...this.#content.children.keys()], pattern);
  }

  /** The inner sections in file order; with a pattern, only those whose name matches. */
  getSections(pattern?: IniPattern): IniSection[] {
    return this.getSectionNames(pattern)
      .flatMap((name) => this.#sectionsNamed(name))
      .sort((a, b) => a.#content.blocks[0].begin - b.#content.blocks[0].begin);
  }

  /** The inner section of a name; with `repeatNames`, the last. */
  getSection(name: string): IniSection | undefined {
    return this.#sectionsNamed(name).at(-1);
  }

  /** The inner section of a name, added last if there is none. With `repeatNames` it is always a new one. */
  addSection(name: string): IniSection {
    const { repeatNames } = this.#list.grammar.dialect;
    const occurrence = repeatNames ? this.#sectionsNamed(name).length : 0;
    const section = new IniSection(this.#list, { parent: this, name: this.#fold(name), occurrence });
    this.#edit(() => section.#create());
    return section;
  }

  /** Removes every inner section of a name with all that it holds, and tells whether there was one. */
  deleteSection(name: string, { withComment }: DeleteOptions = {}): boolean {
    const last = (): Block | undefined => this.#content.children.get(this.#fold(name))?.at(-1);
    const existed = last() !== undefined;
    this.#list.edit(() => {
      for (let block = last(); block; block = last()) removeTokens(this.#list, block.begin, block.last, withComment);
    });
    return existed;
  }

  /** The comment lines above a key or, without one, above this section's header, markers included. */
  getComment(key?: string): string {
    const index = this.#commented(key);
    return index === undefined ? "" : commentAbove(this.#list, index);
  }

  /** Replaces the comment above a key or this section's header. Give the markers too; empty text removes it. */
  setComment(comment: string, key?: string): void {
    const change = (): void => {
      const index = this.#commented(key);
      if (index !== undefined) changeComment(this.#list, index, comment);
    };
    if (this.#commented(key) === undefined)
      throw this.#list.refusal(`there is no ${quoted(key ?? this.name)} to comment on`);
    this.#list.edit(change);
  }

  /** The comment lines before this section's end marker or, for the root, before the end of the file. */
  getFinalComment(): string {
    const index = this.#address ? this.#content.blocks.at(-1)?.end : this.#list.tokens.length;
    return index === undefined ? "" : commentAbove(this.#list, index);
  }

  /** The section as plain data, with every value a string. Throws if a key and a section share a name. */
  toObject(): IniObject {
    const single = <Item>(items: Item[]): Item | Item[] => (items.length === 1 ? items[0] : items);
    const sections = this.getSectionNames().map((name) => {
      if (this.has(name))
        throw this.#list.refusal(`${quoted(name)} is a key and a section; an object cannot hold both`);
      return [name, single(this.#sectionsNamed(name).map((section) => section.toObject()))];
    });
    return Object.fromEntries([...this.getKeys().map((key) => [key, single(this.getValues(key))]), ...sections]);
  }

  /** Sets the keys and sections of plain data, all or none, and leaves the others alone. */
  assign(changes: IniChanges): void {
    const copy = Object.entries(structuredClone(changes));
    this.#edit(() => {
      for (const [name, change] of copy) {
        if (change === undefined) continue;
        const items = change === null ? [] : [change].flat();
        const objects = items.filter((item) => typeof item === "object");
        if (change === null) this.deleteSection(name);
        if (objects.length === 0) this.setValues(name, items.map(String));
        else if (objects.length < items.length) throw this.#list.refusal(`${quoted(name)} mixes values and sections`);
        for (const [at, object] of objects.entries())
          (this.#sectionsNamed(name)[at] ?? this.addSection(name)).assign(object);
      }
    });
  }

  get #content(): Content {
    const { outline, tokens, grammar } = this.#list;
    if (this.#cached?.outline === outline) return this.#cached;
    const address = this.#address;
    let blocks = address ? (address.parent.#content.children.get(address.name) ?? []) : [outline.root];
    if (address && grammar.dialect.repeatNames) blocks = blocks.slice(address.occurrence, address.occurrence + 1);
    const content: Content = { outline, blocks, keys: new Map(), children: new Map() };
    for (const block of blocks) {
      for (const child of block.children) listIn(content.children, child.name).push(child);
      for (const index of block.entries) {
        const { name } = tokens[index];
        const indexes = listIn(content.keys, name);
        // A key that replaces an earlier one takes the later position.
        if (indexes.push(index) > 1 && !grammar.canRepeat(name) && content.keys.delete(name))
          content.keys.set(name, indexes);
      }
    }
    this.#cached = content;
    return content;
  }

  #fold(name: string): string {
    return this.#list.grammar.fold(name);
  }

  #text(key: string, value: unknown): string {
    if (typeof value === "string") return value;
    throw this.#list.refusal(`the value of ${quoted(key)} must be a string`);
  }

  #indexes(key: string): readonly number[] {
    return this.#content.keys.get(this.#fold(key)) ?? [];
  }

  #counting(key: string): readonly number[] {
    return this.#list.grammar.canRepeat(this.#fold(key)) ? this.#indexes(key) : this.#indexes(key).slice(-1);
  }

  #commented(key: string | undefined): number | undefined {
    if (key !== undefined) return this.#counting(key)[0];
    return this.#address && this.#content.blocks[0]?.begin;
  }

  #sectionsNamed(given: string): IniSection[] {
    const name = this.#fold(given);
    const blocks = this.#content.children.get(name) ?? [];
    return (this.#list.grammar.dialect.repeatNames ? blocks : blocks.slice(0, 1)).map(
      (_, occurrence) => new IniSection(this.#list, { parent: this, name, occurrence }),
    );
  }

  #lastBlock(): Block {
    const block = this.#content.blocks.at(-1);
    if (block) return block;
    throw this.#list.refusal(`section ${quoted(this.name)} is not in the file`);
  }

  #removeLast(key: string, withComment?: boolean): void {
    const [index] = this.#indexes(key).slice(-1);
    removeTokens(this.#list, index, index, withComment);
  }

  #create(): void {
    if (!this.#address || this.#content.blocks.length > 0) return;
    const { parent, name } = this.#address;
    parent.#create();
    addBlock(this.#list, parent.#lastBlock(), parent.#depth, name);
    // After a section that never ends, the new one has landed inside that.
    this.#lastBlock();
  }

  /** An edit that needs this section, and brings it back if it has gone from the file on disk. */
  #edit(action: () => void): void {
    this.#lastBlock();
    this.#list.edit(action, () => {
      this.#create();
      action();
    });
  }
}

function listIn<Item>(lists: Map<string, Item[]>, name: string): Item[] {
  const list = lists.get(name) ?? [];
  lists.set(name, list);
  return list;
}

/** The names that match a pattern, or all without one. */
export function matching(names: string[], pattern: IniPattern | undefined): string[] {
  const compiled = pattern === undefined ? undefined : compilePattern(pattern);
  return compiled ? names.filter((name) => compiled.test(name)) : names;
}
