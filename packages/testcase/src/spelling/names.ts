import type { Dep, Pool, Repo, Solvable } from "@solvkit/core";
import { SYSTEM_SOLVABLE, storeOf } from "@solvkit/core/internal";
import { malformed, quote } from "../errors.js";
import { parseDep, spellDep } from "./dep.js";
import { asWord } from "./words.js";

/** The version as a test case can hold it: one word, and never empty. */
export function versionWord(solvable: Solvable): string {
  return asWord(solvable.evr) || "0";
}

function flavouredVersion(solvable: Solvable): string {
  return [versionWord(solvable), ...solvable.lookupIdArray("solvable:buildflavor")].join("-");
}

/** Spells and finds the repositories, packages and dependencies of a pool as test cases name them. */
export class Names {
  readonly pool: Pool;
  private readonly renamed: ReadonlyMap<Repo, string>;
  private readonly spelled = new Map<Solvable, string>();
  private readonly byName = new Map<number, number[]>();
  private indexedUpTo = SYSTEM_SOLVABLE + 1;

  constructor(pool: Pool, renamed: ReadonlyMap<Repo, string> = new Map()) {
    this.pool = pool;
    this.renamed = renamed;
  }

  dep(dep: Dep): string {
    return spellDep(storeOf(this.pool), dep.id);
  }

  parseDep(text: string): Dep {
    return this.pool.depById(parseDep(storeOf(this.pool), text));
  }

  repo(repo: Repo): string {
    return this.renamed.get(repo) ?? (asWord(repo.name) || `#${repo.id}`);
  }

  findRepo(word: string): Repo | undefined {
    const named = this.pool.repos.find((repo) => this.repo(repo) === word);
    return named ?? (/^#\d+$/.test(word) ? this.pool.repo(Number(word.slice(1))) : undefined);
  }

  requireRepo(word: string): Repo {
    const repo = this.findRepo(word);
    if (repo === undefined) throw malformed(`unknown repository ${quote(word)}`);
    return repo;
  }

  /** `name-version.arch@repository`. */
  solvable(solvable: Solvable): string {
    if (solvable.isSystem) return "@SYSTEM";
    let text = this.spelled.get(solvable);
    if (text === undefined) {
      const { name, arch, repo } = solvable;
      text = `${asWord(name)}-${flavouredVersion(solvable)}${arch && `.${asWord(arch)}`}@${repo ? this.repo(repo) : ""}`;
      this.spelled.set(solvable, text);
    }
    return text;
  }

  /** The architecture and the repository may be left out. */
  requireSolvable(word: string): Solvable {
    if (word === "@SYSTEM") return this.pool.solvable(SYSTEM_SOLVABLE);
    const { strings } = storeOf(this.pool);
    let rest = word;
    let repo: Repo | undefined;
    for (let at = word.lastIndexOf("@"); at > 0 && !repo; at = word.lastIndexOf("@", at - 1)) {
      repo = this.findRepo(word.slice(at + 1));
      if (repo) rest = word.slice(0, at);
    }
    const dot = rest.lastIndexOf(".");
    const arch = dot > 0 && strings.find(rest.slice(dot + 1)) !== 0 ? rest.slice(dot + 1) : undefined;
    if (arch !== undefined) rest = rest.slice(0, dot);
    for (let at = rest.lastIndexOf("-"); at > 0; at = rest.lastIndexOf("-", at - 1)) {
      const version = rest.slice(at + 1);
      const matches = this.named(strings.find(rest.slice(0, at))).filter(
        (solvable) =>
          (repo === undefined || solvable.repo === repo) &&
          (arch === undefined || solvable.arch === arch) &&
          (solvable.evr === version || flavouredVersion(solvable) === version),
      );
      const found = matches.find((solvable) => solvable.isInstalled || solvable.isInstallable) ?? matches[0];
      if (found) return found;
    }
    throw malformed(`unknown package ${quote(word)}`);
  }

  private named(name: number): Solvable[] {
    const { solvables } = storeOf(this.pool);
    for (; this.indexedUpTo < solvables.count; this.indexedUpTo++) {
      const namesakes = this.byName.get(solvables.name[this.indexedUpTo]);
      if (namesakes) namesakes.push(this.indexedUpTo);
      else this.byName.set(solvables.name[this.indexedUpTo], [this.indexedUpTo]);
    }
    return (this.byName.get(name) ?? []).map((p) => this.pool.solvable(p));
  }
}
