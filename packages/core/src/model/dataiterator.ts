import { messageOf } from "@solvkit/errors/internal";
import type { AttributeKey } from "../attributes/keys.js";
import { lookupKeys, lookupValues, type Owner } from "../attributes/lookup.js";
import { checkChoice } from "../choice.js";
import { invalidArgument } from "../errors.js";
import { globMatcher } from "../glob.js";
import { type AttributeValue, Datapos, publicValue } from "./datapos.js";
import { storeOf } from "./handles.js";
import type { Pool } from "./pool.js";
import type { Repo } from "./repo.js";
import type { Solvable } from "./solvable.js";

const MATCH_MODES = ["exact", "prefix", "suffix", "substring", "glob", "regex"] as const;

/** How a search text is compared with a value. */
export type MatchMode = (typeof MATCH_MODES)[number];

/** What to look for, and how. */
export interface TextMatch {
  /** Without it, everything matches. */
  readonly match?: string;
  /** Default `exact`. */
  readonly mode?: MatchMode;
  readonly ignoreCase?: boolean;
}

/** The options of `search()`. */
export interface SearchOptions extends TextMatch {
  /** Default: every key. */
  readonly key?: AttributeKey;
  /** The arrays of structures to look inside, outermost first: `["solvable:changelog"]`. */
  readonly within?: readonly AttributeKey[];
  /** Match whole paths in file lists, not base names. */
  readonly fullPath?: boolean;
  /** Load file lists that are still stubs, instead of searching only the paths at hand. */
  readonly completeFileList?: boolean;
  /** Match checksums, as hex. */
  readonly checksums?: boolean;
}

/** One value that a search found. */
export interface Datamatch {
  readonly repo: Repo;
  /** Undefined in a repository's own metadata. */
  readonly solvable: Solvable | undefined;
  readonly key: string;
  readonly value: AttributeValue;
  /** What the search text is compared with; undefined for values that have no text. */
  readonly text: string | undefined;
  /** The structure that holds the value, in a search with `within`. */
  readonly parent: Datapos | undefined;
}

export function compileTextMatch({ match, mode = "exact", ignoreCase = false }: TextMatch): (text: string) => boolean {
  checkChoice("match mode", mode, MATCH_MODES);
  if (match === undefined) return () => true;
  if (mode === "glob") return globMatcher(match, ignoreCase);
  const literal = match.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const source = {
    exact: `^${literal}$`,
    prefix: `^${literal}`,
    suffix: `${literal}$`,
    substring: literal,
    regex: match,
  }[mode];
  try {
    const pattern = new RegExp(source, (ignoreCase ? "i" : "") + (mode === "regex" ? "m" : ""));
    return (text) => pattern.test(text);
  } catch (error) {
    throw invalidArgument(messageOf(error));
  }
}

function textOf(value: AttributeValue, options: SearchOptions): string | undefined {
  if (value.type === "str") return value.value;
  if (value.type === "id" || value.type === "idArray") return value.value.name;
  if (value.type === "file") return options.fullPath ? value.directory + value.name : value.name;
  if (value.type === "diskUsage") return value.directory;
  return value.type === "checksum" && options.checksums ? value.value.hex : undefined;
}

/** The matches of a search, found as they are asked for. Get one from a `search()` method. */
export class Dataiterator implements Iterable<Datamatch> {
  readonly #pool: Pool;
  readonly #owners: () => Iterable<Owner>;
  readonly #options: SearchOptions;
  readonly #test: (text: string) => boolean;
  #skipping = false;

  /** @internal */
  constructor(pool: Pool, owners: () => Iterable<Owner>, options: SearchOptions) {
    this.#pool = pool;
    this.#owners = owners;
    this.#options = options;
    this.#test = compileTextMatch(options);
  }

  /** Leaves the current solvable and goes on with the next. */
  skipSolvable(): void {
    this.#skipping = true;
  }

  *[Symbol.iterator](): Iterator<Datamatch> {
    const pool = this.#pool;
    const options = this.#options;
    const store = storeOf(pool);
    const wanted = options.key === undefined ? undefined : [store.strings.find(options.key)];
    const fileList = store.strings.find("solvable:filelist");
    for (const top of this.#owners()) {
      this.#skipping = false;
      const repo = top.repo && pool.repo(top.repo.id);
      if (repo === undefined) continue;
      owner: for (const owner of this.#descend(top)) {
        for (const key of wanted ?? lookupKeys(owner)) {
          for (const stored of lookupValues(store, owner, key, key !== fileList || options.completeFileList === true)) {
            const value = publicValue(pool, owner, stored);
            const text = textOf(value, options);
            if (options.match !== undefined && (text === undefined || !this.#test(text))) continue;
            const solvable = top.handle > 0 ? pool.solvable(top.handle) : undefined;
            const parent = owner === top ? undefined : new Datapos(pool, owner);
            yield { repo, solvable, key: store.strings.text(key), value, text, parent };
            if (this.#skipping) break owner;
          }
        }
      }
    }
  }

  #descend(top: Owner): Owner[] {
    const store = storeOf(this.#pool);
    let owners = [top];
    for (const key of this.#options.within ?? []) {
      const values = owners.flatMap((owner) => lookupValues(store, owner, store.strings.find(key)));
      owners = values.flatMap((value) => (value.type === "struct" ? [{ repo: top.repo, ...value }] : []));
    }
    return owners;
  }
}
