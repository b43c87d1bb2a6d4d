import { RepoError } from "@solvkit/repos";
import type { RootFiles } from "../common/root-files.js";

export type Table = Readonly<Record<string, unknown>>;

/** A value as a table; empty if it is none. */
export function tableOf(value: unknown): Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Table) : {};
}

/** One of dnf 5's files; undefined if it is not there. */
export async function readToml(root: RootFiles, path: string): Promise<Table | undefined> {
  const text = root.text(path);
  if (text === undefined) return undefined;
  const { parse, TomlError } = await import("smol-toml");
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new RepoError("INVALID_CONFIG", `${root.label(path)}:${error.line}`, error.message.split("\n")[0]);
  }
}
