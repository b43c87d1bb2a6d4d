import { createHash } from "node:crypto";
import http from "node:http";
import https from "node:https";
import type { Readable } from "node:stream";
import tls from "node:tls";
import type { Dispatcher } from "undici";
import { FetchError, summaryOf } from "../errors.js";
import type { Route } from "./access.js";
import { display, hostOf, percentDecode, portOf } from "./address.js";

/** A response whose body has not been read. */
export interface HttpResponse {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: Readable;
}

// By default Node.js drops an address that takes 250 ms to connect, as a distant mirror does.
const POOLING = { keepAlive: true, autoSelectFamilyAttemptTimeout: 2000 };

/** The value of a header for basic authentication. */
export function basicAuthorization(username: string, password: string): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}`;
}

/** Sends single GET requests, directly or through a proxy, and keeps the connections for the next ones. */
export class HttpClient {
  // Connections are pooled by TLS identity, so that none is reused under another certificate.
  readonly #agents = new Map<string, http.Agent>();
  readonly #tunnels = new Map<string, Dispatcher>();

  get(route: Route, headers: Record<string, string>, signal: AbortSignal): Promise<HttpResponse> {
    const { url, proxy } = route;
    if (proxy && (url.protocol === "https:" || proxy.protocol.startsWith("socks"))) {
      return this.#tunnel(route, proxy, headers, signal);
    }
    const peer = proxy ?? url;
    const secure = peer.protocol === "https:";
    const identity = proxy ? { ...route, secrets: {} } : route;
    const key = secure ? identityKey(identity) : "";
    const agent =
      this.#agents.get(key) ??
      (secure ? new https.Agent({ ...POOLING, secureContext: secureContext(identity) }) : new http.Agent(POOLING));
    this.#agents.set(key, agent);
    const login = proxy && proxyAuthorization(proxy);
    return new Promise((resolve, reject) => {
      const options = {
        agent,
        host: hostOf(peer),
        port: portOf(peer),
        path: (proxy ? display(url) : url.pathname) + url.search,
        headers: { ...headers, host: url.host, ...(login && { "proxy-authorization": login }) },
        // Otherwise the name in the Host header would be expected of the proxy's certificate.
        ...(proxy && { servername: /^[\d.]+$|:/.test(proxy.hostname) ? "" : proxy.hostname }),
      };
      const request = (secure ? https : http).get(options, (body) => {
        resolve({ status: body.statusCode ?? 0, headers: body.headers, body });
      });
      const cancel = () => request.destroy();
      signal.addEventListener("abort", cancel);
      request.on("error", reject).on("close", () => signal.removeEventListener("abort", cancel));
    });
  }

  async #tunnel(route: Route, proxy: URL, headers: Record<string, string>, signal: AbortSignal): Promise<HttpResponse> {
    const { ProxyAgent } = await import("undici");
    const key = `${proxy.href} ${identityKey(route)}`;
    const token = proxyAuthorization(proxy);
    const tunnel =
      this.#tunnels.get(key) ??
      new ProxyAgent({
        uri: proxy.href.replace(/^socks5h:/, "socks5:"),
        ...(token && { token, username: percentDecode(proxy.username), password: percentDecode(proxy.password) }),
        requestTls: { secureContext: secureContext(route) },
        // Given to a SOCKS proxy, this would turn TLS on.
        ...(proxy.protocol === "https:" && { proxyTls: { secureContext: secureContext({ ...route, secrets: {} }) } }),
      });
    this.#tunnels.set(key, tunnel);
    const { origin, pathname, search } = route.url;
    const limits = { signal, headersTimeout: 0, bodyTimeout: 0 };
    const response = await tunnel.request({ method: "GET", origin, path: pathname + search, headers, ...limits });
    return { status: response.statusCode, headers: response.headers, body: response.body };
  }

  async close(): Promise<void> {
    for (const agent of this.#agents.values()) agent.destroy();
    const closing = [...this.#tunnels.values()].map((tunnel) => tunnel.destroy());
    this.#agents.clear();
    this.#tunnels.clear();
    await Promise.all(closing);
  }
}

function proxyAuthorization(proxy: URL): string {
  return proxy.username && basicAuthorization(percentDecode(proxy.username), percentDecode(proxy.password));
}

function identityKey({ secrets, ca }: Route): string {
  const hash = createHash("sha256");
  for (const part of [secrets.cert, secrets.key, secrets.passphrase, ...ca]) hash.update(part ?? "").update("\0");
  return hash.digest("hex");
}

function secureContext({ secrets, ca, url, systemAuthorities }: Route): tls.SecureContext {
  const refuse = (reason: string) => new FetchError("TLS_FAILED", reason, { source: display(url) });
  const pem = (data: string | Uint8Array) => Buffer.from(data).toString();
  const authorities = ca.map(pem);
  if (authorities.some((text) => !text.includes("CERTIFICATE-----"))) {
    throw refuse("a certificate authority is not PEM text; give the file's content, not its name");
  }
  const trusted = [...systemAuthorities(), ...authorities];
  const { cert, key, passphrase } = secrets;
  try {
    return tls.createSecureContext({
      ca: trusted,
      ...(cert !== undefined && { cert: pem(cert), key: pem(key ?? cert), passphrase }),
    });
  } catch (error) {
    throw refuse(`the client certificate or its key cannot be used: ${summaryOf(error)}`);
  }
}
