import { escapeDoubleSlash, joinAuthority, type UrlComponents } from "./components.js";

/** What `asString` prints. An option counts only if the one it depends on is on. */
export interface ViewOptions {
  withScheme: boolean;
  /** Needs `withHost`. */
  withUsername: boolean;
  /** Needs a printed user name. Also covers secrets in the query. Off by default. */
  withPassword: boolean;
  /** Needs `withScheme`. */
  withHost: boolean;
  /** Needs `withHost`. */
  withPort: boolean;
  withPathName: boolean;
  /** Needs `withPathName`. Off by default. */
  withPathParams: boolean;
  withQuery: boolean;
  withFragment: boolean;
  /** Print `//` when no host is printed. The default depends on the scheme. */
  emptyAuthority: boolean;
  /** Print `/` for an empty path after `//`. */
  emptyPathName: boolean;
  /** Print a bare `;`. Off by default. */
  emptyPathParams: boolean;
  /** Print a bare `?`. Off by default. */
  emptyQuery: boolean;
  /** Print a bare `#`. Off by default. */
  emptyFragment: boolean;
}

/** The options that print every component. */
export const COMPLETE_VIEW = {
  withScheme: true,
  withUsername: true,
  withPassword: true,
  withHost: true,
  withPort: true,
  withPathName: true,
  withPathParams: true,
  withQuery: true,
  withFragment: true,
} as const;

/** The view of a scheme that sets none. */
export const DEFAULT_VIEW: Readonly<ViewOptions> = {
  ...COMPLETE_VIEW,
  withPassword: false,
  withPathParams: false,
  emptyAuthority: true,
  emptyPathName: true,
  emptyPathParams: false,
  emptyQuery: false,
  emptyFragment: false,
};

/** A copy of the options without those that are `undefined`, which must not override a default. */
export function givenOptions<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}

/** Prints the components that the view selects. */
export function printUrl(url: UrlComponents, view: ViewOptions): string {
  const scheme = view.withScheme && url.scheme ? `${url.scheme}:` : "";
  const authority = joinAuthority({
    username: view.withUsername ? url.username : "",
    password: view.withPassword ? url.password : "",
    host: view.withHost ? url.host : "",
    port: view.withPort ? url.port : "",
  });
  const hasSlashes = scheme !== "" && (authority !== "" || view.emptyAuthority);
  return (
    (hasSlashes ? `${scheme}//${authority}` : scheme) +
    (view.withPathName ? printPath(url, view, hasSlashes) : "") +
    (view.withQuery && (url.query || view.emptyQuery) ? `?${url.query}` : "") +
    (view.withFragment && (url.fragment || view.emptyFragment) ? `#${url.fragment}` : "")
  );
}

function printPath({ pathName, pathParams }: UrlComponents, view: ViewOptions, afterSlashes: boolean): string {
  const path = pathName + (view.withPathParams && (pathParams || view.emptyPathParams) ? `;${pathParams}` : "");
  if (!afterSlashes) return escapeDoubleSlash(path);
  if (path === "") return view.emptyPathName ? "/" : "";
  return path.startsWith("/") ? path : `/${path}`;
}
