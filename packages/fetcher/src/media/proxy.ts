import { BlockList, isIP } from "node:net";
import { FetchError } from "../errors.js";
import { hostOf, percentDecode, portOf } from "./address.js";

/** Environment variables. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** The proxy for one hop: `chosen` if given, else that of the environment. `no_proxy` overrides both. */
export function proxyFor(url: URL, chosen: string | false | undefined, env: Environment): URL | undefined {
  const variable = (name: string) => env[name] ?? env[name.toUpperCase()];
  const text = chosen ?? (variable(`${url.protocol.slice(0, -1)}_proxy`) || variable("all_proxy"));
  if (!text || isExempt(url, variable("no_proxy") ?? "")) return undefined;
  const complete = text.includes("://") ? text : `http://${text}`;
  const proxy = URL.canParse(complete) ? new URL(complete) : undefined;
  if (proxy && /^(https?|socks5h?):$/.test(proxy.protocol)) return proxy;
  throw new FetchError("PROXY_FAILED", `the proxy for ${url.protocol} is not a valid http, https or socks5 URL`);
}

function isExempt(url: URL, noProxy: string): boolean {
  const host = hostOf(url).replace(/\.$/, "");
  const entries = noProxy.toLowerCase().split(/[\s,]+/);
  return entries.some((entry) => {
    if (entry === "*") return true;
    const [, name = entry, port] = /^(\[.*\]|[^:]*)(?::(\d+))?$/.exec(entry) ?? [];
    if (port !== undefined && Number(port) !== portOf(url)) return false;
    if (isIP(host)) return isInNetwork(host, name.replace(/[[\]]/g, ""));
    const domain = name.replace(/^\*?\.|\.$/g, "");
    return domain !== "" && (host === domain || host.endsWith(`.${domain}`));
  });
}

function isInNetwork(address: string, network: string): boolean {
  const [family, width] = isIP(address) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [, start = "", bits = width] = /^([^/]+)(?:\/(\d+))?$/.exec(network) ?? [];
  if (isIP(start) !== isIP(address) || Number(bits) > width) return false;
  const list = new BlockList();
  list.addSubnet(start, Number(bits), family);
  return list.check(address, family);
}

/** Splits libzypp's query parameters `proxy`, `proxyport`, `proxyuser` and `proxypass` from what the server gets. */
export function takeProxyParameters(source: URL): { url: URL; proxy: string | false | undefined } {
  const values = new Map<string, string>();
  const others: string[] = [];
  for (const pair of source.search.slice(1).split("&")) {
    const [, key, value = ""] = /^(proxy(?:port|user|pass)?)(?:=(.*))?$/.exec(pair) ?? [];
    if (key === undefined) others.push(pair);
    else values.set(key, percentDecode(value));
  }
  const url = new URL(source);
  if (values.size > 0) url.search = others.join("&");
  const host = values.get("proxy");
  if (!host || host === "_none_") return { url, proxy: host ? false : undefined };
  const [user, password] = ["proxyuser", "proxypass"].map((key) => encodeURIComponent(values.get(key) ?? ""));
  const port = values.get("proxyport");
  const proxy = host.replace(/^(\w+:\/\/)?/, (scheme) => (user ? `${scheme}${user}:${password}@` : scheme));
  return { url, proxy: port ? `${proxy.replace(/(:\d+)?\/?$/, "")}:${port}` : proxy };
}
