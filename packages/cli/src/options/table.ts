import type { Distribution } from "solvkit";
import { MANAGER_NAMES } from "solvkit/managers";

/** How an option is written and what the help says of it. */
export interface OptionRow {
  readonly help: string;
  /** The placeholder for its value, if it takes one. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly repeatable?: true;
  readonly short?: string;
}

/** The members of a union of names. The compiler notices one that is missing, and nothing need be loaded for it. */
function namesOf<Name extends string>(members: Record<Name, true>): Name[] {
  return Object.keys(members) as Name[];
}

const DISTS = namesOf<Distribution>({ rpm: true, deb: true, arch: true, apk: true, haiku: true });

/** The options that every command accepts, so that a script can pass one set to all. */
export const SHARED_OPTIONS = {
  Sources: {
    repo: {
      value: "[NAME=]SOURCE",
      repeatable: true,
      help: "A metadata file, folder, URL, apt line or repository list",
    },
    installed: { value: "SOURCE", help: "What is installed: a package database or any repository" },
    root: { value: "DIR", help: "Use the system there. With neither --repo nor --root: this machine" },
    arch: { value: "ARCH", repeatable: true, help: "The architecture (default: this machine's); lock takes several" },
    dist: { value: "DIST", choices: DISTS, help: "rpm, deb, arch, apk or haiku (default: detected)" },
    manager: {
      value: "NAME",
      choices: MANAGER_NAMES,
      help: "Answer as apt, dnf, zypper, pacman, apk or libsolv (default: detected)",
    },
    setopt: {
      value: "KEY=VALUE",
      repeatable: true,
      help: "Override a setting of the manager, under its own name for it",
    },
    policy: {
      value: "POLICY",
      choices: ["native", "libsolv"],
      help: "Whose answer to give: native (default) or libsolv",
    },
    "enable-repo": { value: "GLOB", repeatable: true, help: "Use these repositories, even if they are turned off" },
    "disable-repo": { value: "GLOB", repeatable: true, help: "Leave these repositories out" },
    "target-release": { short: "t", value: "SUITE", help: "Prefer the versions of this suite, as apt does" },
    releasever: { value: "VERSION", help: "The value of $releasever in .repo files" },
    var: { value: "NAME=VALUE", repeatable: true, help: "Any other variable of .repo files" },
    "enable-module": { value: "NAME:STREAM", repeatable: true, help: "Use this module stream" },
    "disable-module": { value: "NAME", repeatable: true, help: "Use no stream of this module" },
    language: { value: "CODE", repeatable: true, help: "Show descriptions in this language, if there are any" },
  },
  Solving: {
    "no-recommends": { help: "Do not follow weak dependencies" },
    "no-install-recommends": { help: "The same, under apt's name for it" },
    "allow-erasing": { help: "Erase installed packages that are in the way or that need what is removed" },
    "clean-deps": { help: "Also erase what only the removed packages needed" },
    best: { help: "Fail rather than take anything but the best version" },
    essential: { help: "Also install Debian's Essential packages" },
    hold: { value: "SPEC", repeatable: true, help: "Leave these packages as they are" },
    exclude: { value: "SPEC", repeatable: true, help: "Ignore these packages in the repositories" },
    prefer: { value: "SPEC", repeatable: true, help: "Choose these where there is a choice" },
    multiversion: { value: "SPEC", repeatable: true, help: "Install these beside their other versions" },
    "assume-provided": { value: "DEP", repeatable: true, help: "Treat this dependency as met" },
    flag: { value: "[no-]NAME", repeatable: true, help: "Set a solver or pool flag, such as allow-downgrade" },
    "time-limit": { value: "SECONDS", help: "Give up, with status 5, if solving takes longer" },
    "save-testcase": { value: "PATH", help: "Save the solve as a test case: a FILE.t, or a folder" },
  },
  "Trust and cache": {
    keyring: { value: "FILE", repeatable: true, help: "Keys that vouch for remote repositories" },
    "allow-unsigned": { help: "Accept remote data that no key vouches for" },
    "allow-weak": { help: "Accept signatures made with MD5, SHA-1, DSA or short keys" },
    "allow-source-change": { help: "Accept a repository with a new origin, codename or locked key" },
    "verification-date": { value: "DATE", help: "Judge expiry as of this ISO date, for old snapshots" },
    "cache-dir": { value: "DIR", help: "Default: solvkit in the XDG cache folder" },
    "no-cache": { help: "Neither read nor write the cache" },
    offline: { help: "Use only what is on this machine" },
    "max-age": { value: "SECONDS", help: "Use a cached index for this long without asking its server" },
  },
  General: {
    json: { help: "Print one JSON document and nothing else" },
    verbose: { short: "v", repeatable: true, help: "Log to standard error; twice for the solver's steps" },
    help: { short: "h", help: "Show the help, of the command if one is named" },
    version: { short: "V", help: "Show the version" },
  },
} as const satisfies Record<string, Record<string, OptionRow>>;

/** The options that only some commands accept. */
export const COMMAND_OPTIONS = {
  commit: { help: "Apply the plan to --root, which must be given" },
  yes: { short: "y", help: "With --commit, do not ask" },
  "plugin-dir": { value: "DIR", help: "With --commit, run the commit plugins there" },
  userdata: { value: "TEXT", help: "With --commit, pass this to the plugins" },
  "host-scripts": { help: "With --commit, let dpkg run maintainer scripts outside the root" },
  install: { value: "SPEC", repeatable: true, help: "Packages to install in the same request" },
  remove: { value: "SPEC", repeatable: true, help: "Packages to remove in the same request" },
  security: { help: "Only what security advisories call for" },
  advisory: { value: "ID", repeatable: true, help: "Only what this advisory calls for" },
  cve: { value: "ID", repeatable: true, help: "Only what the advisories for this CVE call for" },
  severity: { value: "LEVEL", repeatable: true, help: "Only what the advisories of this severity call for" },
  "host-arch": { value: "ARCH", help: "The architecture to build for, in a cross build" },
  "build-profile": { value: "NAME", repeatable: true, help: "Turn this build profile on, such as nocheck" },
  format: { value: "FORMAT", help: "For graph, dot (default) or mermaid; for sbom, cyclonedx (default) or spdx" },
  html: { value: "FILE", help: "Also write a page to explore the answer in a browser" },
  line: { value: "TEXT", help: "Print what could end this command line; the scripts call this" },
  explain: { help: "Give each broken package's whole explanation" },
  all: { help: "Also show those that are not meant for users" },
  needed: { help: "Only those that the installed system needs" },
  output: { short: "o", value: "FILE", help: "The file to write; for lock and sbom, - is standard output" },
  check: { value: "FILE", help: "Tell whether this lock file is current, and change nothing" },
  update: { value: "SPEC", repeatable: true, help: "Drop the pin of this package" },
  "update-all": { help: "Drop every pin" },
  "ignore-newer": { help: "With --check, accept a pin that a newer version has overtaken" },
  "dry-run": { help: "Show what would change in the lock file, and write nothing" },
  lockfile: { value: "FILE", help: "Take the packages from this lock file" },
  dest: { value: "DIR", help: "The folder for the package files" },
  index: { help: "With --lockfile, also write the index that makes the folder a repository" },
  results: { short: "r", repeatable: true, help: "Print the results; twice, as a result directive" },
} as const satisfies Record<string, OptionRow>;

const { Sources, Solving, General } = SHARED_OPTIONS;

/** Every option, by its long name. */
export const OPTIONS: typeof Sources &
  typeof Solving &
  (typeof SHARED_OPTIONS)["Trust and cache"] &
  typeof General &
  typeof COMMAND_OPTIONS = {
  ...Sources,
  ...Solving,
  ...SHARED_OPTIONS["Trust and cache"],
  ...General,
  ...COMMAND_OPTIONS,
};

type SingleValue<Row> = Row extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Row extends { value: string }
    ? string
    : true;

/** The options that were given. */
export type Options = {
  readonly [Name in keyof typeof OPTIONS]?: (typeof OPTIONS)[Name] extends { repeatable: true }
    ? readonly SingleValue<(typeof OPTIONS)[Name]>[]
    : SingleValue<(typeof OPTIONS)[Name]>;
};
