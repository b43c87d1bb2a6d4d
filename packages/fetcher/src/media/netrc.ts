import { readFile } from "node:fs/promises";
import { codeOf } from "@solvkit/errors/internal";
import { fileError } from "@solvkit/io";
import { decodeText } from "../decode-text.js";
import { FetchError } from "../errors.js";
import { isBelow, portOf } from "./address.js";

/** The login for one machine. apt's form of the name, `[scheme://]host[:port][/path]`, narrows it. */
export interface NetrcEntry {
  machine: string;
  login: string;
  password: string;
}

const TOKEN = /"((?:[^"\\\n]|\\.)*)"(?=\s|$)|\S+/g;

/** Reads the text of a netrc file. The `default` entry is dropped, since it would go to every mirror. */
export function parseNetrc(text: string, file: string): NetrcEntry[] {
  const entries: NetrcEntry[] = [];
  const tokens = new RegExp(TOKEN);
  const next = () => {
    const match = tokens.exec(text);
    return match?.[1]?.replace(/\\(.)/g, "$1") ?? match?.[0];
  };
  const skipTo = (end: RegExp) => {
    const distance = text.slice(tokens.lastIndex).search(end);
    tokens.lastIndex = distance < 0 ? text.length : tokens.lastIndex + distance;
  };
  let entry: NetrcEntry | undefined;
  for (let word = next(); word !== undefined; word = next()) {
    const keyword = word.toLowerCase();
    if (keyword.startsWith("#")) skipTo(/\n/);
    else if (keyword === "macdef") skipTo(/\n[ \t]*\n/);
    else if (keyword === "default") entry = undefined;
    else if (["machine", "login", "password", "account"].includes(keyword)) {
      const value = next();
      if (value === undefined || (keyword !== "account" && value.includes("\ufffd"))) {
        const line = text.slice(0, tokens.lastIndex || text.trimEnd().length).split("\n").length;
        const reason = `"${keyword}" has ${value === undefined ? "no value" : "a value that is not UTF-8"}`;
        throw new FetchError("INVALID_NETRC", reason, { source: `${file}:${line}` });
      }
      if (keyword === "machine") {
        entry = { machine: value, login: "", password: "" };
        entries.push(entry);
      } else if (entry && (keyword === "login" || keyword === "password")) entry[keyword] = value;
    }
  }
  return entries;
}

/** Reads a netrc file. One that nobody named may be missing or closed to this user. */
export async function readNetrc(file: string, presence: "required" | "optional"): Promise<NetrcEntry[]> {
  const bytes = await readFile(file).catch((error: unknown) => {
    if (presence === "optional" && /^(ENOENT|ENOTDIR|EISDIR|EACCES)$/.test(codeOf(error))) return new Uint8Array();
    throw fileError(error, file);
  });
  return parseNetrc(decodeText(bytes), file);
}

/** Whether the path is named like one of apt's files of logins. */
export function isAuthConf(file: string): boolean {
  return /(^|\/)auth\.conf(\.d\/[^/]+)?$/.test(file);
}

/** Reads one of apt's files of logins, in which a machine without a scheme is for https alone. */
export async function readAuthConf(file: string): Promise<NetrcEntry[]> {
  const entries = await readNetrc(file, "required");
  return entries.map((entry) =>
    /^\w+:\/\//.test(entry.machine) ? entry : { ...entry, machine: `https://${entry.machine}` },
  );
}

/** The first entry for the URL, and for `login` unless that is empty. */
export function findNetrcEntry(entries: readonly NetrcEntry[], url: URL, login: string): NetrcEntry | undefined {
  return entries.find((entry) => {
    const [, scheme, host, port, path] = /^(?:(\w+:)\/\/)?(\[.*\]|[^:/]+)(?::(\d+))?(\/.*)?$/.exec(entry.machine) ?? [];
    return (
      host?.toLowerCase() === url.hostname &&
      (scheme === undefined || scheme.toLowerCase() === url.protocol) &&
      (port === undefined || Number(port) === portOf(url)) &&
      isBelow(url, path ?? "") &&
      (login === "" || login === entry.login)
    );
  });
}
