import { ReadError } from "@solvkit/readers";
import { decodeText } from "@solvkit/readers/internal";
import { RepoError } from "./errors.js";

/** The content of a text file in any usual encoding, with LF line ends. */
export function textOf(bytes: Uint8Array, file: string): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    throw error instanceof ReadError ? new RepoError("INVALID_CONFIG", file, error.message) : error;
  }
}

/** A switch as apt, dnf and zypper write it; undefined if it is not set. */
export function booleanOf(value: string | undefined, name: string, place: string): boolean | undefined {
  if (value === undefined || value === "") return undefined;
  if (/^(1|yes|true|on|enable|with)$/i.test(value)) return true;
  if (/^(0|no|false|off|disable|without)$/i.test(value)) return false;
  throw new RepoError("INVALID_CONFIG", place, `"${name}" must be yes or no, not "${value}"`);
}

/** The lines of a file without `#` comments and empty ones, each with its place for messages. */
export function significantLines(content: string, file: string): { text: string; place: string }[] {
  const lines = content.split("\n").map((line, index) => ({
    text: line.replace(/(^|\s)#.*/s, "").trim(),
    place: `${file}:${index + 1}`,
  }));
  return lines.filter(({ text }) => text !== "");
}

/** The items of a list that commas or blanks part. */
export function listItems(list = ""): string[] {
  return list.match(/[^\s,]+/g) ?? [];
}
