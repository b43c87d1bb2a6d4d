import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { RepoError } from "./errors.js";

/** What a mirror list's URL needs to name a repository. Any other parameter may be a token. */
const PUBLIC_PARAMETERS = ["repo", "arch", "release", "protocol", "infra", "content", "country"];

/** Whether the text is meant as a URL and not as a path. */
export function isUrl(text: string): boolean {
  return /^([a-z][a-z\d+.-]+:\/|(file|dir):)/i.test(text);
}

/** Text that may hold a mistyped URL, fit for a message. */
export function withoutSecrets(text: string): string {
  return text.includes(":/") ? text.replace(/(:\/+).*@/s, "$1").replace(/\?\S*/, "") : text;
}

/** A configured URL or absolute path in its normal form. `place` is where it was written. */
export function normalUrl(text: string, place: string): string {
  if (text.startsWith("/")) return fileUrl(text);
  const url = isUrl(text) && URL.canParse(text) ? new URL(text.replace(/^(dir|copy):/i, "file:")) : undefined;
  if (url === undefined || (url.protocol === "file:" && url.host !== "")) {
    throw new RepoError("INVALID_CONFIG", place, `"${withoutSecrets(text)}" is not a valid URL`);
  }
  if (url.protocol === "file:") url.pathname = url.pathname.replace(/%(?![\da-f]{2})/gi, "%25");
  return url.href;
}

export function fileUrl(path: string): string {
  return pathToFileURL(path).href;
}

/** The path of a `file:` URL; undefined for any other. */
export function pathOfUrl(url: string): string | undefined {
  return url.startsWith("file:") ? join(fileURLToPath(url), ".") : undefined;
}

/** The schemes that data from a server may point to. */
export function isNetworkUrl(url: string): boolean {
  return /^(https?|ftp):\/\//i.test(url) && URL.canParse(url);
}

/** The URL without user, password, query and final slash. */
export function publicUrl(text: string): string {
  const { protocol, host, pathname } = new URL(text);
  return `${protocol}//${host}${pathname.replace(/\/+$/, "")}`;
}

/** As {@link publicUrl}, with the parameters that say which repository a mirror list is for. */
export function publicListUrl(text: string): string {
  const kept = [...new URL(text).searchParams].filter(([name]) => PUBLIC_PARAMETERS.includes(name));
  return publicUrl(text) + (kept.length > 0 ? `?${new URLSearchParams(kept)}` : "");
}

/** The URL of a path, which is plain text, below a base URL. The base's credentials and query stay. */
export function below(base: string, path: string): string {
  const url = new URL(base);
  const segments = path.split("/").filter((segment) => segment !== "" && segment !== ".");
  const encoded = segments.map((segment) => encodeURIComponent(Buffer.from(segment).toString()));
  url.pathname = [url.pathname.replace(/\/+$/, ""), ...encoded].join("/");
  return url.href;
}

/** The URLs of a file on each mirror, or under the `xml:base` that its metadata gives it. */
export function urlsOf(mirrors: readonly string[], path: string, base?: string): string[] {
  const bases = mirrors.map((mirror) => {
    const folder = `${publicUrl(mirror)}/`;
    const url = base && URL.canParse(base, folder) ? new URL(base, folder).href : folder;
    // A server must not point at this machine's files. Installation media name themselves as `media:`.
    return isNetworkUrl(url) || (url.startsWith("file:") && folder.startsWith("file:")) ? url : folder;
  });
  return [...new Set(isNetworkUrl(path) ? [path] : bases.map((url) => below(url, path)))];
}

/** Undoes percent-encoding, or leaves text that is not validly encoded as it is. */
export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The last segment of a URL's path, as plain text. */
export function fileNameOf(url: string): string {
  return decoded(new URL(url).pathname.split("/").at(-1) ?? "");
}
