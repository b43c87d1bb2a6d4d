import type { UrlComponents } from "./components.js";
import { UrlScheme, type UrlSchemeOptions } from "./scheme.js";

class LdapScheme extends UrlScheme {
  override isValid({ host }: UrlComponents): boolean {
    return host !== "";
  }
}

const PATH_ONLY: UrlSchemeOptions = {
  host: "refused",
  credentials: "refused",
  port: "refused",
  path: "required",
  view: { emptyAuthority: false },
};

const BUILT_IN: [names: string, scheme: UrlScheme][] = [
  ["http https", new UrlScheme({ host: "required", classes: ["remote", "downloading"] })],
  ["ftp sftp tftp", new UrlScheme({ host: "required", classes: ["remote", "downloading"], escapeDoubleSlash: true })],
  ["nfs nfs4 smb cifs", new UrlScheme({ host: "required", classes: ["remote"] })],
  ["hd dir iso", new UrlScheme({ ...PATH_ONLY, classes: ["local"] })],
  ["cd dvd", new UrlScheme({ ...PATH_ONLY, classes: ["local", "volatile"] })],
  ["file", new UrlScheme({ ...PATH_ONLY, host: "optional", classes: ["local"] })],
  ["mailto urn plugin", new UrlScheme(PATH_ONLY)],
  [
    "ldap ldaps",
    new LdapScheme({
      knownSchemes: ["ldap", "ldaps"],
      credentials: "refused",
      pathParams: "refused",
      fragment: "refused",
      querySeparator: "?",
      queryFields: ["attrs", "scope", "filter", "exts"],
    }),
  ],
];

const GENERIC = new UrlScheme();

/** The registered schemes by lower-case name. */
export const registry: Map<string, UrlScheme> = new Map(
  BUILT_IN.flatMap(([names, scheme]) => names.split(" ").map((name) => [name, scheme] as const)),
);

/** The rules registered for a name, or the generic ones. */
export function schemeNamed(name: string): UrlScheme {
  return registry.get(name.toLowerCase()) ?? GENERIC;
}
