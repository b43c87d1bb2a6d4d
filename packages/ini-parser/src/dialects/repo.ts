import type { EntrySyntax, IniDialect } from "../syntax/dialect.js";
import { linesAfter } from "../syntax/lines.js";
import { readKey } from "./read-key.js";

const URL_KEYS = ["baseurl", "gpgkey", "mirrorlist", "metalink"];
// dnf's package lists run over several lines too, but their repeats do not add up.
const CONTINUING_KEYS = new Set([...URL_KEYS, "exclude", "excludepkgs", "includepkgs"]);

const COMMENT = /^\s*[#;]/;
// The characters that a key cannot hold are those that give away a URL with a query.
const KEY = /^\s*([^\s=:/?|,\\[](?:[^=:/?|,\\]*[^\s=:/?|,\\])?)\s*=\s*/;

const printValue = (value: string): string => value.replaceAll("\n", "\n        ");

const entry: EntrySyntax = {
  read(text, start, limit) {
    const head = readKey(KEY, text, start, limit);
    if (!head) return undefined;
    const { key, valueStart } = head;
    const first = text.slice(valueStart, limit).trimEnd();
    const pieces = first === "" ? [] : [first.trimStart()];
    const comments: string[] = [];
    let end = valueStart + first.length;
    let commentsInside = 0;
    for (const line of CONTINUING_KEYS.has(key) ? linesAfter(text, limit) : []) {
      const content = text.slice(line.start, line.end).trimEnd();
      if (COMMENT.test(content)) comments.push(content);
      else if (KEY.test(content) || /^\s*[[=]/.test(content)) break;
      else if (content !== "") {
        pieces.push(content.trimStart());
        end = line.start + content.length;
        commentsInside = comments.length;
      }
    }
    const innerComments = comments.slice(0, commentsInside);
    return { key, value: pieces.join("\n"), valueStart, valueEnd: end, end, innerComments };
  },
  print: (key, value) => `${key}=${printValue(value)}`,
  printValue,
};

/**
 * The `.repo` files of zypper and dnf, `zypp.conf` and `dnf.conf`. There are no quotes, escapes or comments after a
 * value. `baseurl`, `gpgkey`, `mirrorlist` and `metalink` may repeat and go on over lines; read them with `getList`.
 */
export const repoDialect: IniDialect = {
  comments: [COMMENT, /[#;]/],
  sections: [{ begin: { pattern: /\[\s*(\S(?:.*\S)?)\s*\](?=\s*(?:[#;]|$))/, template: "[%s]" } }],
  entries: [entry],
  listKeys: URL_KEYS,
  commentsLast: true,
};
