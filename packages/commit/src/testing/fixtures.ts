import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Pool, type PoolOptions, type Solvable, type SolvableInit } from "@solvkit/core";
import { onTestFinished } from "vitest";
import type { Backend } from "../backend.js";
import type { CommitResult } from "../commit.js";

/** A new folder that is removed when the test ends. */
export function scratch(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "solvkit-commit-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes a file with its folders, and returns its path. */
export function put(folder: string, name: string, content: string | Uint8Array, mode?: number): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
  return path;
}

/** A pool to add packages to, as `name version arch`. Each available one gets a file. */
export function system(options?: PoolOptions) {
  const pool = new Pool(options);
  const [installedRepo, repo] = [pool.addRepo("@System"), pool.addRepo("main")];
  pool.installed = installedRepo;
  const folder = scratch();
  const files = new Map<Solvable, string>();
  const init = (text: string, more?: Partial<SolvableInit>): SolvableInit => {
    const [name, evr = "1-1", arch] = text.split(" ");
    return { name, evr, arch, ...more };
  };
  return {
    pool,
    files,
    root: join(folder, "root"),
    installed: (text: string, more?: Partial<SolvableInit>) => installedRepo.addSolvable(init(text, more)),
    available(text: string, more?: Partial<SolvableInit>): Solvable {
      const solvable = repo.addSolvable(init(text, more));
      files.set(solvable, put(folder, text, "package"));
      return solvable;
    },
  };
}

/** A back end that changes nothing, and fails at the package with this name. */
export function failingAt(name?: string): Backend {
  return {
    apply(step) {
      if (step.solvable.name === name) throw new Error("disk on fire");
    },
  };
}

/** `name stage` for each step. */
export function stagesOf({ steps }: CommitResult): string[] {
  return steps.map(({ solvable, stage }) => `${solvable.name} ${stage}`);
}
