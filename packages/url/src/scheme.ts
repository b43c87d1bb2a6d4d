import { isSchemeName, type UrlComponents } from "./components.js";
import { UrlBadComponentException } from "./errors.js";
import { DEFAULT_VIEW, givenOptions, type ViewOptions } from "./view.js";

/** What a scheme says about a component. */
export type Presence = "required" | "optional" | "refused";

/** The classes that `schemeIsLocal` and its siblings test. */
export type SchemeClass = "local" | "remote" | "volatile" | "downloading";

/** A scheme's rules. The defaults are those of a scheme that is not registered. */
export interface UrlSchemeOptions {
  /** The only names that these rules may be registered under. Default: any. */
  readonly knownSchemes?: readonly string[];
  /** Default: none. */
  readonly classes?: readonly SchemeClass[];
  /** Each component is `optional` by default. */
  readonly host?: Presence;
  /** The user name and password. */
  readonly credentials?: Presence;
  readonly port?: Presence;
  readonly path?: Presence;
  /** When refused, `;` is an ordinary character of the path. */
  readonly pathParams?: Exclude<Presence, "required">;
  readonly fragment?: Presence;
  /** Store a path that starts `//` as `/%2F` even beside a host, as FTP needs to reach the server's root. */
  readonly escapeDoubleSlash?: boolean;
  /** The character between path parameters. Default `,`. */
  readonly pathParamSeparator?: string;
  /** The character between query parameters. Default `&`. */
  readonly querySeparator?: string;
  /** The keys of a query whose values are told apart by position. Default: none, so `key=value`. */
  readonly queryFields?: readonly string[];
  /** Query parameters that are hidden with the password. Default: `proxypass`. */
  readonly secretParams?: readonly string[];
  /** Changes to the default view. */
  readonly view?: Partial<ViewOptions>;
}

const GENERIC_RULES: Required<UrlSchemeOptions> = {
  knownSchemes: [],
  classes: [],
  host: "optional",
  credentials: "optional",
  port: "optional",
  path: "optional",
  pathParams: "optional",
  fragment: "optional",
  escapeDoubleSlash: false,
  pathParamSeparator: ",",
  querySeparator: "&",
  queryFields: [],
  secretParams: ["proxypass"],
  view: {},
};

/** The rules of one or more schemes, for `Url.registerScheme`. Configure it, or extend it for checks of your own. */
export class UrlScheme {
  /** The options with their defaults filled in. */
  readonly rules: Required<UrlSchemeOptions> & { readonly view: Readonly<ViewOptions> };

  constructor(options: UrlSchemeOptions = {}) {
    const view = { ...DEFAULT_VIEW, ...givenOptions(options.view ?? {}) };
    this.rules = { ...GENERIC_RULES, ...givenOptions(options), view };
    const { pathParamSeparator, querySeparator } = this.rules;
    if (!/^[!$&'()*+,:@/;]$/.test(pathParamSeparator) || !/^[!$&'()*+,:@/;?]$/.test(querySeparator)) {
      throw new UrlBadComponentException("A parameter separator must be one of !$&'()*+,:@/; or, in a query, ?");
    }
  }

  /** Whether the name is well formed and, if these rules list their names, one of them. */
  isValidScheme(name: string): boolean {
    const known = this.rules.knownSchemes;
    return isSchemeName(name) && (known.length === 0 || known.some((it) => it.toLowerCase() === name.toLowerCase()));
  }

  /** Decides `Url.isValid`. */
  isValid(components: UrlComponents): boolean {
    return components.scheme !== "";
  }

  /** Runs after the built-in checks on every parse and change. Override it and throw to refuse a URL. */
  check(_components: UrlComponents): void {}
}
