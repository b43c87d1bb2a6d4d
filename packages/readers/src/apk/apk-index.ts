import type { Repo } from "@solvkit/core";
import { knownId } from "@solvkit/core/internal";
import type { Load, ReadInput, ReadOptions, ReadResult } from "../common/load.js";
import { type Chunks, type PushParser, readWith, streamWith } from "../common/push-parser.js";
import { quote } from "../common/read-error.js";
import { lineParser } from "../common/text.js";
import { ApkPackage } from "./apk-package.js";

const MEDIA_FILE = knownId("solvable:mediafile");

/** The options of {@link readApkIndex}. */
export interface ApkIndexOptions extends ReadOptions {
  /** Whether this is the database of installed packages, which have no location. */
  readonly installed?: boolean;
}

function notAField(load: Load, text: string, line: number): Error {
  const code = load.writer.solvables.length === 0 ? "WRONG_FORMAT" : "MALFORMED";
  return load.error(code, `expected an apk field such as "P:name" but found ${quote(text)}`, { line });
}

function indexParser(load: Load, installed: boolean): PushParser {
  const { solvables, strings } = load.store;
  let current: ApkPackage | undefined;
  let firstLine = 0;
  const finish = (): void => {
    if (current === undefined) return;
    const p = current.id;
    current.finish(firstLine);
    current = undefined;
    if (!load.native || installed) return;
    load.area.setStr(p, MEDIA_FILE, `${strings.text(solvables.name[p])}-${strings.text(solvables.evr[p])}.apk`);
  };
  const onLine = (given: string, line: number): void => {
    const text = given.trim();
    if (text === "") finish();
    else if (text[1] !== ":") throw notAField(load, text, line);
    else {
      if (current === undefined) firstLine = line;
      current ??= new ApkPackage(load);
      current.add(text[0], text.slice(2).trimStart(), line);
    }
  };
  return lineParser(load, onLine, finish);
}

/** Reads the text of an `APKINDEX`, or apk's database of installed packages. */
export function readApkIndex(repo: Repo, input: ReadInput, options: ApkIndexOptions = {}): ReadResult {
  return readWith(repo, input, options, (load) => indexParser(load, options.installed === true));
}

/** As {@link readApkIndex}, piece by piece. */
export function streamApkIndex(repo: Repo, chunks: Chunks, options: ApkIndexOptions = {}): Promise<ReadResult> {
  return streamWith(repo, chunks, options, (load) => indexParser(load, options.installed === true));
}
