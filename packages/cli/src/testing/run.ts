import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** The real command. */
export const BINARY = fileURLToPath(new URL("../../bin/solvkit.js", import.meta.url));

/** A folder that lasts as long as the test, with `example/` and these files, and a way to run solvkit in it. */
export function workspace(files: Record<string, string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "solvkit-cli-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(new URL("../../example", import.meta.url), join(folder, "example"), { recursive: true });
  const write = (name: string, content: string) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const place = { cwd: folder, env: { XDG_CACHE_HOME: join(folder, "cache"), FORCE_COLOR: "1" } };
  /** Runs a line of words; `extra` are for arguments with spaces. */
  const solvkit = (line: string, ...extra: string[]) => {
    const args = [BINARY, ...line.split(" ").filter(Boolean), ...extra];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { ...place, encoding: "utf8" });
    return { status, stdout, stderr };
  };
  return { folder, place, write, solvkit };
}

/** The options that name the example repository. */
export const EXAMPLE = "--repo example/Packages --arch amd64";

/** A Debian stanza. */
export function stanza(name: string, version: string, ...fields: string[]): string {
  return `${[`Package: ${name}`, `Version: ${version}`, "Architecture: amd64", ...fields].join("\n")}\n\n`;
}
