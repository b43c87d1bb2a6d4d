import { UrlBadComponentException, UrlDecodingException } from "./errors.js";

/** Whether a component is given or wanted as plain text or with its `%XX` escapes. */
export type Encoding = "decoded" | "encoded";

/** The characters that one component may hold without an escape. */
export class Alphabet {
  readonly #label: string;
  readonly #unsafe: RegExp;
  readonly #illegal: RegExp;

  /** `safe` is never escaped; `tolerated` is accepted in encoded text. Both are character class bodies. */
  constructor(label: string, safe: string, tolerated = "") {
    this.#label = label;
    this.#unsafe = new RegExp(`[^\\w.~\\-${safe}]`, "gu");
    this.#illegal = new RegExp(`[^\\w.~\\-%${safe}${tolerated}]|%(?![0-9A-Fa-f]{2})`, "gu");
  }

  /** Escapes plain text, and also the otherwise safe `separators`. */
  encode(text: string, separators = ""): string {
    let encoded = text.replace(this.#unsafe, (character) => this.#escape(character));
    for (const separator of separators) encoded = encoded.replaceAll(separator, this.#escape(separator));
    return encoded;
  }

  /** The encoded form of text that a caller gave either way. */
  from(text: string, encoding: Encoding): string {
    return encoding === "encoded" ? text : this.encode(text);
  }

  /** Escapes what a laxer parser left bare, and keeps complete escapes. */
  repair(encoded: string): string {
    return encoded.replace(this.#illegal, (character) => this.#escape(character));
  }

  /** Throws unless the text holds only legal characters and complete escapes. */
  check(encoded: string): void {
    const offset = encoded.search(this.#illegal);
    if (offset < 0) return;
    if (this === PASSWORD) {
      throw new UrlBadComponentException("The URL's password holds a character that must be percent-encoded");
    }
    const [character = ""] = encoded.slice(offset, offset + 2);
    const shown = /[ -~]/.test(character) ? JSON.stringify(character) : "a control or non-ASCII character";
    throw new UrlBadComponentException(
      `The URL's ${this.#label} holds ${shown} at offset ${offset}; write it as ${this.#escape(character)}`,
    );
  }

  /** The component in the wanted encoding. */
  to(encoded: string, encoding: Encoding): string {
    if (encoding === "encoded") return encoded;
    const text = tryDecode(encoded);
    if (text === undefined) throw new UrlDecodingException(`The URL's ${this.#label} holds escapes that are not UTF-8`);
    if (text.includes("\0")) throw new UrlDecodingException(`The URL's ${this.#label} holds an encoded NUL (%00)`);
    return text;
  }

  #escape(character: string): string {
    if (/\p{Cs}/u.test(character)) {
      throw new UrlBadComponentException(`The URL's ${this.#label} holds half of a surrogate pair`);
    }
    const code = character.charCodeAt(0);
    return code < 0x80 ? `%${code.toString(16).toUpperCase().padStart(2, "0")}` : encodeURIComponent(character);
  }
}

/** Decodes escapes, or gives `undefined` if they are incomplete or not UTF-8. */
export function tryDecode(encoded: string): string | undefined {
  try {
    return decodeURIComponent(encoded);
  } catch {
    return undefined;
  }
}

const DELIMITERS = "!$&'()*+,=";
// Braces are tolerated so that repository variables survive until they are expanded.
const BRACES = "{}";

/** The user name's alphabet. */
export const USERNAME: Alphabet = new Alphabet("user name", `${DELIMITERS};`);
/** The password's alphabet. */
export const PASSWORD: Alphabet = new Alphabet("password", `${DELIMITERS};:`);
/** A host name's alphabet. */
export const HOST: Alphabet = new Alphabet("host", `$${BRACES}`);
/** The path name's alphabet. */
export const PATH_NAME: Alphabet = new Alphabet("path", `${DELIMITERS}:@/`, BRACES);
/** The alphabet of a path with its parameters, and of the parameters alone. */
export const PATH_DATA: Alphabet = new Alphabet("path", `${DELIMITERS}:@/;`, BRACES);
/** The query's alphabet. */
export const QUERY: Alphabet = new Alphabet("query", `${DELIMITERS}:@/;?`, BRACES);
/** The fragment's alphabet. */
export const FRAGMENT: Alphabet = new Alphabet("fragment", `${DELIMITERS}:@/;?`, BRACES);
