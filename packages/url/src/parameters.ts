import { cut } from "./components.js";
import { UrlBadComponentException, UrlNotSupportedException } from "./errors.js";
import { type Alphabet, type Encoding, tryDecode } from "./percent-encoding.js";

/** Decoded parameters, as a `Map` or a plain object. */
export type ParamMapInit = ReadonlyMap<string, string> | Readonly<Record<string, string>>;

/** Parameters written as `key=value` items between separators. */
export class ParameterSyntax {
  constructor(
    protected readonly alphabet: Alphabet,
    readonly separator: string,
  ) {}

  /** The encoded items. */
  split(text: string): string[] {
    return text === "" ? [] : text.split(this.separator);
  }

  /** The text of encoded items. */
  join(items: readonly string[]): string {
    const index = items.findIndex((item) => item.includes(this.separator));
    if (index < 0) return items.join(this.separator);
    const escaped = this.alphabet.encode(this.separator, this.separator);
    throw new UrlBadComponentException(`Parameter ${index + 1} holds "${this.separator}"; write it as ${escaped}`);
  }

  /** All parameters; of equal keys the last wins. */
  toMap(text: string, encoding: Encoding): Map<string, string> {
    const convert = (part: string): string => this.alphabet.to(part, encoding);
    return new Map(this.pairs(text).map(([key, value]) => [convert(key), convert(value)]));
  }

  /** One value. The others are not decoded, so a bad neighbour does no harm. */
  get(text: string, key: string, encoding: Encoding): string {
    const pair = this.pairs(text).findLast(
      ([written]) => tryDecode(written) === key || (encoding === "encoded" && written === key),
    );
    return this.alphabet.to(pair?.[1] ?? "", encoding);
  }

  /** The text of decoded parameters, sorted by key. */
  fromMap(parameters: ParamMapInit): string {
    return entriesOf(parameters)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, value]) => {
        const name = this.alphabet.encode(key, `${this.separator}=`);
        return value === "" ? name : `${name}=${this.alphabet.encode(value, this.separator)}`;
      })
      .join(this.separator);
  }

  /** The text with one parameter set. */
  set(text: string, key: string, value: string): string {
    return this.fromMap(this.toMap(text, "decoded").set(key, value));
  }

  /** The text without one parameter; the others stay as written. */
  delete(text: string, key: string): string {
    return this.split(text)
      .filter((item) => tryDecode(cut(item, "=")[0]) !== key)
      .join(this.separator);
  }

  protected pairs(text: string): [string, string][] {
    return this.split(text)
      .filter((item) => item !== "")
      .map((item) => cut(item, "="));
  }
}

/** Parameters told apart by their position alone, as in LDAP's `attrs?scope?filter?exts`. */
export class PositionalSyntax extends ParameterSyntax {
  readonly #fields: readonly string[];

  constructor(alphabet: Alphabet, separator: string, fields: readonly string[]) {
    super(alphabet, separator);
    this.#fields = fields;
  }

  override fromMap(parameters: ParamMapInit): string {
    const values = new Map(entriesOf(parameters));
    for (const key of values.keys()) {
      if (!this.#fields.includes(key)) throw this.#unsupported(`has no field ${JSON.stringify(key)}`);
    }
    return this.#fields.map((key) => this.alphabet.encode(values.get(key) ?? "", this.separator)).join(this.separator);
  }

  override set(): never {
    throw this.#unsupported("is set whole, with setQueryStringMap");
  }

  override delete(): never {
    return this.set();
  }

  protected override pairs(text: string): [string, string][] {
    const values = this.split(text);
    if (values.length > this.#fields.length) throw this.#unsupported(`has ${values.length} fields`);
    return values.map((value, index) => [this.#fields[index], value]);
  }

  #unsupported(cause: string): UrlNotSupportedException {
    return new UrlNotSupportedException(`The URL's query ${cause}; its scheme's fields are ${this.#fields.join(", ")}`);
  }
}

function entriesOf(parameters: ParamMapInit): [string, string][] {
  return parameters instanceof Map ? [...parameters] : Object.entries(parameters);
}
