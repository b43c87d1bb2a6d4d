import type { Repo } from "@solvkit/core";
import { KEY_FILELIST, knownId, setSourcePackage } from "@solvkit/core/internal";
import type { Load, ReadInput, ReadOptions, ReadResult } from "../common/load.js";
import { absolutePath } from "../common/paths.js";
import { type Chunks, type PushParser, readWith, streamWith } from "../common/push-parser.js";
import { quote } from "../common/read-error.js";
import { xmlParser } from "../common/xml-elements.js";
import { splitFullName } from "./full-name.js";

const URL = knownId("solvable:url");
const LICENSE = knownId("solvable:license");
const DESCRIPTION = knownId("solvable:description");

/** The repository's packages by name, version without its epochs, and architecture. The first of twins counts. */
function packagesByName({ store, writer }: Load): Map<string, number> {
  const { strings, solvables } = store;
  const packages = new Map<string, number>();
  for (const p of store.solvableIds(writer.repo).reverse()) {
    const version = strings.text(solvables.evr[p]).replace(/^\d+:|:[^:-]*$/g, "");
    packages.set(`${strings.text(solvables.name[p])} ${version} ${strings.text(solvables.arch[p])}`, p);
  }
  return packages;
}

function setInfo({ area, store }: Load, p: number, attributes: ReadonlyMap<string, string>): void {
  const [url, license, source] = ["url", "license", "sourcerpm"].map((name) => attributes.get(name));
  if (url) area.setStr(p, URL, url);
  if (license) area.setId(p, LICENSE, store.strings.intern(license));
  if (source) setSourcePackage(store, area, p, source);
}

function setFiles({ area }: Load, p: number, text: string): void {
  area.unset(p, KEY_FILELIST);
  for (const line of text.split("\n")) {
    if (line.trim() !== "") area.addFile(p, KEY_FILELIST, absolutePath(line.trimStart()));
  }
}

/** A parser of `info.xml` and `files.xml`. */
export function mediaInfoParser(load: Load): PushParser {
  const packages = packagesByName(load);
  let p: number | undefined;
  let warned = false;
  return xmlParser(load, ["media_info"], {
    open(name, attributes, _depth, line) {
      if (name !== "info" && name !== "files") return "skip";
      const fullName = attributes.get("fn") ?? "";
      const parts = splitFullName(fullName, attributes.get("disttag"));
      p = parts && packages.get(`${parts.name} ${parts.version} ${parts.arch}`);
      if (p === undefined) {
        if (!warned)
          load.warn(`skipped packages that the repository does not have, first ${quote(fullName)}`, { line });
        warned = true;
        return "skip";
      }
      if (name === "info") setInfo(load, p, attributes);
      return "text";
    },
    close(name, text) {
      if (p === undefined) return;
      const description = load.native ? text.trim() : text;
      if (name === "files") setFiles(load, p, text);
      else if (description !== "") load.area.setStr(p, DESCRIPTION, description);
    },
  });
}

/** Adds the descriptions of `info.xml`, or the file lists of `files.xml`, to the repository's packages. */
export function readMediaInfo(repo: Repo, input: ReadInput, options: ReadOptions = {}): ReadResult {
  return readWith(repo, input, options, mediaInfoParser);
}

/** As {@link readMediaInfo}, from chunks. */
export function streamMediaInfo(repo: Repo, chunks: Chunks, options: ReadOptions = {}): Promise<ReadResult> {
  return streamWith(repo, chunks, options, mediaInfoParser);
}
