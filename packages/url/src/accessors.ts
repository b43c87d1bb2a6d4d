import { conform, joinPath, pathParamSyntax, querySyntax, splitPath } from "./apply-scheme.js";
import { joinAuthority, NO_COMPONENTS, normalizeScheme, splitAuthority, type UrlComponents } from "./components.js";
import type { ParamMapInit } from "./parameters.js";
import { type Encoding, FRAGMENT, HOST, PASSWORD, PATH_NAME, USERNAME } from "./percent-encoding.js";
import { schemeNamed } from "./registry.js";
import type { UrlScheme } from "./scheme.js";

/** The getters and setters of `Url`. A setter that throws leaves the URL as it was. */
export abstract class UrlAccessors {
  // Private fields, so that no serialiser or inspector reaches the password.
  #url = NO_COMPONENTS;
  #scheme = schemeNamed("");

  protected get components(): UrlComponents {
    return this.#url;
  }

  protected get schemeRules(): UrlScheme {
    return this.#scheme;
  }

  /** Replaces all components, dividing the path as the scheme does. */
  protected replace(url: UrlComponents, scheme: UrlScheme): void {
    this.#url = conform({ ...url, ...splitPath(joinPath(url), scheme) }, scheme);
    this.#scheme = scheme;
  }

  #change(changes: Partial<UrlComponents>): void {
    this.#url = conform({ ...this.#url, ...changes }, this.#scheme);
  }

  // A relative path is printed with a leading slash after a host, so it is stored with one too.
  #changeAuthority(changes: Partial<UrlComponents>): void {
    const { pathName } = this.#url;
    this.#change({ ...changes, pathName: changes.host && /^[^/]/.test(pathName) ? `/${pathName}` : pathName });
  }

  /** The scheme, in lower case. */
  getScheme(): string {
    return this.#url.scheme;
  }

  /** Sets the scheme and checks every component again under its rules. */
  setScheme(scheme: string): void {
    this.replace({ ...this.#url, scheme: normalizeScheme(scheme) }, schemeNamed(scheme));
  }

  /** The encoded `user:password@host:port`. Like every getter it hides nothing. */
  getAuthority(): string {
    return joinAuthority(this.#url);
  }

  /** Sets the encoded `user:password@host:port`. */
  setAuthority(authority: string): void {
    this.#changeAuthority(splitAuthority(authority));
  }

  /** The user name. */
  getUsername(encoding: Encoding = "decoded"): string {
    return USERNAME.to(this.#url.username, encoding);
  }

  /** Sets the user name. */
  setUsername(username: string, encoding: Encoding = "decoded"): void {
    this.#change({ username: USERNAME.from(username, encoding) });
  }

  /** The password. */
  getPassword(encoding: Encoding = "decoded"): string {
    return PASSWORD.to(this.#url.password, encoding);
  }

  /** Sets the password. */
  setPassword(password: string, encoding: Encoding = "decoded"): void {
    this.#change({ password: PASSWORD.from(password, encoding) });
  }

  /** Whether the authority holds a user name or a password. */
  hasCredentialsInAuthority(): boolean {
    return this.#url.username !== "" || this.#url.password !== "";
  }

  /** The host name in lower case, or an IPv6 address in brackets and upper case. */
  getHost(encoding: Encoding = "decoded"): string {
    return HOST.to(this.#url.host, encoding);
  }

  /** Sets the host, encoded or not: no name holds a `%`, so the two cannot be confused. */
  setHost(host: string): void {
    this.#changeAuthority({ host });
  }

  /** The port as written; empty if there is none. */
  getPort(): string {
    return this.#url.port;
  }

  /** Sets the port; the empty string removes it. */
  setPort(port: string | number): void {
    this.#change({ port: String(port) });
  }

  /** The encoded path with its parameters. */
  getPathData(): string {
    return joinPath(this.#url);
  }

  /** Sets the encoded path with its parameters. */
  setPathData(pathData: string): void {
    this.#change(splitPath(pathData, this.#scheme));
  }

  /** The path without its parameters. */
  getPathName(encoding: Encoding = "decoded"): string {
    return PATH_NAME.to(this.#url.pathName, encoding);
  }

  /** Sets the path without its parameters. */
  setPathName(pathName: string, encoding: Encoding = "decoded"): void {
    this.#change({ pathName: PATH_NAME.from(pathName, encoding) });
  }

  /** Adds to the path with exactly one slash at the joint. Dot segments are not resolved. */
  appendPathName(path: string, encoding: Encoding = "decoded"): void {
    if (path === "") return;
    const base = this.#url.pathName.replace(/(?<!\/)\/+$/, "");
    this.#change({ pathName: `${base}/${PATH_NAME.from(path, encoding).replace(/^\/+/, "")}` });
  }

  /** The encoded path parameters as one string. */
  getPathParams(): string {
    return this.#url.pathParams;
  }

  /** Sets the encoded path parameters from one string. */
  setPathParams(pathParams: string): void {
    this.#change({ pathParams });
  }

  /** The encoded path parameters as written, one an item. */
  getPathParamsVec(): string[] {
    return this.#url.pathParams === "" ? [] : pathParamSyntax(this.#scheme).split(this.#url.pathParams);
  }

  /** Sets the encoded path parameters, one an item, in the order given. */
  setPathParamsVec(items: readonly string[]): void {
    this.setPathParams(pathParamSyntax(this.#scheme).join(items));
  }

  /** LiMaL's name for `getPathParamsVec`. */
  getPathParamsArray(): string[] {
    return this.getPathParamsVec();
  }

  /** LiMaL's name for `setPathParamsVec`. */
  setPathParamsArray(items: readonly string[]): void {
    this.setPathParamsVec(items);
  }

  /** The path parameters by key; of equal keys the last wins. */
  getPathParamsMap(encoding: Encoding = "decoded"): Map<string, string> {
    return pathParamSyntax(this.#scheme).toMap(this.#url.pathParams, encoding);
  }

  /** Replaces the path parameters with decoded ones, sorted by key. */
  setPathParamsMap(parameters: ParamMapInit): void {
    this.setPathParams(pathParamSyntax(this.#scheme).fromMap(parameters));
  }

  /** One path parameter's value; empty if there is none. */
  getPathParam(key: string, encoding: Encoding = "decoded"): string {
    return pathParamSyntax(this.#scheme).get(this.#url.pathParams, key, encoding);
  }

  /** Sets one decoded path parameter, and rewrites the list sorted by key. */
  setPathParam(key: string, value: string): void {
    this.setPathParams(pathParamSyntax(this.#scheme).set(this.#url.pathParams, key, value));
  }

  /** Removes a path parameter, and leaves the others as written. */
  deletePathParam(key: string): void {
    this.setPathParams(pathParamSyntax(this.#scheme).delete(this.#url.pathParams, key));
  }

  /** The encoded query parameters as one string. */
  getQueryString(): string {
    return this.#url.query;
  }

  /** Sets the encoded query parameters from one string. */
  setQueryString(query: string): void {
    this.#change({ query });
  }

  /** The encoded query parameters as written, one an item. */
  getQueryStringVec(): string[] {
    return querySyntax(this.#scheme).split(this.#url.query);
  }

  /** Sets the encoded query parameters, one an item, in the order given. */
  setQueryStringVec(items: readonly string[]): void {
    this.setQueryString(querySyntax(this.#scheme).join(items));
  }

  /** LiMaL's name for `getQueryStringVec`. */
  getQueryStringArray(): string[] {
    return this.getQueryStringVec();
  }

  /** LiMaL's name for `setQueryStringVec`. */
  setQueryStringArray(items: readonly string[]): void {
    this.setQueryStringVec(items);
  }

  /** The query parameters by key; of equal keys the last wins. */
  getQueryStringMap(encoding: Encoding = "decoded"): Map<string, string> {
    return querySyntax(this.#scheme).toMap(this.#url.query, encoding);
  }

  /** Replaces the query parameters with decoded ones, sorted by key. */
  setQueryStringMap(parameters: ParamMapInit): void {
    this.setQueryString(querySyntax(this.#scheme).fromMap(parameters));
  }

  /** One query parameter's value; empty if there is none. */
  getQueryParam(key: string, encoding: Encoding = "decoded"): string {
    return querySyntax(this.#scheme).get(this.#url.query, key, encoding);
  }

  /** Sets one decoded query parameter, and rewrites the list sorted by key. */
  setQueryParam(key: string, value: string): void {
    this.setQueryString(querySyntax(this.#scheme).set(this.#url.query, key, value));
  }

  /** Removes a query parameter, and leaves the others as written. */
  deleteQueryParam(key: string): void {
    this.setQueryString(querySyntax(this.#scheme).delete(this.#url.query, key));
  }

  /** The fragment. */
  getFragment(encoding: Encoding = "decoded"): string {
    return FRAGMENT.to(this.#url.fragment, encoding);
  }

  /** Sets the fragment. */
  setFragment(fragment: string, encoding: Encoding = "decoded"): void {
    this.#change({ fragment: FRAGMENT.from(fragment, encoding) });
  }
}
