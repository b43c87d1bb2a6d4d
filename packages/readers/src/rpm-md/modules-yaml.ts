import type { Repo } from "@solvkit/core";
import { META_HANDLE } from "@solvkit/core/internal";
import { messageOf } from "@solvkit/errors/internal";
import { MAX_MODULES_SIZE } from "../common/limits.js";
import { type Load, loadIntoAsync, type ReadInput, type ReadOptions, type ReadResult } from "../common/load.js";
import { decodeText } from "../common/text.js";
import {
  MODULES_KEY,
  type ModuleBuild,
  type ModuleDefault,
  type ModuleRequirements,
  modulesOf,
} from "./module-data.js";

type Mapping = Readonly<Record<string, unknown>>;

function mappingOf(value: unknown): Mapping {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Mapping) : {};
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : "";
}

function textsOf(value: unknown): string[] {
  return [value].flat().map(textOf).filter(Boolean);
}

function requirementsOf(block: unknown): ModuleRequirements {
  const entries = Object.entries(mappingOf(mappingOf(block).requires));
  return Object.fromEntries(entries.map(([name, streams]) => [name, textsOf(streams)]));
}

function profilesOf(data: Mapping, listOf: (value: unknown) => unknown): Pick<ModuleBuild, "profiles"> {
  const entries = Object.entries(mappingOf(data.profiles)).map(([key, value]) => [key, textsOf(listOf(value))]);
  return entries.length > 0 ? { profiles: Object.fromEntries(entries) } : {};
}

function buildOf(data: Mapping): ModuleBuild {
  return {
    name: textOf(data.name),
    stream: textOf(data.stream),
    version: textOf(data.version),
    context: textOf(data.context),
    // Version 1 of the format has one block where version 2 has a list.
    requires: [data.dependencies ?? []].flat().map(requirementsOf),
    artifacts: textsOf(mappingOf(data.artifacts).rpms),
    demodularized: textsOf(mappingOf(data.demodularized).rpms),
    ...profilesOf(data, (profile) => mappingOf(profile).rpms),
  };
}

/** Each document as plain data with its first line. All scalars stay text: the stream `1.10` is not the number 1.1. */
async function parseDocuments(load: Load, text: string): Promise<{ content: Mapping; line: number }[]> {
  const { LineCounter, parseAllDocuments } = await import("yaml");
  const lineCounter = new LineCounter();
  const documents = parseAllDocuments(text, {
    schema: "failsafe",
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "error",
    lineCounter,
  });
  return documents.map((document) => {
    const [error] = document.errors;
    const { line } = lineCounter.linePos(error?.pos[0] ?? document.range[0]);
    if (error) throw load.error("MALFORMED", `bad YAML: ${error.message}`, { line });
    try {
      return { content: mappingOf(document.toJS()), line };
    } catch (cause) {
      throw load.error("MALFORMED", `bad YAML: ${messageOf(cause)}`, { line });
    }
  });
}

/** YAML needs no end mark, but the tools end every document with `...`, so a last one without it was cut. */
function checkEnd(load: Load, text: string): void {
  const starts = text.match(/^---/gm)?.length ?? 0;
  const ends = text.match(/^\.\.\.[ \t]*$/gm)?.length ?? 0;
  if (ends === 0 || ends !== starts - 1 || text.lastIndexOf("\n...") > text.lastIndexOf("\n---")) return;
  const line = text.trimEnd().split("\n").length;
  throw load.error("TRUNCATED", 'the file is cut off: its last document does not end in "..."', { line });
}

/** Adds the content of a `modules.yaml` to the repository's attributes. */
export async function storeModules(load: Load, input: ReadInput): Promise<void> {
  if (input.length > MAX_MODULES_SIZE) {
    throw load.error("LIMIT_EXCEEDED", `the file is larger than ${MAX_MODULES_SIZE >> 20} MiB`);
  }
  const text = decodeText(input, load);
  checkEnd(load, text);
  const known = modulesOf(load.repo);
  const builds: ModuleBuild[] = [...known.builds];
  const defaults: ModuleDefault[] = [...known.defaults];
  const documents = await parseDocuments(load, text);
  if (documents.length > 0 && !documents.some(({ content }) => textOf(content.document).startsWith("modulemd"))) {
    throw load.error("WRONG_FORMAT", 'expected module metadata, with "document: modulemd"', { line: 1 });
  }
  for (const { content, line } of documents) {
    const data = mappingOf(content.data);
    if (content.document === "modulemd") {
      const build = buildOf(data);
      if (!build.name || !build.stream) throw load.error("MALFORMED", "a module has no name or no stream", { line });
      builds.push(build);
    } else if (content.document === "modulemd-defaults") {
      const stream = textOf(data.stream) || undefined;
      const modified = Number(textOf(data.modified)) || 0;
      defaults.push({ name: textOf(data.module), stream, modified, ...profilesOf(data, (names) => names) });
    }
  }
  load.area.setStr(META_HANDLE, load.store.strings.intern(MODULES_KEY), JSON.stringify({ builds, defaults }));
}

/** Reads `modules.yaml`. It waits for the YAML library to load. No package is hidden until `applyModules()`. */
export function readModules(repo: Repo, input: ReadInput, options: ReadOptions = {}): Promise<ReadResult> {
  return loadIntoAsync(repo, options, (load) => storeModules(load, input));
}
