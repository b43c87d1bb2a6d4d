import { readFileSync } from "node:fs";
import type { Solvable } from "@solvkit/core";
import { fileError, resolveInRoot, writeFileAtomicSync } from "@solvkit/io";
import type { BackendContext, InstalledPackage } from "../backend.js";

const PATH = "var/lib/apt/extended_states";
const MARK = /^auto-installed:.*$/im;

function fieldOf(stanza: string, name: string): string | undefined {
  return new RegExp(`^${name}:(.*)`, "im").exec(stanza)?.[1].trim();
}

function readText(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch (cause) {
    const error = fileError(cause, path);
    if (error.code === "FILE_NOT_FOUND") return "";
    throw error;
  }
}

/** apt's list of the packages that only came along. Stanzas and fields that a commit has no say in stay as they are. */
export class ExtendedStates {
  readonly #path: string;
  readonly #nativeArch: string;
  readonly #stanzas = new Map<string, string>();
  #isChanged = false;

  constructor(root: string, nativeArch: string) {
    this.#path = resolveInRoot(root, PATH);
    this.#nativeArch = nativeArch;
    for (const stanza of readText(this.#path).split(/\n(?:\r?\n)+/)) {
      const [name, arch = "all"] = [fieldOf(stanza, "Package"), fieldOf(stanza, "Architecture")];
      if (name !== undefined) this.#stanzas.set(this.#keyOf({ name, arch }), stanza.trim());
    }
  }

  /** Marks the new packages that nobody asked for, and unmarks those that somebody did. An upgrade keeps its mark. */
  mark({ steps, requested }: Pick<BackendContext, "steps" | "requested">): this {
    const marks = steps
      .filter(({ action }) => action !== "erase")
      .map(({ solvable, replaces }) => {
        // A package is as wanted as the most wanted of those whose place it takes.
        const inherited = replaces.every((old) => this.#isAutomatic(old));
        return { solvable, isAutomatic: replaces.length > 0 ? inherited : requested !== undefined };
      });
    for (const { solvable, isAutomatic } of marks) this.#set(solvable, isAutomatic && !requested?.has(solvable));
    for (const solvable of requested ?? []) this.#set(solvable, false);
    return this;
  }

  /** Forgets every package but these. */
  keepOnly(installed: readonly InstalledPackage[]): this {
    const keys = new Set(installed.map((entry) => this.#keyOf(entry)));
    for (const key of this.#stanzas.keys()) if (!keys.has(key)) this.#isChanged = this.#stanzas.delete(key);
    return this;
  }

  /** Replaces the file in one step, if anything has changed. */
  save(): void {
    if (!this.#isChanged) return;
    const text = [...this.#stanzas.values()].map((stanza) => `${stanza}\n\n`).join("");
    writeFileAtomicSync(this.#path, Buffer.from(text, "latin1"));
    this.#isChanged = false;
  }

  /** apt files a package for all architectures under the machine's own. */
  #archOf(arch: string): string {
    return arch === "all" ? this.#nativeArch : arch;
  }

  #keyOf({ name, arch }: { name: string; arch: string }): string {
    return `${name}:${this.#archOf(arch)}`;
  }

  #isAutomatic(solvable: Solvable): boolean {
    return fieldOf(this.#stanzas.get(this.#keyOf(solvable)) ?? "", "Auto-Installed") === "1";
  }

  #set(solvable: Solvable, isAutomatic: boolean): void {
    if (this.#isAutomatic(solvable) === isAutomatic) return;
    const key = this.#keyOf(solvable);
    const stanza = this.#stanzas.get(key) ?? `Package: ${solvable.name}\nArchitecture: ${this.#archOf(solvable.arch)}`;
    const mark = `Auto-Installed: ${isAutomatic ? 1 : 0}`;
    this.#stanzas.set(key, MARK.test(stanza) ? stanza.replace(MARK, mark) : `${stanza}\n${mark}`);
    this.#isChanged = true;
  }
}
