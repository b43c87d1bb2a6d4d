import { UrlBadComponentException } from "./errors.js";
import { FRAGMENT, HOST, PASSWORD, PATH_DATA, QUERY, tryDecode, USERNAME } from "./percent-encoding.js";

/** A URL's components, percent-encoded and without their separators. An absent one is empty. */
export interface UrlComponents {
  readonly scheme: string;
  readonly username: string;
  readonly password: string;
  readonly host: string;
  readonly port: string;
  readonly pathName: string;
  readonly pathParams: string;
  readonly query: string;
  readonly fragment: string;
}

type Authority = Pick<UrlComponents, "username" | "password" | "host" | "port">;

/** The components of `new Url()`. */
export const NO_COMPONENTS: UrlComponents = {
  ...splitAuthority(""),
  scheme: "",
  pathName: "",
  pathParams: "",
  query: "",
  fragment: "",
};

/** The text before and after the first `separator`; without one, everything is before. */
export function cut(text: string, separator: string): [string, string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + separator.length)];
}

/** Whether the text has the syntax of a scheme name. */
export function isSchemeName(text: string): boolean {
  return /^[a-z][a-z0-9.+-]*$/i.test(text);
}

/** A scheme name in its stored form. */
export function normalizeScheme(text: string): string {
  if (isSchemeName(text)) return text.toLowerCase();
  throw new UrlBadComponentException(
    text === ""
      ? 'The URL has no scheme; start it with one, such as "https://", or give an absolute path'
      : 'The URL\'s scheme must be a letter followed by letters, digits, ".", "+" or "-"',
  );
}

/** Splits as RFC 3986 does. The path stays whole in `pathName`, since only the scheme knows how it divides. */
export function splitUrl(text: string): UrlComponents {
  const [beforeFragment, fragment] = cut(text, "#");
  const [address, query] = cut(beforeFragment, "?");
  const [, scheme, authority = "", pathName = ""] = /^(?:([^:/]*):)?(?:\/\/([^/]*))?(.*)$/s.exec(address) ?? [];
  return {
    ...splitAuthority(authority),
    scheme: normalizeScheme(scheme ?? (pathName.startsWith("/") ? "file" : "")),
    pathName,
    pathParams: "",
    query,
    fragment,
  };
}

/** Splits `user:password@host:port`. */
export function splitAuthority(authority: string): Authority {
  const [credentials, address] = authority.includes("@") ? cut(authority, "@") : ["", authority];
  const [username, password] = cut(credentials, ":");
  const colon = address.indexOf(":", address.startsWith("[") ? address.indexOf("]") : 0);
  if (colon < 0) return { username, password, host: address, port: "" };
  return { username, password, host: address.slice(0, colon), port: address.slice(colon + 1) };
}

/** Joins `user:password@host:port`. The rest needs the host, and the password needs the user. */
export function joinAuthority({ username, password, host, port }: Authority): string {
  if (host === "") return "";
  const credentials = username && `${username}${password && `:${password}`}@`;
  return `${credentials}${host}${port && `:${port}`}`;
}

/** A host, given encoded or not, in its stored form. */
export function normalizeHost(host: string): string {
  if (host === "") return "";
  if (host.startsWith("[")) {
    if (/^\[[0-9a-f:.]+\]$/i.test(host) && URL.canParse(`http://${host}`)) return host.toUpperCase();
    throw new UrlBadComponentException("The URL's host is in brackets but is not an IPv6 address");
  }
  if (host.includes("@")) {
    throw new UrlBadComponentException('The URL\'s host holds "@"; in a user name or password write it as %40');
  }
  const name = (tryDecode(host) ?? host).toLowerCase();
  if (name.replace(/\.$/, "").split(".").every(isHostLabel)) return HOST.encode(name);
  throw new UrlBadComponentException(
    "The URL's host must be words of letters, digits, underscores and inner hyphens, joined by single dots",
  );
}

function isHostLabel(label: string): boolean {
  return /^[\p{L}\p{M}\p{N}_${}-]+$/u.test(label) && !label.startsWith("-") && !label.endsWith("-");
}

/** Throws unless the port is empty or a decimal number in range. */
export function checkPort(port: string): void {
  if (port === "" || (/^\d{1,5}$/.test(port) && Number(port) >= 1 && Number(port) <= 65535)) return;
  throw new UrlBadComponentException("The URL's port must be a number from 1 to 65535");
}

/** Keeps a path that starts with two slashes from being read as an authority. */
export function escapeDoubleSlash(path: string): string {
  return path.startsWith("//") ? `/%2F${path.slice(2)}` : path;
}

/** The text of a WHATWG URL, with the characters escaped that only the WHATWG parser leaves bare. */
export function textOfWhatwgUrl(url: URL): string {
  const { scheme, username, password, host, port, pathName, query, fragment } = splitUrl(url.href);
  const credentials = username || password ? `${USERNAME.repair(username)}:${PASSWORD.repair(password)}@` : "";
  const authority = host && `//${credentials}${host}:${port}`;
  // WHATWG guards a hostless path that starts with two slashes by printing "/." before it.
  const path = host ? pathName : escapeDoubleSlash(url.pathname);
  return `${scheme}:${authority}${PATH_DATA.repair(path)}?${QUERY.repair(query)}#${FRAGMENT.repair(fragment)}`;
}
