import { posix } from "node:path";
import { RepoError } from "@solvkit/repos";
import type { RootFiles } from "../common/root-files.js";

const MAX_INCLUDE_DEPTH = 10;
/** Blanks, a comment, a directive's name, a mark, or a word that may hold quoted text. */
const TOKEN = /\s+|\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|#(?:include|clear)\b|#.*|[{};]|(?:"[^"\n]*"|[^\s"{};#/]|\/(?![/*]))+/y;

/** One assignment, with where it was made. */
export interface ConfEntry {
  /** In lower case, with `::` between its parts. An item of a list ends in `::`. */
  readonly key: string;
  /** The key as it was written. */
  readonly name: string;
  readonly value: string;
  readonly place: string;
}

/** The files that apt reads in a folder of parts: those with this extension or none, and with a plain name. */
export function partsIn(root: RootFiles, folder: string, extension: string): string[] {
  return root.files(folder, new RegExp(`^(\\w[\\w:-]*|\\w[\\w.:-]*\\.${extension})$`));
}

/** apt's tree of settings. Keys ignore case. */
export class AptConf {
  entries: ConfEntry[] = [];
  private readonly root: RootFiles;

  constructor(root: RootFiles) {
    this.root = root;
  }

  set(name: string, value: string, place: string): void {
    this.entries.push({ key: name.toLowerCase(), name, value, place });
  }

  /** The last assignment to a key. */
  entry(name: string): ConfEntry | undefined {
    const wanted = name.toLowerCase();
    return this.entries.findLast(({ key }) => key === wanted);
  }

  text(name: string): string | undefined {
    return this.entry(name)?.value || undefined;
  }

  /** Like apt, this takes a value that it does not know for "not set". */
  flag(name: string): boolean | undefined {
    const value = this.text(name) ?? "";
    if (/^(1|yes|true|on|enable|with)$/i.test(value)) return true;
    return /^(0|no|false|off|disable|without)$/i.test(value) ? false : undefined;
  }

  /** The items below a key; or, if it has a value of its own, that value's parts between commas. */
  list(name: string): ConfEntry[] | undefined {
    const own = this.entry(name);
    if (own?.value) return own.value.split(",").flatMap((value) => (value ? { ...own, value } : []));
    const prefix = `${name.toLowerCase()}::`;
    const items = this.entries.filter(({ key }) => key.startsWith(prefix) && !key.slice(prefix.length).includes("::"));
    const current = items.filter((item) => item.key === prefix || item === this.entry(item.key));
    return own || current.length > 0 ? current.filter(({ value }) => value) : undefined;
  }

  /** Lets the settings that are meant for one program override the general ones. */
  adoptBinary(program: string): void {
    const prefix = `binary::${program}::`;
    for (const { key, name, value, place } of [...this.entries])
      if (key.startsWith(prefix)) this.set(name.slice(prefix.length), value, place);
  }

  /** Reads a file of the root, if it is there. */
  read(file: string, depth = 0): void {
    const text = this.root.text(file) ?? "";
    const scopes: string[] = [];
    let words: string[] = [];
    let line = 1;
    let start = 1;
    const fail = (reason: string, at = start): never => {
      throw new RepoError("INVALID_CONFIG", `${this.root.label(file)}:${at}`, reason);
    };
    for (let at = 0; at < text.length; ) {
      TOKEN.lastIndex = at;
      const token = TOKEN.exec(text)?.[0] ?? fail("a quotation mark is not closed", line);
      at += token.length;
      if (words.length === 0) start = line;
      line += token.split("\n").length - 1;
      if (/^(\s|\/[/*]|#(?!(include|clear)$))/.test(token)) continue;
      if (!"{};".includes(token)) {
        words.push(token);
        continue;
      }
      const statement = { words, scopes, opens: token === "{", place: `${this.root.label(file)}:${start}`, fail };
      if (words[0]?.startsWith("#")) this.obey(statement, depth);
      else this.assign(statement);
      if (token === "}") scopes.pop();
      words = [];
    }
    if (words.length > 0) fail('the last setting does not end in ";"');
  }

  private assign({ words, scopes, opens, place, fail }: Statement): void {
    if (opens && words.length === 0) fail('a "{" has no name before it');
    const [first, ...rest] = words.map((word) => word.replaceAll('"', ""));
    // Quoted pieces are joined; a bare word is a whole value.
    if (rest.length > 1 && !words.slice(1).every((word) => word.startsWith('"')))
      fail(`${first} has more than a value; is a ";" missing?`);
    if (rest.length > 0) this.set([...scopes, first].join("::"), rest.join(" "), place);
    else if (first !== undefined && !opens) this.set([...scopes, ""].join("::"), first, place);
    if (opens) scopes.push(first);
  }

  private obey({ words, scopes, fail }: Statement, depth: number): void {
    const [directive, argument] = words.map((word) => word.replaceAll('"', ""));
    if (scopes.length > 0) fail(`${directive} must stand outside any "{ }"`);
    if (words.length !== 2) fail(`${directive} takes one argument`);
    if (directive === "#clear") {
      const cleared = argument.toLowerCase();
      this.entries = this.entries.filter(({ key }) => key !== cleared && !key.startsWith(`${cleared}::`));
      return;
    }
    if (depth >= MAX_INCLUDE_DEPTH) fail(`files include each other more than ${MAX_INCLUDE_DEPTH} deep`);
    const path = posix.resolve("/", argument);
    if (this.root.locate(path) === undefined) fail(`the included ${argument} is not there`);
    for (const file of argument.endsWith("/") ? partsIn(this.root, path, "conf") : [path]) this.read(file, depth + 1);
  }
}

/** The words up to a `;`, `{` or `}`, and the scopes that are open around them. */
interface Statement {
  readonly words: readonly string[];
  readonly scopes: string[];
  readonly opens: boolean;
  readonly place: string;
  fail(reason: string): never;
}
