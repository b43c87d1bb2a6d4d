import { createHash } from "node:crypto";
import { join } from "node:path";
import { type Answer, answerOf, rootFiles, type Scenario, writeFiles } from "@solvkit/scenarios";
import { type Catalog, openCatalog } from "solvkit";
import { type Bench, type Command, type Output, spawnCommand, Trial } from "../trial.js";

interface StandingRoot {
  readonly path: string;
  /** Stands for all its files in the key of a cached answer. */
  readonly digest: string;
  catalog?: Promise<Catalog>;
}

/** A trial on a root that is too large to write for each run. apt keeps its binary cache, and solvkit one catalog. */
export class StandingTrial extends Trial {
  readonly #bench: Bench;
  readonly #standing: StandingRoot;

  static async open(bench: Bench, scenario: Scenario, path: string): Promise<StandingTrial> {
    const files = await rootFiles(scenario, path);
    writeFiles({ ...files, "var/cache/apt/": "" }, path);
    const hash = createHash("sha256");
    for (const [name, content] of Object.entries(files)) hash.update(`\0${name}\0`).update(content);
    return new StandingTrial(bench, scenario, { path, digest: hash.digest("hex") });
  }

  private constructor(bench: Bench, scenario: Scenario, standing: StandingRoot) {
    super(bench, scenario, { digest: standing.digest });
    this.#bench = bench;
    this.#standing = standing;
  }

  override with(request: Scenario["request"]): StandingTrial {
    return new StandingTrial(this.#bench, { ...this.scenario, request }, this.#standing);
  }

  override async own(onRemark?: (text: string) => void): Promise<Answer> {
    const { archs, request } = this.scenario;
    const standing = this.#standing;
    const options = {
      root: standing.path,
      manager: "apt",
      arch: archs.join(":"),
      offline: true,
      cache: false,
    } as const;
    standing.catalog ??= openCatalog(options);
    return answerOf(await (await standing.catalog).resolve(request), onRemark);
  }

  override run(command: Command): Promise<Output> {
    const { path } = this.#standing;
    return super.run(command, ({ program, args, files }) => {
      const settings = files?.["oracle.conf"].replaceAll(this.root, path);
      writeFiles({ "oracle.conf": `${settings}Dir::Cache::pkgcache "pkgcache.bin";\n` }, path);
      return spawnCommand({ program, args, env: { APT_CONFIG: join(path, "oracle.conf") } });
    });
  }
}
