import { DISTRIBUTIONS } from "@solvkit/core/internal";
import { MANAGER_NAMES } from "@solvkit/managers";
import type { ApplyOptions } from "../apply/commit.js";
import type { CatalogOptions } from "../catalog/options.js";
import type { CheckOptions } from "../explain/check.js";
import type { ResolveRequest } from "../plan/request.js";
import type { SbomFormatOptions } from "../sbom/write.js";
import {
  anyObject,
  callback,
  choice,
  expecting,
  fields,
  flag,
  isRecord,
  listOf,
  listOr,
  mapOf,
  number,
  optional,
  type Shape,
  text,
} from "./shape.js";

/** A shape for every key of an options object, so that none can be added without one. */
type Shapes<T> = Readonly<Record<keyof T, Shape>>;

export const texts: Shape = listOf(text);
const scope = listOr(
  expecting('a list or "all"', (value) => value === "all"),
  text,
);
const flags = mapOf(optional(flag));
const repoInput = fields({ source: text, name: optional(text), priority: optional(number) });
export const repos: Shape = listOf((value, path) => (isRecord(value) ? repoInput : text)(value, path));
export const modules: Shape = fields({ enable: optional(texts), disable: optional(texts) });
export const settings: Shape = mapOf(listOr(text, text));

export const REQUEST: Shapes<ResolveRequest> = {
  install: texts,
  remove: texts,
  update: scope,
  distUpgrade: scope,
  verify: scope,
  reinstall: texts,
  downgrade: texts,
  buildDep: texts,
  hostArch: text,
  buildProfiles: texts,
  autoremove: flag,
  security: flag,
  advisories: texts,
  cves: texts,
  severities: texts,
  targetRelease: text,
  essential: flag,
  hold: texts,
  prefer: texts,
  multiversion: texts,
  recommends: flag,
  allowErasing: flag,
  cleanDeps: flag,
  best: flag,
  flags,
  timeLimitMs: number,
  signal: anyObject,
  saveTestcase: text,
};

export const CATALOG: Shapes<CatalogOptions> = {
  repos,
  root: text,
  arch: text,
  dist: choice(...DISTRIBUTIONS),
  policy: choice("native", "libsolv"),
  manager: choice(...MANAGER_NAMES),
  setopt: settings,
  variables: mapOf(text),
  installed: text,
  packageFiles: texts,
  modules,
  tags: texts,
  parts: texts,
  languages: texts,
  specs: texts,
  exclude: texts,
  assumeProvided: texts,
  allowMissingRoot: flag,
  poolFlags: flags,
  targetRelease: text,
  enableRepos: texts,
  disableRepos: texts,
  keyrings: texts,
  allowUnsigned: flag,
  allowWeak: flag,
  allowSourceChange: flag,
  verificationDate: expecting("a Date", (value) => isRecord(value) && typeof value.getTime === "function"),
  cache: flag,
  cacheDir: text,
  details: flag,
  maxAge: number,
  offline: flag,
  network: anyObject,
  signal: anyObject,
  onProgress: callback,
  onWarning: callback,
};

/** One object often serves every call, so each that loads sources knows all of these. */
export const RESOLVE: Readonly<Record<string, Shape>> = { ...CATALOG, ...REQUEST };

export const LOCK: Readonly<Record<string, Shape>> = {
  ...RESOLVE,
  arch: listOr(text, text),
  ignoreNewer: flag,
  dryRun: flag,
  dest: text,
  index: flag,
};

export const SBOM_FORMAT: Shapes<SbomFormatOptions> = { format: choice("cyclonedx", "spdx"), sourceDateEpoch: number };

export const CHECK: Shapes<CheckOptions> = {
  specs: texts,
  signal: anyObject,
  timeLimitMs: number,
  onProgress: callback,
};

export const COMMIT: Shapes<ApplyOptions> = {
  backend: anyObject,
  hostScripts: flag,
  excludeDocs: flag,
  pluginDir: expecting("a string or null", (value) => value === null || typeof value === "string"),
  pluginTimeout: number,
  userData: text,
  lockTimeout: number,
  signal: anyObject,
  onEvent: callback,
  onProgress: callback,
};
