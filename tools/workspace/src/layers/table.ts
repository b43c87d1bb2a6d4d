/** What one package may depend on. */
export interface Layer {
  /** The folders of the packages that it may import, besides `errors`, which is open to all. */
  readonly imports: readonly string[];
  /** Whether its source must run without Node.js, apart from `src/node.ts` and the `nodeFolder`. */
  readonly browserSafe?: boolean;
  /** The folder of `src` that holds the code which opens files. */
  readonly nodeFolder?: string;
  /** In a package that is not browser-safe, a folder of `src` that is. It is exported as `./internal/FOLDER`. */
  readonly browserFolder?: string;
}

const LIBRARIES: Readonly<Record<string, Layer>> = {
  errors: { imports: [], browserSafe: true },
  core: { imports: [], browserSafe: true },
  io: { imports: [], browserFolder: "openpgp" },
  url: { imports: [], browserSafe: true },
  "ini-parser": { imports: ["io"], browserSafe: true, nodeFolder: "files" },
  logger: { imports: [] },
  readers: { imports: ["core", "io"], browserSafe: true, nodeFolder: "node" },
  page: { imports: [], browserSafe: true },
  transaction: { imports: ["core"], browserSafe: true },
  fetcher: { imports: ["url", "io", "logger"] },
  solver: { imports: ["core", "transaction"], browserSafe: true },
  repos: { imports: ["core", "io", "url", "ini-parser", "logger", "readers", "fetcher"] },
  commit: { imports: ["core", "io", "logger", "transaction"] },
  managers: { imports: ["errors", "core", "io", "ini-parser", "readers", "transaction", "solver", "repos"] },
  testcase: { imports: ["core", "readers", "transaction", "solver"] },
};

/** The architecture: each folder of `packages/`, lowest layer first. */
export const LAYERS: Readonly<Record<string, Layer>> = {
  ...LIBRARIES,
  solvkit: { imports: Object.keys(LIBRARIES) },
  cli: { imports: ["solvkit"] },
};

/** How a package depends on one whose `./internal` it imports. pnpm publishes this as the bare version. */
export const EXACT_VERSION = "workspace:*";

/** The names of the distributions and the package managers. */
export const MEMBER_NAMES: readonly string[] = "rpm deb arch apk haiku apt dnf zypper pacman".split(" ");

/** The folders that are about one distribution, format or tool, and so may compare with its name. */
export const HOMES: readonly RegExp[] = [
  /^packages\/core\/src\/dialects\//,
  /^packages\/readers\/src\/(?!common\/|node\/)[^/]+\//,
  /^packages\/solver\/src\/policy\/native\//,
  /^packages\/repos\/src\/kinds\/[^/]+\//,
  /^packages\/managers\/src\/(apt|dnf|zypper|pacman|apk|libsolv)\//,
  /^packages\/commit\/src\/(rpm|dpkg)\//,
];
