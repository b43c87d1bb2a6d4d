export type { UrlAccessors } from "./accessors.js";
export type { UrlComponents } from "./components.js";
export {
  UrlBadComponentException,
  UrlDecodingException,
  type UrlErrorCode,
  UrlException,
  UrlNotAllowedException,
  UrlNotSupportedException,
  UrlParsingException,
} from "./errors.js";
export type { ParamMapInit } from "./parameters.js";
export type { Encoding } from "./percent-encoding.js";
export { type Presence, type SchemeClass, UrlScheme, type UrlSchemeOptions } from "./scheme.js";
export { Url } from "./url.js";
export type { ViewOptions } from "./view.js";
