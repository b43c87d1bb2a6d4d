import { significantLines } from "../../config-text.js";
import { defaultName } from "../../default-name.js";
import type { Definition } from "../../definition.js";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import { decoded, normalUrl } from "../../urls.js";

/** A tagged repository supplies only what the others lack. */
const TAGGED_PRIORITY = -100;

/** A definition with its address as it was written, which apk names its cached index after. */
export interface ApkDefinition extends Definition {
  readonly address: string;
}

function parseLine(text: string, place: string, context: Context): ApkDefinition {
  const [, tag, address] = /^(?:@([^\s:]+)[\s:]+)?([^\s@]\S*|\/.*)$/.exec(text) ?? [];
  if (address === undefined) throw new RepoError("INVALID_CONFIG", place, 'expected "URL" or "@tag URL"');
  const url = normalUrl(address, place);
  const { hostname, pathname } = new URL(url);
  const name = defaultName(decoded(pathname), hostname || "repo");
  const ranking = tag === undefined ? undefined : { priority: TAGGED_PRIORITY };
  return { name, kinds: ["apk"], mirrors: [url], tag, ranking, address, root: context.root };
}

/** The repository of a line such as `@edge URL`. */
export function readApkLine(line: string, context: Context): Definition[] {
  return [parseLine(line.trim(), "the apk line", context)];
}

/** The repositories of files such as `/etc/apk/repositories`. */
export function readApkRepositories(files: readonly string[], context: Context): ApkDefinition[] {
  const lines = files.flatMap((file) => significantLines(context.readText(file), file));
  const unique = lines.filter(({ text }, at) => lines.findIndex((line) => line.text === text) === at);
  return unique.map(({ text, place }) => parseLine(text, place, context));
}
