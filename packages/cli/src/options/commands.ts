import type { COMMAND_OPTIONS } from "./table.js";

/** A command's form and its help. */
export interface Command {
  /** What follows its name. */
  readonly usage: string;
  readonly summary: string;
  /** How few and how many arguments it takes. Default: any number. */
  readonly operands?: readonly [number, number];
  readonly options?: readonly (keyof typeof COMMAND_OPTIONS)[];
  /** What `--format` may be. */
  readonly formats?: readonly string[];
  /** Whether the help should show the options for solving. */
  readonly solves?: true;
  /** Whether the arguments after its own all belong to `--install`. */
  readonly endsInRequest?: true;
  /** Each follows `solvkit NAME`. */
  readonly examples: readonly string[];
}

const ANY = Number.POSITIVE_INFINITY;

const PLANNING = {
  options: ["install", "remove", "html", "commit", "yes", "plugin-dir", "userdata", "host-scripts"],
  solves: true,
} as const;

const TABLE = {
  install: {
    ...PLANNING,
    usage: "SPEC... | --lockfile FILE",
    summary: "Plan to install packages",
    options: [...PLANNING.options, "lockfile"],
    examples: [
      "curl",
      "--repo Packages.xz --arch amd64 --no-recommends git 'perl >= 5.36'",
      "--root ./image --repo base.repo --releasever 9 --commit @core",
      "--lockfile image.lock --root ./image --commit",
    ],
  },
  remove: {
    ...PLANNING,
    usage: "SPEC...",
    summary: "Plan to remove packages",
    operands: [1, ANY],
    examples: ["nano", "exim4 --install postfix", "--root ./image --allow-erasing --clean-deps 'python3-*'"],
  },
  update: {
    ...PLANNING,
    usage: "[SPEC...]",
    summary: "Plan to update installed packages, by default all",
    options: [...PLANNING.options, "security", "advisory", "cve", "severity"],
    examples: [
      "--hold linux-image-amd64",
      "--root ./image --security",
      "--installed status --repo Packages.xz --json openssl",
    ],
  },
  "dist-upgrade": {
    ...PLANNING,
    usage: "[SPEC...]",
    summary: "Plan to bring the whole system to the state of the repositories",
    examples: ["--root ./image --repo next-release.sources"],
  },
  verify: {
    ...PLANNING,
    usage: "[SPEC...]",
    summary: "Plan to repair the dependencies of installed packages",
    examples: ["--root ./image"],
  },
  reinstall: {
    ...PLANNING,
    usage: "SPEC...",
    summary: "Plan to install the same version of packages again",
    operands: [1, ANY],
    examples: ["--root ./image coreutils"],
  },
  downgrade: {
    ...PLANNING,
    usage: "SPEC...",
    summary: "Plan to take packages back to an older version",
    operands: [1, ANY],
    examples: ["--root ./image curl"],
  },
  autoremove: {
    ...PLANNING,
    usage: "",
    summary: "Plan to remove the dependencies that nothing needs any more",
    operands: [0, 0],
    examples: ["--root ./image"],
  },
  "build-dep": {
    ...PLANNING,
    usage: "SPEC...",
    summary: "Plan to install what source packages need to be built",
    operands: [1, ANY],
    options: [...PLANNING.options, "host-arch", "build-profile"],
    examples: ["curl", "./debian/control --build-profile nocheck --host-arch arm64", "./hello-1.0-1.src.rpm"],
  },
  why: {
    usage: "PACKAGE --install SPEC...",
    summary: "Show the chain that brings a package into a plan",
    operands: [1, 1],
    options: ["install", "remove"],
    endsInRequest: true,
    solves: true,
    examples: ["perl --install git curl"],
  },
  "why-not": {
    usage: "SPEC [--install SPEC...]",
    summary: "Show what keeps a package or version out of a plan",
    operands: [1, 1],
    options: ["install", "remove"],
    endsInRequest: true,
    solves: true,
    examples: ["postfix --install exim4", "'openssl >= 3'"],
  },
  graph: {
    usage: "SPEC... [--format dot|mermaid]",
    summary: "Draw the dependencies of a plan",
    operands: [1, ANY],
    options: ["format"],
    formats: ["dot", "mermaid"],
    solves: true,
    examples: ["--repo Packages.xz curl | dot -Tsvg > curl.svg", "--format mermaid curl"],
  },
  check: {
    usage: "[SPEC...]",
    summary: "Find the packages that cannot be installed",
    options: ["html", "explain"],
    examples: ["--repo Packages.xz --arch amd64", "--repo base=./base --repo ours=./ours --explain 'acme-*'"],
  },
  list: {
    usage: "[SPEC...]",
    summary: "List packages, by default all",
    examples: ["'python3-*'", "--repo ./repository --json"],
  },
  search: {
    usage: "TEXT...",
    summary: "Find words in names, summaries and descriptions",
    operands: [1, ANY],
    examples: ["web server"],
  },
  info: {
    usage: "SPEC...",
    summary: "Describe packages",
    operands: [1, ANY],
    examples: ["bash", "./hello-1.0-1.x86_64.rpm"],
  },
  "what-provides": {
    usage: "DEP",
    summary: "List the packages that provide a dependency or own a path",
    operands: [1, 1],
    examples: ["mail-transport-agent", "/usr/bin/env"],
  },
  "what-requires": {
    usage: "DEP",
    summary: "List the packages that require a dependency or a package",
    operands: [1, 1],
    examples: ["openssl-libs", "'libz.so.1()(64bit)'"],
  },
  patterns: {
    usage: "",
    summary: "List patterns, groups and environments",
    operands: [0, 0],
    options: ["all"],
    examples: ["--repo ./repository --language de"],
  },
  patches: {
    usage: "",
    summary: "List update advisories",
    operands: [0, 0],
    options: ["needed"],
    examples: ["--root ./image --needed"],
  },
  refresh: {
    usage: "",
    summary: "Bring remote metadata up to date",
    operands: [0, 0],
    examples: ["--repo debian.sources --keyring debian-archive-keyring.gpg"],
  },
  lock: {
    usage: "[SPEC...] -o FILE | --check FILE",
    summary: "Write a lock file, or tell whether one is still current",
    options: ["html", "output", "check", "update", "update-all", "ignore-newer", "dry-run"],
    solves: true,
    examples: [
      "--repo debian.sources --arch amd64 --arch arm64 curl ca-certificates -o image.lock",
      "--update openssl -o image.lock",
      "--update-all --dry-run --json -o image.lock",
      "--check image.lock",
    ],
  },
  download: {
    usage: "(SPEC... | --lockfile FILE) --dest DIR",
    summary: "Fetch and verify the packages of a plan or a lock file",
    options: ["lockfile", "dest", "index"],
    solves: true,
    examples: ["--lockfile image.lock --arch arm64 --dest debs --index", "--repo debian.sources curl --dest debs"],
  },
  sbom: {
    usage: "(SPEC... | --lockfile FILE | --root DIR) [--format cyclonedx|spdx]",
    summary: "Write the bill of materials of a plan, a lock file or a system",
    options: ["lockfile", "format", "output"],
    formats: ["cyclonedx", "spdx"],
    solves: true,
    examples: ["--lockfile image.lock -o image.cdx.json", "--root ./image --format spdx", "--repo debian.sources curl"],
  },
  convert: {
    usage: "SOURCE -o FILE.solv",
    summary: "Write a repository as a file that libsolv reads",
    operands: [1, 1],
    options: ["output"],
    examples: ["primary.xml.gz -o base.solv"],
  },
  testcase: {
    usage: "[-r] FILE...",
    summary: "Run libsolv test cases, as testsolv does",
    operands: [1, ANY],
    options: ["results"],
    examples: ["cases/*.t", "-r bug.t"],
  },
  edsp: {
    usage: "< SCENARIO",
    summary: "Solve for apt, as its external solver",
    operands: [0, 0],
    examples: ["< scenario.edsp"],
  },
  completion: {
    usage: "bash|zsh|fish",
    summary: "Print the script that lets a shell complete commands, options and packages",
    operands: [1, 1],
    options: ["line"],
    examples: ["bash > ~/.local/share/bash-completion/completions/solvkit", "fish | source"],
  },
  vercmp: {
    usage: "[--dist DIST] A B",
    summary: "Compare two versions: print -1, 0 or 1",
    operands: [2, 2],
    examples: ["--dist deb 1.0~rc1 1.0", "--dist rpm 1:0.9-1 2.0-1"],
  },
} satisfies Record<string, Command>;

/** The name of a command. */
export type CommandName = keyof typeof TABLE;

/** Every command, in the order of the help. */
export const COMMANDS: Readonly<Record<CommandName, Command>> = TABLE;

/** What apt, dnf and zypper call the same things. */
export const ALIASES: Readonly<Record<string, CommandName>> = {
  erase: "remove",
  upgrade: "update",
  "full-upgrade": "dist-upgrade",
  "distro-sync": "dist-upgrade",
  builddep: "build-dep",
  show: "info",
  provides: "what-provides",
};
