import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import type { Resolution } from "../index.js";

/** A folder with these files, which lasts as long as the test. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "solvkit-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The path of a new file. Its repository is called `main`. */
export function fileWith(content: string): string {
  return join(folderWith({ main: content }), "main");
}

/** Debian stanzas from `name version [arch]; Field: value; ...`. A package's file holds its own file name. */
export function debian(...packages: string[]): string {
  const stanzas = packages.map((line) => {
    const [head, ...fields] = line.split("; ");
    const [name, version, arch = "amd64"] = head.split(" ");
    const file = `${name}_${version}_${arch}.deb`;
    const sum = createHash("sha256").update(file).digest("hex");
    const place = [`Filename: pool/${file}`, `Size: ${file.length}`, `SHA256: ${sum}`];
    return [`Package: ${name}`, `Version: ${version}`, `Architecture: ${arch}`, ...place, ...fields].join("\n");
  });
  return `${stanzas.join("\n\n")}\n`;
}

/** As {@link debian}, for dpkg's status file. */
export function dpkgStatus(...packages: string[]): string {
  return debian(...packages.map((line) => (line.includes("Status:") ? line : `${line}; Status: install ok installed`)));
}

/** rpm-md's primary from `name version-release [arch]; requires: a, b; file: /path`. */
export function primary(...packages: string[]): string {
  const elements = packages.map((line) => {
    const [head, ...lists] = line.split("; ");
    const [name, evr, arch = "x86_64"] = head.split(" ");
    const [, epoch = "0", version, release] = /^(?:(\d+):)?(.*)-(.*)$/.exec(evr) ?? [];
    const format = lists.map((list) => {
      const [kind, items] = list.split(": ");
      if (kind === "file") return `<file>${items}</file>`;
      if (kind === "vendor") return `<rpm:vendor>${items}</rpm:vendor>`;
      const entries = items.split(", ").map((item) => `<rpm:entry name="${item}"/>`);
      return `<rpm:${kind}>${entries.join("")}</rpm:${kind}>`;
    });
    return `<package type="rpm"><name>${name}</name><arch>${arch}</arch>
      <version epoch="${epoch}" ver="${version}" rel="${release}"/><location href="${name}-${evr}.${arch}.rpm"/>
      <format>${format.join("")}</format></package>`;
  });
  const namespaces = 'xmlns="http://linux.duke.edu/metadata/common" xmlns:rpm="http://linux.duke.edu/metadata/rpm"';
  return `<?xml version="1.0"?>\n<metadata ${namespaces}>${elements.join("\n")}</metadata>\n`;
}

/** The folder of an rpm-md repository, from the text of its parts by type. */
export function rpmRepository(parts: Record<string, string>): string {
  const entries = Object.entries(parts).map(([type, text]) => {
    const sum = createHash("sha256").update(text).digest("hex");
    return `<data type="${type}"><checksum type="sha256">${sum}</checksum><location href="repodata/${type}.xml"/></data>`;
  });
  const files = Object.entries({ ...parts, repomd: `<repomd>${entries.join("")}</repomd>` });
  return join(folderWith(Object.fromEntries(files.map(([type, text]) => [`main/repodata/${type}.xml`, text]))), "main");
}

/** The steps as sorted `action package` lines, or the summaries of the problems. */
export function outcome(result: Resolution): string[] {
  if (!result.ok) return result.problems.map((problem) => `problem: ${problem.explanation().summary}`);
  return result.steps.map((step) => `${step.action} ${step.package}`).sort();
}

/** A tar archive of one ASCII file, as text. */
export function tarWith(name: string, content: string): string {
  const header = Buffer.alloc(512);
  header.write(name);
  header.write(content.length.toString(8).padStart(11, "0"), 124);
  header.write("        0", 148);
  header.write("ustar\u000000", 257);
  const sum = header.reduce((total, byte) => total + byte, 0);
  header.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
  return header.toString("latin1") + content.padEnd(512 * (Math.ceil(content.length / 512) + 2), "\0");
}
