import { pathToFileURL } from "node:url";
import { Url } from "@solvkit/url";
import { FetchError } from "../errors.js";

/** A URL, percent-encoded as usual, or an absolute path on this machine. */
export type Address = string | Url | URL;

/** A copy of the address as a WHATWG `URL`. */
export function parseAddress(address: Address): URL {
  if (typeof address === "string" && address.startsWith("/")) return pathToFileURL(address);
  const text = address instanceof Url ? address.asCompleteString() : String(address);
  if (URL.canParse(text)) return new URL(text);
  const source = text.replace(/(^|\/\/)(?!.*\/\/.*@).*@/s, "$1").replace(/\?.*/s, "");
  throw new FetchError("INVALID_URL", "this is neither a valid URL nor an absolute path", { source });
}

/** The URL of `path`, which is plain text, below `base`. The query stays, since it may be a token. */
export function locate(base: Address, path = ""): URL {
  const url = parseAddress(base);
  // Object stores read a bare "+" as a space.
  let pathname = url.pathname.replace(/%(?![0-9a-f]{2})/gi, "%25").replaceAll("+", "%2B");
  const segments = path.split("/").filter((segment) => segment !== "" && segment !== ".");
  if (segments.length > 0) {
    const encoded = segments.map((segment) => encodeURIComponent(Buffer.from(segment).toString()));
    pathname = `${pathname.replace(/\/+$/, "")}/${encoded.join("/")}`;
  }
  url.pathname = pathname;
  url.hash = "";
  return url;
}

/** The URL without the parts that can hold a secret: user, password and query. */
export function display(url: URL): string {
  if (url.host === "" && !url.pathname.startsWith("/")) return url.protocol + url.pathname.replace(/^.*@/s, "");
  return `${url.protocol}${url.host !== "" || url.protocol === "file:" ? "//" : ""}${url.host}${url.pathname}`;
}

/** Undoes percent-encoding. A `%` that starts no escape stands for itself. */
export function percentDecode(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

/** The host's name, or its address without brackets. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

const DEFAULT_PORTS: Record<string, number> = { "http:": 80, "https:": 443, "ftp:": 21 };

/** The port that the URL names or implies. */
export function portOf(url: URL): number {
  return Number(url.port) || (DEFAULT_PORTS[url.protocol] ?? 0);
}

/** Whether scheme, host and port agree. */
export function sameServer(a: URL, b: URL): boolean {
  return a.protocol === b.protocol && a.host === b.host;
}

/** Whether the URL's path is `prefix` or lies below it. */
export function isBelow(url: URL, prefix: string): boolean {
  return `${percentDecode(url.pathname)}/`.startsWith(`${percentDecode(prefix).replace(/\/+$/, "")}/`);
}
