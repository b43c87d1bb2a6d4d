import { MAX_RECORD_SIZE } from "../common/limits.js";
import type { Reporter } from "../common/load.js";
import type { PushParser } from "../common/push-parser.js";
import { quote } from "../common/read-error.js";
import { lineParser } from "../common/text.js";

/** One value: of a line `=Tag.language: value`, of a line in a list, or of a whole block of text. */
export interface TagValue {
  /** In lower case. */
  readonly tag: string;
  readonly language: string | undefined;
  readonly value: string;
  readonly line: number;
}

/** The lines between `+Tag:` and `-Tag:`. */
interface Block {
  readonly tag: string;
  readonly language: string | undefined;
  readonly line: number;
  /** Undefined if each line is a value of its own. */
  readonly text: string[] | undefined;
  size: number;
}

const TAG_LINE = /^([=+-])([A-Za-z]{3})(?:\.([^\s:]+))?:[ \t]?/;
const TEXT_TAGS = new Set(["des", "eul", "ins", "del", "aut"]);

/** Splits a susetags file into values. */
export function tagParser(reporter: Reporter, onValue: (value: TagValue) => void, onEnd: () => void): PushParser {
  let block: Block | undefined;
  let seenTag = false;
  let seenComment = false;

  function insideBlock(open: Block, text: string, line: number): void {
    const match = text[0] === "-" || (open.text === undefined && /^[=+]/.test(text)) ? TAG_LINE.exec(text) : null;
    const { tag, language } = open;
    if (match?.[1] === "-" && match[2].toLowerCase() === tag) {
      block = undefined;
      if (open.text?.length) onValue({ tag, language, value: open.text.join("\n"), line: open.line });
    } else if (open.text !== undefined) {
      open.text.push(text);
      open.size += text.length + 1;
      if (open.size > MAX_RECORD_SIZE) {
        throw reporter.error("LIMIT_EXCEEDED", `a text is larger than ${MAX_RECORD_SIZE >> 20} MiB`, { line });
      }
    } else if (match) {
      throw reporter.error("MALFORMED", `the list that starts in line ${open.line} is not closed`, { line });
    } else if (text[0] !== "#" && text.trim() !== "") onValue({ tag, language, value: text.trim(), line });
  }

  function outsideBlock(text: string, line: number): void {
    seenComment ||= text[0] === "#";
    if (text === "" || text[0] === "#") return;
    const match = TAG_LINE.exec(text.trimStart());
    if (match === null || match[1] === "-") {
      if (text.trim() === "") return;
      const code = seenTag ? "MALFORMED" : "WRONG_FORMAT";
      throw reporter.error(code, `expected a susetags line such as "=Pkg: ...", not ${quote(text)}`, { line });
    }
    const tag = match[2].toLowerCase();
    const language = match[3];
    seenTag = true;
    if (match[1] === "+") block = { tag, language, line, text: TEXT_TAGS.has(tag) ? [] : undefined, size: 0 };
    else onValue({ tag, language, value: text.trimStart().slice(match[0].length), line });
  }

  return lineParser(
    reporter,
    (text, line) => (block ? insideBlock(block, text, line) : outsideBlock(text, line)),
    () => {
      if (block) throw reporter.error("TRUNCATED", "the file ends before this block does", { line: block.line });
      if (!seenTag && !seenComment) throw reporter.error("EMPTY_INPUT", "the file is empty");
      onEnd();
    },
  );
}
