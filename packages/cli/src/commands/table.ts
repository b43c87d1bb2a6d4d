import type { CommandName } from "../options/commands.js";
import type { Invocation } from "./invocation.js";

const planning = async () => (await import("./plan.js")).plan;
const queries = () => import("./queries.js");
const explanations = () => import("./explain.js");
const files = () => import("./files.js");

/** The way to each command's code, which gives the exit status. */
export const LOADERS: Readonly<Record<CommandName, () => Promise<(invocation: Invocation) => Promise<number>>>> = {
  install: planning,
  remove: planning,
  update: planning,
  "dist-upgrade": planning,
  verify: planning,
  reinstall: planning,
  downgrade: planning,
  autoremove: planning,
  "build-dep": planning,
  why: async () => (await explanations()).why,
  "why-not": async () => (await explanations()).whyNot,
  graph: async () => (await explanations()).graph,
  check: async () => (await explanations()).check,
  list: async () => (await queries()).list,
  search: async () => (await queries()).search,
  info: async () => (await queries()).info,
  "what-provides": async () => (await queries()).whatProvides,
  "what-requires": async () => (await queries()).whatRequires,
  patterns: async () => (await queries()).patterns,
  patches: async () => (await queries()).patches,
  refresh: async () => (await files()).refresh,
  lock: async () => (await import("./lock.js")).lock,
  download: async () => (await files()).download,
  sbom: async () => (await import("./sbom.js")).sbom,
  convert: async () => (await files()).convert,
  testcase: async () => (await import("./testcase.js")).testcase,
  edsp: async () => (await import("./edsp.js")).edsp,
  completion: async () => (await import("./completion.js")).completion,
  vercmp: async () => (await import("./vercmp.js")).vercmp,
};
