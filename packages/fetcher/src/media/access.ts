import { homedir } from "node:os";
import { join } from "node:path";
import { type Address, isBelow, parseAddress, percentDecode, sameServer } from "./address.js";
import { systemAuthorities } from "./authorities.js";
import { findNetrcEntry, isAuthConf, type NetrcEntry, readAuthConf, readNetrc } from "./netrc.js";
import { type Environment, proxyFor } from "./proxy.js";

/** The secrets for one server. */
export interface Credentials {
  /** They are sent only to this scheme, host and port, and for this path and those below it. */
  url: Address;
  /** The user for HTTP's basic authentication and for FTP. */
  username?: string | undefined;
  /** The password of `username`. */
  password?: string | undefined;
  /** Sent as `Authorization: Bearer`. */
  token?: string | undefined;
  /** Further request headers, such as `Private-Token`. */
  headers?: Readonly<Record<string, string>> | undefined;
  /** A client certificate, as PEM. */
  cert?: string | Uint8Array | undefined;
  /** The certificate's private key, as PEM. Default: the key inside `cert`. */
  key?: string | Uint8Array | undefined;
  /** The passphrase of `key`. */
  passphrase?: string | undefined;
}

/** How servers are reached. A request's lists add to the downloader's, and its proxy replaces the downloader's. */
export interface AccessOptions {
  /** Secrets by server. Where several fit, the longest path wins, and then the first. */
  credentials?: readonly Credentials[] | undefined;
  /** Certificate authorities, as PEM, to trust beside the system's. */
  ca?: readonly (string | Uint8Array)[] | undefined;
  /** A proxy's URL, or `false` for none. Default: `http_proxy`, `https_proxy`, `ftp_proxy` and `all_proxy`. */
  proxy?: string | false | undefined;
}

/** Everything that one hop needs. */
export interface Route {
  url: URL;
  proxy: URL | undefined;
  secrets: Omit<Credentials, "url">;
  ca: readonly (string | Uint8Array)[];
  /** Those that count beside `ca`. They are read only once TLS is needed. */
  systemAuthorities(): readonly string[];
}

/** Decides for each hop which proxy it takes and which secrets it carries. */
export class Router {
  readonly #env: Environment;
  readonly #netrcFiles: readonly string[] | undefined;
  readonly #authConfFiles: readonly string[];
  #netrc: Promise<NetrcEntry[]> | undefined;
  #authorities: readonly string[] | undefined;

  constructor(env: Environment, netrcFiles: readonly string[] | undefined, authConfFiles: readonly string[] = []) {
    this.#authConfFiles = authConfFiles;
    this.#env = env;
    this.#netrcFiles = netrcFiles;
  }

  /** The route to `url`, which is `first` or was reached from it by redirects. */
  async route(url: URL, first: URL, access: AccessOptions): Promise<Route> {
    const secrets = { ...bestCredentials(url, access.credentials ?? []) };
    const named = [url, ...(sameServer(url, first) || isUpgrade(first, url) ? [first] : [])].find(
      (candidate) => candidate.username !== "" || candidate.password !== "",
    );
    if (named && (named.password !== "" || secrets.username !== percentDecode(named.username))) {
      secrets.username = percentDecode(named.username);
      secrets.password = percentDecode(named.password);
      secrets.token = undefined;
    }
    if (!secrets.password && secrets.token === undefined) {
      this.#netrc ??= Promise.all([...this.#authConfFiles.map(readAuthConf), this.#readNetrc()]).then((all) =>
        all.flat(),
      );
      const entry = findNetrcEntry(await this.#netrc, url, secrets.username ?? "");
      if (entry) Object.assign(secrets, { username: entry.login, password: entry.password });
    }
    return {
      url,
      proxy: proxyFor(url, access.proxy, this.#env),
      secrets,
      ca: access.ca ?? [],
      systemAuthorities: () => this.#systemAuthorities(),
    };
  }

  #systemAuthorities(): readonly string[] {
    this.#authorities ??= systemAuthorities(this.#env);
    return this.#authorities;
  }

  async #readNetrc(): Promise<NetrcEntry[]> {
    const read = (file: string) => (isAuthConf(file) ? readAuthConf(file) : readNetrc(file, "required"));
    if (this.#netrcFiles) return (await Promise.all(this.#netrcFiles.map(read))).flat();
    const home = this.#env.HOME ?? (this.#env === process.env ? homedir() : undefined);
    const file = this.#env.NETRC || (home && join(home, ".netrc"));
    return file ? readNetrc(file, "optional") : [];
  }
}

function bestCredentials(url: URL, all: readonly Credentials[]): Credentials | undefined {
  return all
    .map((credentials) => ({ credentials, scope: parseAddress(credentials.url) }))
    .filter(({ scope }) => sameServer(scope, url) && isBelow(url, scope.pathname))
    .sort((a, b) => b.scope.pathname.length - a.scope.pathname.length)[0]?.credentials;
}

function isUpgrade(from: URL, to: URL): boolean {
  return from.protocol === "http:" && to.protocol === "https:" && from.host === to.host && to.port === "";
}
