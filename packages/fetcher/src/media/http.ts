import { STATUS_CODES } from "node:http";
import { FetchError, type FetchErrorCode } from "../errors.js";
import type { Route, Router } from "./access.js";
import { display } from "./address.js";
import { basicAuthorization, HttpClient, type HttpResponse } from "./http-client.js";
import type { Medium, MediumFile, MediumRequest } from "./medium.js";
import { networkError } from "./network-error.js";

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const TRANSIENT = [408, 425, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524];
const CODES: Record<number, FetchErrorCode> = {
  401: "UNAUTHORIZED",
  403: "FORBIDDEN",
  404: "NOT_FOUND",
  407: "PROXY_FAILED",
  410: "NOT_FOUND",
};

/** The `http` and `https` schemes, and `ftp` through an HTTP proxy. */
export class HttpMedium implements Medium {
  readonly #client = new HttpClient();
  readonly #router: Router;
  readonly #userAgent: string;

  constructor(router: Router, userAgent: string) {
    this.#router = router;
    this.#userAgent = userAgent;
  }

  async open(request: MediumRequest): Promise<MediumFile | "not-modified"> {
    const { route, response } = await this.#follow(request);
    const { status } = response;
    const [, start, total] = /^bytes (\d+)-\d+\/(\d+|\*)$/.exec(header(response, "content-range") ?? "") ?? [];
    const resumed = status === 206 && request.resume !== undefined && Number(start) === request.resume.offset;
    if (status === 200 || resumed) {
      const size = Number(resumed ? total : header(response, "content-length"));
      return {
        body: readBody(response, route),
        offset: resumed ? Number(start) : 0,
        size: Number.isSafeInteger(size) ? size : undefined,
        validators: { etag: header(response, "etag"), lastModified: header(response, "last-modified") },
      };
    }
    await discard(response);
    if (request.resume && (status === 206 || status === 416)) return this.open({ ...request, resume: undefined });
    if (status === 304 && (request.validators?.etag || request.validators?.lastModified)) return "not-modified";
    throw new FetchError(CODES[status] ?? "SERVER_ERROR", `HTTP ${status} ${STATUS_CODES[status] ?? ""}`.trim(), {
      source: display(route.url),
      transient: TRANSIENT.includes(status),
      retryAfter: parseRetryAfter(header(response, "retry-after")),
    });
  }

  close(): Promise<void> {
    return this.#client.close();
  }

  async #follow(request: MediumRequest): Promise<{ route: Route; response: HttpResponse }> {
    let { url } = request;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const route = await this.#router.route(url, request.url, request.access);
      const headers = this.#headers(request, route);
      let response: HttpResponse;
      try {
        request.signal.throwIfAborted();
        response = await this.#client.get(route, headers, request.signal);
      } catch (error) {
        throw networkError(error, route);
      }
      // A body that is cut off before anyone reads it must not crash the process.
      response.body.on("error", () => {});
      if (!REDIRECTS.includes(response.status)) return { route, response };
      await discard(response);
      url = redirectTarget(url, header(response, "location"));
    }
    throw new FetchError("BAD_REDIRECT", `more than ${MAX_REDIRECTS} redirects`, { source: display(request.url) });
  }

  #headers({ resume, validators, revalidate }: MediumRequest, { secrets, url }: Route): Record<string, string> {
    // Checksums are those of the stored bytes, so no content coding is asked for or undone.
    const headers: Record<string, string> = { "user-agent": this.#userAgent, "accept-encoding": "identity" };
    if (revalidate) Object.assign(headers, { "cache-control": "max-age=0", pragma: "no-cache" });
    if (secrets.token !== undefined) headers.authorization = `Bearer ${secrets.token.trim()}`;
    else if (secrets.username !== undefined) {
      headers.authorization = basicAuthorization(secrets.username, secrets.password ?? "");
    }
    for (const [name, value] of Object.entries(secrets.headers ?? {})) headers[name.toLowerCase()] = value;
    if (resume) {
      headers.range = `bytes=${resume.offset}-`;
      const { etag, lastModified } = resume.validators;
      const version = etag && !etag.startsWith("W/") ? etag : lastModified;
      if (version) headers["if-range"] = version;
    } else {
      if (validators?.etag) headers["if-none-match"] = validators.etag;
      if (validators?.lastModified) headers["if-modified-since"] = validators.lastModified;
    }
    for (const [name, value] of Object.entries(headers)) {
      if (/^[\w!#$%&'*+.^`|~-]+$/.test(name) && /^[\t -~\x80-\xff]*$/.test(value)) continue;
      const reason = `the header "${name.split(":")[0]}" holds a character that HTTP does not allow`;
      throw new FetchError("INVALID_OPTION", reason, { source: display(url) });
    }
    return headers;
  }
}

function header(response: HttpResponse, name: string): string | undefined {
  const value = response.headers[name];
  return Array.isArray(value) ? value[0] : value;
}

async function* readBody(response: HttpResponse, route: Route): AsyncGenerator<Uint8Array> {
  try {
    yield* response.body;
  } catch (error) {
    throw networkError(error, route);
  }
}

/** Reads a short body to its end, which frees the connection for the next request, and drops any other. */
async function discard(response: HttpResponse): Promise<void> {
  const length = response.status === 304 ? 0 : Number(header(response, "content-length"));
  if (length <= 65_536) await response.body.toArray().catch(() => {});
  else response.body.destroy();
}

function redirectTarget(from: URL, location: string | undefined): URL {
  const refuse = (reason: string) => new FetchError("BAD_REDIRECT", reason, { source: display(from) });
  // Header values arrive one character a byte.
  const text = location?.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  if (!text || !URL.canParse(text, from.href)) throw refuse("a redirect names no valid URL");
  const to = new URL(text, from);
  if (to.protocol === "https:" || (to.protocol === "http:" && from.protocol !== "https:")) return to;
  throw refuse(`a redirect from ${from.protocol} to ${display(to)} is not followed`);
}

function parseRetryAfter(value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  const delay = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(delay) ? undefined : Math.max(0, delay);
}
