import { checkPort, cut, escapeDoubleSlash, normalizeHost, type UrlComponents } from "./components.js";
import { UrlNotAllowedException, UrlNotSupportedException } from "./errors.js";
import { ParameterSyntax, PositionalSyntax } from "./parameters.js";
import { FRAGMENT, PASSWORD, PATH_DATA, PATH_NAME, QUERY, tryDecode, USERNAME } from "./percent-encoding.js";
import type { Presence, UrlScheme } from "./scheme.js";

/** Checks all components under a scheme's rules and gives their stored form. */
export function conform(url: UrlComponents, scheme: UrlScheme): UrlComponents {
  const { rules } = scheme;
  const demand = (presence: Presence, label: string, value: string): void => {
    if (presence === "required" && value === "") {
      throw new UrlNotAllowedException(`The scheme "${url.scheme}" needs a ${label}`);
    }
    if (presence === "refused" && value !== "") {
      throw new UrlNotAllowedException(`The scheme "${url.scheme}" allows no ${label}`);
    }
  };
  demand(rules.host, "host", url.host);
  demand(rules.credentials, "user name or password", url.username + url.password);
  demand(rules.port, "port", url.port);
  demand(rules.path, "path", url.pathName);
  demand(rules.pathParams, "path parameters", url.pathParams);
  demand(rules.fragment, "fragment", url.fragment);

  USERNAME.check(url.username);
  PASSWORD.check(url.password);
  const host = normalizeHost(url.host);
  checkPort(url.port);
  (rules.pathParams === "refused" ? PATH_DATA : PATH_NAME).check(url.pathName);
  PATH_DATA.check(joinPath(url));
  QUERY.check(url.query);
  FRAGMENT.check(url.fragment);
  if (host !== "" && url.pathName !== "" && !url.pathName.startsWith("/")) {
    throw new UrlNotAllowedException('Beside a host, the URL\'s path must start with "/"');
  }

  const pathName = host === "" || rules.escapeDoubleSlash ? escapeDoubleSlash(url.pathName) : url.pathName;
  const stored = Object.freeze({ ...url, host, pathName });
  scheme.check(stored);
  return stored;
}

/** Divides a path into its name and parameters, if the scheme has any. */
export function splitPath(pathData: string, { rules }: UrlScheme): Pick<UrlComponents, "pathName" | "pathParams"> {
  const [pathName, pathParams] = rules.pathParams === "refused" ? [pathData, ""] : cut(pathData, ";");
  return { pathName, pathParams };
}

/** The path name with its parameters. */
export function joinPath({ pathName, pathParams }: UrlComponents): string {
  return pathParams === "" ? pathName : `${pathName};${pathParams}`;
}

/** How the scheme writes path parameters. */
export function pathParamSyntax({ rules }: UrlScheme): ParameterSyntax {
  if (rules.pathParams === "refused") throw new UrlNotSupportedException("The URL's scheme has no path parameters");
  return new ParameterSyntax(PATH_DATA, rules.pathParamSeparator);
}

/** How the scheme writes query parameters. */
export function querySyntax({ rules }: UrlScheme): ParameterSyntax {
  return rules.queryFields.length > 0
    ? new PositionalSyntax(QUERY, rules.querySeparator, rules.queryFields)
    : new ParameterSyntax(QUERY, rules.querySeparator);
}

/** The query without secret parameters, and without the passwords of URLs in it (`iso:/?url=…`). */
export function withoutSecrets(query: string, scheme: UrlScheme): string {
  const { querySeparator, queryFields, secretParams } = scheme.rules;
  const items = query.split(querySeparator);
  if (queryFields.length > 0) {
    return items.map((item, index) => (secretParams.includes(queryFields[index]) ? "" : item)).join(querySeparator);
  }
  return items
    .filter((item) => !secretParams.includes(tryDecode(cut(item, "=")[0]) ?? ""))
    .map((item) => {
      const [key, value] = cut(item, "=");
      const nested = tryDecode(value) ?? value;
      if (!/^[a-z][a-z0-9.+-]*:\/\//i.test(nested)) return item;
      const hidden = nested
        .replace(/^([^/]*\/\/[^/?#:@]*):[^/?#]*@/, "$1@")
        .replace(/([?&])([^?&=#]*)=[^&#]*/g, (whole, lead, name) => (secretParams.includes(name) ? lead : whole));
      return hidden === nested ? item : `${key}=${QUERY.encode(hidden, querySeparator)}`;
    })
    .join(querySeparator);
}
