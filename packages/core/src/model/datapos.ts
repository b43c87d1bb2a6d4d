import type { Checksum } from "../attributes/checksum.js";
import type { StoredValue } from "../attributes/entry-cursor.js";
import type { AttributeKey } from "../attributes/keys.js";
import type { Location } from "../attributes/location.js";
import { lookupKeys, lookupValues, type Owner } from "../attributes/lookup.js";
import { Dataiterator, type SearchOptions } from "./dataiterator.js";
import type { Dep } from "./dep.js";
import { OWNERS, storeOf } from "./handles.js";
import type { Pool } from "./pool.js";
import type { Repo } from "./repo.js";

/** An attribute's value, or one item of an array. */
export type AttributeValue =
  | { readonly type: "void" }
  | { readonly type: "id" | "idArray"; readonly value: Dep }
  | { readonly type: "num"; readonly value: number }
  | { readonly type: "str"; readonly value: string }
  | { readonly type: "binary"; readonly value: Uint8Array }
  | { readonly type: "checksum"; readonly value: Checksum }
  | { readonly type: "file"; readonly directory: string; readonly name: string }
  | { readonly type: "diskUsage"; readonly directory: string; readonly kib: number; readonly files: number }
  | { readonly type: "struct"; readonly value: Datapos };

export function publicValue(pool: Pool, owner: Owner, value: StoredValue): AttributeValue {
  if ("id" in value) return { type: value.type, value: pool.depById(value.id) };
  if (value.type !== "struct") return value;
  return { type: "struct", value: new Datapos(pool, { repo: owner.repo, area: value.area, handle: value.handle }) };
}

/** The look-ups that solvables, repository metadata and nested structures share. A missing value is undefined. */
export abstract class Attributes {
  readonly pool: Pool;

  /** @internal */
  constructor(pool: Pool) {
    this.pool = pool;
  }

  /** @internal */
  protected abstract owner(): Owner;

  /** The keys that have a value. */
  keys(): string[] {
    const store = storeOf(this.pool);
    const owner = this.owner();
    const present = lookupKeys(owner).filter((key) => lookupValues(store, owner, key).length > 0);
    return present.map((key) => store.strings.text(key));
  }

  /** The value with its type, or the items of an array; none if the key is not set. */
  lookup(key: AttributeKey): AttributeValue[] {
    const store = storeOf(this.pool);
    const owner = this.owner();
    const id = store.strings.find(key);
    return id === 0 ? [] : lookupValues(store, owner, id).map((value) => publicValue(this.pool, owner, value));
  }

  /** Text, whether it is stored as such or as an id. */
  lookupStr(key: AttributeKey): string | undefined {
    const [found] = this.lookup(key);
    return found?.type === "str" || found?.type === "id" ? found.value.toString() : undefined;
  }

  /** Text in the first of the languages that has it (`de_AT` falls back to `de`), or else untranslated. */
  lookupTranslated(key: AttributeKey, languages: readonly string[] = this.pool.languages): string | undefined {
    for (const language of languages) {
      const general = language.replace(/[-_.@].*/, "");
      const text = this.lookupStr(`${key}:${language}`) ?? this.lookupStr(`${key}:${general}`);
      if (text !== undefined) return text;
      // Untranslated text is English.
      if (general === "en" && this.lookupStr(key) !== undefined) break;
    }
    return this.lookupStr(key);
  }

  lookupId(key: AttributeKey): Dep | undefined {
    const [found] = this.lookup(key);
    return found?.type === "id" ? found.value : undefined;
  }

  lookupNum(key: AttributeKey): number | undefined {
    const [found] = this.lookup(key);
    return found?.type === "num" ? found.value : undefined;
  }

  /** Whether the key is set as a mark without a value. */
  lookupVoid(key: AttributeKey): boolean {
    return this.lookup(key)[0]?.type === "void";
  }

  lookupBinary(key: AttributeKey): Uint8Array | undefined {
    const [found] = this.lookup(key);
    return found?.type === "binary" ? found.value : undefined;
  }

  lookupChecksum(key: AttributeKey = "solvable:checksum"): Checksum | undefined {
    const [found] = this.lookup(key);
    return found?.type === "checksum" ? found.value : undefined;
  }

  /** An array of strings or dependencies. */
  lookupIdArray(key: AttributeKey): Dep[] {
    return this.lookup(key).flatMap((item) => (item.type === "idArray" || item.type === "id" ? [item.value] : []));
  }

  /** The whole paths of a file list. */
  lookupFiles(key: AttributeKey = "solvable:filelist"): string[] {
    return this.lookup(key).flatMap((item) => (item.type === "file" ? [item.directory + item.name] : []));
  }

  /** The structures of an array such as `solvable:changelog`. */
  lookupStructs(key: AttributeKey): Datapos[] {
    return this.lookup(key).flatMap((item) => (item.type === "struct" ? [item.value] : []));
  }

  /** Searches these attributes. */
  search(options: SearchOptions = {}): Dataiterator {
    return new Dataiterator(this.pool, () => [this.owner()], options);
  }
}

/** A place that has attributes and is not a solvable: a repository's metadata, or a nested structure. */
export class Datapos extends Attributes {
  readonly #owner: Owner;

  /** @internal */
  constructor(pool: Pool, owner: Owner) {
    super(pool);
    this.#owner = owner;
    OWNERS.set(this, owner);
  }

  /** @internal */
  protected owner(): Owner {
    return this.#owner;
  }

  /** Undefined once it was removed from the pool. */
  get repo(): Repo | undefined {
    return this.pool.repo(this.#owner.repo?.id ?? 0);
  }

  /** For an entry of `repository:deltainfo`: where the delta rpm lies. */
  lookupDeltaLocation(): Location | undefined {
    const [directory, name, evr, suffix] = ["dir", "name", "evr", "suffix"].map((part) =>
      this.lookupStr(`delta:loc${part}`),
    );
    if (name === undefined) return undefined;
    const path = `${directory ? `${directory}/` : ""}${name}${evr ? `-${evr}` : ""}${suffix ? `.${suffix}` : ""}`;
    return { path, mediaNumber: this.lookupNum("solvable:medianr") ?? 0 };
  }

  /** For an entry of `repository:deltainfo`: the sequence that identifies the delta's base. */
  lookupDeltaSequence(): string | undefined {
    const parts = ["name", "evr", "num"].map((part) => this.lookupStr(`delta:seq${part}`));
    return parts[0] === undefined ? undefined : parts.filter((part) => part !== undefined).join("-");
  }
}
