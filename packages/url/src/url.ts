import { UrlAccessors } from "./accessors.js";
import { withoutSecrets } from "./apply-scheme.js";
import { splitUrl, textOfWhatwgUrl } from "./components.js";
import { UrlParsingException } from "./errors.js";
import { registry, schemeNamed } from "./registry.js";
import type { UrlScheme } from "./scheme.js";
import { COMPLETE_VIEW, givenOptions, printUrl, type ViewOptions } from "./view.js";

/**
 * A URL checked by the rules of its scheme. Nothing is trimmed or repaired, and dot segments and default ports stay.
 * The password is left out of strings, JSON and inspection unless it is asked for.
 */
export class Url extends UrlAccessors {
  #view: Partial<ViewOptions> = {};

  /** Parses percent-encoded text, copies a `Url` or converts a WHATWG `URL`. With no argument the URL is empty. */
  constructor(source?: string | Url | URL) {
    super();
    if (source !== undefined) this.assign(source);
  }

  /** Parses percent-encoded text. An absolute path becomes a `file` URL. */
  static parseUrl(text: string): Url {
    return new Url(text);
  }

  /** Converts a WHATWG `URL`, escaping the characters that only its parser leaves bare. */
  static fromURL(url: URL): Url {
    return new Url(url);
  }

  /** Sets the rules for a scheme name from now on. False, with no change, if the rules do not claim the name. */
  static registerScheme(name: string, scheme: UrlScheme): boolean {
    if (!scheme.isValidScheme(name)) return false;
    registry.set(name.toLowerCase(), scheme);
    return true;
  }

  /** The registered scheme names, sorted. */
  static getRegisteredSchemes(): string[] {
    return [...registry.keys()].sort();
  }

  /** Whether the scheme has rules of its own. */
  static isRegisteredScheme(name: string): boolean {
    return registry.has(name.toLowerCase());
  }

  /** Whether the scheme is on this machine: hd, cd, dvd, dir, file, iso. */
  static schemeIsLocal(name: string): boolean {
    return schemeNamed(name).rules.classes.includes("local");
  }

  /** Whether the scheme is on the network: http, https, ftp, sftp, tftp, nfs, nfs4, smb, cifs. */
  static schemeIsRemote(name: string): boolean {
    return schemeNamed(name).rules.classes.includes("remote");
  }

  /** Whether the scheme is a removable medium: cd, dvd. */
  static schemeIsVolatile(name: string): boolean {
    return schemeNamed(name).rules.classes.includes("volatile");
  }

  /** Whether the scheme is downloaded, not mounted: http, https, ftp, sftp, tftp. */
  static schemeIsDownloading(name: string): boolean {
    return schemeNamed(name).rules.classes.includes("downloading");
  }

  /** Orders URLs by their complete strings; suits `Array.prototype.sort`. */
  static compare(a: Url, b: Url): -1 | 0 | 1 {
    const [left, right] = [a.asCompleteString(), b.asCompleteString()];
    return left < right ? -1 : left > right ? 1 : 0;
  }

  /** Replaces the whole URL, view options included. On an error it stays as it was. */
  assign(source: string | Url | URL): this {
    if (source instanceof Url) {
      this.replace(source.components, source.schemeRules);
      this.#view = source.#view;
      return this;
    }
    if (typeof source !== "string" && !(source instanceof URL)) {
      throw new UrlParsingException("A Url is made from a string, a Url or a WHATWG URL");
    }
    const components = splitUrl(typeof source === "string" ? source : textOfWhatwgUrl(source));
    this.replace(components, schemeNamed(components.scheme));
    this.#view = {};
    return this;
  }

  /** An independent copy. */
  clone(): Url {
    return new Url(this);
  }

  /** Whether the complete strings are equal. */
  equals(other: Url): boolean {
    return Url.compare(this, other) === 0;
  }

  /** The names that this URL's rules are limited to; empty if they suit any. */
  getKnownSchemes(): string[] {
    return [...this.schemeRules.rules.knownSchemes];
  }

  /** Whether the name is well formed and among the known schemes, if there are any. */
  isValidScheme(name: string): boolean {
    return this.schemeRules.isValidScheme(name);
  }

  /** Whether the URL has a scheme, and all that the scheme needs to be of use. */
  isValid(): boolean {
    return this.schemeRules.isValid(this.components);
  }

  /** `Url.schemeIsLocal` for this URL's scheme. */
  schemeIsLocal(): boolean {
    return Url.schemeIsLocal(this.getScheme());
  }

  /** `Url.schemeIsRemote` for this URL's scheme. */
  schemeIsRemote(): boolean {
    return Url.schemeIsRemote(this.getScheme());
  }

  /** `Url.schemeIsVolatile` for this URL's scheme. */
  schemeIsVolatile(): boolean {
    return Url.schemeIsVolatile(this.getScheme());
  }

  /** `Url.schemeIsDownloading` for this URL's scheme. */
  schemeIsDownloading(): boolean {
    return Url.schemeIsDownloading(this.getScheme());
  }

  /** The options that `asString` uses. */
  getViewOptions(): ViewOptions {
    return { ...this.schemeRules.rules.view, ...this.#view };
  }

  /** Changes the given view options and keeps the others. */
  setViewOptions(options: Partial<ViewOptions>): void {
    this.#view = { ...this.#view, ...givenOptions(options) };
  }

  /** The URL under its view options, changed by those given. By default: no password, no path parameters. */
  asString(options: Partial<ViewOptions> = {}): string {
    const view = { ...this.getViewOptions(), ...givenOptions(options) };
    const { components, schemeRules } = this;
    const query = view.withPassword ? components.query : withoutSecrets(components.query, schemeRules);
    view.emptyPathParams &&= schemeRules.rules.pathParams !== "refused";
    return printUrl({ ...components, query }, view);
  }

  /** Every component, the password included, whatever this URL's view options are. */
  asCompleteString(): string {
    return printUrl(this.components, { ...this.schemeRules.rules.view, ...COMPLETE_VIEW });
  }

  /** The same as `asString`. */
  override toString(options?: Partial<ViewOptions>): string {
    return this.asString(options);
  }

  /** LiMaL's name for `asCompleteString`. */
  toCompleteString(): string {
    return this.asCompleteString();
  }

  /** The same as `asString()`, so `JSON.stringify` hides the password. */
  toJSON(): string {
    return this.asString();
  }

  /** A WHATWG `URL` with every component, the password included, unless the options leave some out. */
  toURL(options: Partial<ViewOptions> = {}): URL {
    const { host, password, pathName } = this.components;
    // A path that is relative must not gain a slash.
    const emptyAuthority = this.schemeRules.rules.view.emptyAuthority && pathName.startsWith("/");
    const view = { ...this.schemeRules.rules.view, ...COMPLETE_VIEW, emptyAuthority, ...givenOptions(options) };
    let url: URL;
    try {
      url = new URL(this.asString(view));
    } catch {
      // The cause is dropped because it quotes the input.
      throw new UrlParsingException("The URL has no WHATWG form: its scheme or host is not accepted there");
    }
    // A token is often a password with no user name, which the string form leaves out.
    if (view.withPassword && view.withUsername && host) url.password = password;
    return url;
  }

  /** What `console.log` shows. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Url(${this.asString()})`;
  }
}
