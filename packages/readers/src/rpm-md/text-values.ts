import type { AttributeKey } from "@solvkit/core";
import type { Load, Reporter } from "../common/load.js";
import { type Place, quote } from "../common/read-error.js";

/** A whole number, or undefined for no text. Other text gives a warning. A fraction is dropped. */
export function countOf(text: string | undefined, what: string, reporter: Reporter, place?: Place): number | undefined {
  if (text === undefined || text.trim() === "") return undefined;
  if (/^\s*\d{1,15}(\.\d*)?\s*$/.test(text)) return Math.floor(Number(text));
  reporter.warn(`<${what}> has ${quote(text)} for a number`, place);
  return undefined;
}

/** Stores attributes by their keys' names, for the smaller formats. A missing or empty value is left out. */
export class TextValues {
  private readonly load: Load;

  constructor(load: Load) {
    this.load = load;
  }

  /** The string id of a text. */
  id(text: string): number {
    return this.load.store.strings.intern(text);
  }

  setStr(handle: number, key: AttributeKey, text: string | undefined): void {
    if (text) this.load.area.setStr(handle, this.id(key), text);
  }

  setId(handle: number, key: AttributeKey, text: string | undefined): void {
    if (text) this.load.area.setId(handle, this.id(key), this.id(text));
  }

  addId(handle: number, key: AttributeKey, text: string | undefined): void {
    if (text) this.load.area.addId(handle, this.id(key), this.id(text));
  }

  setNum(handle: number, key: AttributeKey, value: number | undefined): void {
    if (value) this.load.area.setNum(handle, this.id(key), value);
  }

  setVoid(handle: number, key: AttributeKey): void {
    this.load.area.setVoid(handle, this.id(key));
  }

  /** Appends a structure, by default a new one, and returns its handle. */
  addStruct(handle: number, key: AttributeKey, struct: number = this.load.area.newHandle()): number {
    this.load.area.addStruct(handle, this.id(key), struct);
    return struct;
  }
}
