import type { UnpackedStream } from "@solvkit/io";
import type { Reporter } from "../common/load.js";
import { quote, ReadError } from "../common/read-error.js";
import { decodeText, decodeUtf8OrLatin1 } from "../common/text.js";
import { prologOf } from "../common/xml-text.js";
import { describeOtherDebianFile } from "./deb-rows.js";
import type { FileHead } from "./format-row.js";

const HEAD_SIZE = 16 * 1024;

function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (error instanceof ReadError) return decodeUtf8OrLatin1(bytes);
    throw error;
  }
}

function xmlRootOf(text: string): string | undefined {
  return /^\s*<(?:[\w.-]+:)?([\w.-]+)[\s/>]/.exec(text.slice(prologOf(text).length))?.[1];
}

/** Looks at the start of a stream without using it up. */
export async function headOf(path: string, stream: UnpackedStream): Promise<FileHead> {
  const bytes = await stream.peek(HEAD_SIZE);
  const text = textOf(bytes);
  return { path, compression: stream.compression, bytes, text, xmlRoot: xmlRootOf(text) };
}

/** Says what a file of no known format is instead. */
export function unknownFormat(head: FileHead, reporter: Reporter): ReadError {
  const { bytes, text, xmlRoot } = head;
  const start = text.trimStart();
  if (start === "" && bytes.length < HEAD_SIZE) return reporter.error("EMPTY_INPUT", "the file is empty");
  const refuse = (what: string): ReadError => reporter.error("WRONG_FORMAT", `this is ${what}, not package metadata`);
  if (/^<!doctype html/i.test(start) || /^(html|head|body|title|h1)$/i.test(xmlRoot ?? ""))
    return refuse("an HTML page");
  if (xmlRoot !== undefined) return refuse(`an XML document of the kind ${quote(xmlRoot)}`);
  if (start.startsWith("<") && bytes.length < HEAD_SIZE) {
    return reporter.error("TRUNCATED", "the file is cut off before its first XML element");
  }
  const debian = describeOtherDebianFile(head);
  if (debian) return reporter.error("WRONG_FORMAT", `this is ${debian}; binary packages are listed in a Packages file`);
  if (start.startsWith("version https://git-lfs")) return refuse("a Git LFS pointer");
  if (text.includes("\0")) return refuse("binary data of an unknown kind");
  return refuse(`text that starts with ${quote(start.split("\n", 1)[0])}`);
}
