import type { MatchMode } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import { messageOf } from "@solvkit/errors/internal";
import { RepoError } from "@solvkit/repos";
import { booleanOf } from "@solvkit/repos/internal";
import { expandPosixClasses } from "../common/posix-classes.js";
import type { RootFiles } from "../common/root-files.js";

/** A text to find in one attribute, or in any if `key` is undefined. */
export interface Term {
  readonly key: string | undefined;
  readonly text: string;
}

/** One query of the locks file. An empty list restricts nothing. */
export interface Lock {
  readonly place: string;
  /** A package must match one of them. */
  readonly terms: readonly Term[];
  readonly mode: MatchMode;
  readonly ignoreCase: boolean;
  readonly kinds: readonly string[];
  readonly repos: readonly string[];
  readonly isInstalled: boolean | undefined;
  /** Such as `>= 2.1`. */
  readonly range: string | undefined;
}

interface Line {
  readonly key: string;
  readonly value: string;
  readonly place: string;
}

const MATCH_TYPES = ["exact", "substring", "glob", "regex", "word"] as const;
const STATUSES = ["all", "installed", "not-installed", "non-installed"] as const;
const KINDS = ["package", "patch", "pattern", "product", "srcpackage", "application"] as const;
const QUALIFIERS = /^(type|repo|version|match_type|case_sensitive|install_status|query_string|comment|require_all)$/;
const ATTRIBUTE = /^(solvable|update)_\w+$/;

function invalid({ place }: Pick<Line, "place">, reason: string): RepoError {
  return new RepoError("INVALID_CONFIG", place, reason);
}

function choiceOf<Choice extends string>(line: Line, choices: readonly Choice[]): Choice {
  const choice = choices.find((one) => one === line.value.toLowerCase());
  if (choice) return choice;
  throw invalid(line, `"${line.key}" must be one of ${choices.join(", ")}, not "${line.value}"`);
}

function rangeOf(line: Line): string {
  const [, operator = "=", version] = /^(==?|!=|<=?|>=?)?\s*([^\s<=>!]+)$/.exec(line.value) ?? [];
  if (version === undefined) throw invalid(line, `"version" must be like ">= 1.2-3", not "${line.value}"`);
  return `${operator} ${version}`;
}

/** The text as a search takes it: a word is a regular expression too. */
function patternOf(line: Line, type: (typeof MATCH_TYPES)[number]): string {
  if (type !== "regex" && type !== "word") return line.value;
  const source = expandPosixClasses(line.value);
  try {
    new RegExp(source);
  } catch (error) {
    throw invalid(line, messageOf(error));
  }
  return type === "word" ? `\\b${source}\\b` : source;
}

function lockOf(lines: readonly Line[], warn: (message: string) => void): Lock {
  const byKey = groupBy(lines, ({ key }) => key);
  const all = (key: string): Line[] => byKey.get(key)?.filter(({ value }) => value !== "") ?? [];
  const [matchType, sensitive, status, version] = ["match_type", "case_sensitive", "install_status", "version"].map(
    (key) => all(key).at(-1),
  );
  const type = matchType ? choiceOf(matchType, MATCH_TYPES) : "substring";
  const state = status ? choiceOf(status, STATUSES) : "all";
  if (state === "non-installed") warn(`${status?.place}: zypper reads "non-installed" as "all"; write "not-installed"`);
  // A query string is looked for in each attribute that the lock names, and in all if it names none.
  const attributes = [...byKey.keys()].filter((key) => ATTRIBUTE.test(key));
  const terms = (attributes.length > 0 ? attributes : [undefined]).flatMap((key) =>
    [...(key ? all(key) : []), ...all("query_string")].map((line) => ({
      key: key?.replaceAll("_", ":"),
      text: patternOf(line, type),
    })),
  );
  return {
    place: lines[0].place,
    terms,
    mode: type === "word" ? "regex" : type,
    ignoreCase: !(sensitive && booleanOf(sensitive.value, sensitive.key, sensitive.place)),
    kinds: all("type").map((line) => choiceOf(line, KINDS)),
    repos: all("repo").map(({ value }) => value),
    isInstalled: state === "installed" ? true : state === "not-installed" ? false : undefined,
    range: version && rangeOf(version),
  };
}

/** The locks file: blocks of `attribute: value` lines between empty lines. */
export function readLocks(root: RootFiles, path: string, warn: (message: string) => void): Lock[] {
  const blocks: Line[][] = [[]];
  for (const [index, written] of (root.text(path) ?? "").split("\n").entries()) {
    const text = written.trim();
    const place = `${root.label(path)}:${index + 1}`;
    if (text === "") blocks.push([]);
    if (text === "" || text.startsWith("#")) continue;
    const [, key, value] = /^(\w+)\s*:\s*(.*)$/.exec(text) ?? [];
    if (key === undefined) throw invalid({ place }, 'a line must be "attribute: value"');
    if (QUALIFIERS.test(key) || ATTRIBUTE.test(key)) blocks[blocks.length - 1].push({ key, value, place });
    else warn(`${place}: "${key}" is not an attribute of a lock that solvkit honours`);
  }
  return blocks.filter((lines) => lines.some(({ key }) => key !== "comment")).map((lines) => lockOf(lines, warn));
}
