import { posix } from "node:path";
import { RepoError } from "@solvkit/repos";
import type { Overrides } from "../common/overrides.js";
import type { RootFiles } from "../common/root-files.js";
import { AptConf, type ConfEntry, partsIn } from "./conf.js";
import { posixRegExp } from "./patterns.js";
import { type Pin, parsePreferences } from "./preferences.js";

/** What a root's configuration says that bears on a plan. */
export interface AptSettings {
  readonly arch: string | undefined;
  readonly foreignArchs: readonly string[];
  readonly defaultRelease: ConfEntry | undefined;
  readonly pins: readonly Pin[];
  readonly recommends: boolean;
  readonly suggests: boolean;
  /** Whether naming an installed package upgrades it, and whether it may be one that is not installed. */
  readonly upgradesNamed: boolean;
  readonly onlyUpgrade: boolean;
  readonly reinstall: boolean;
  readonly upgradeBySource: boolean;
  readonly upgradeAllowsNew: boolean;
  readonly ignoreHold: boolean;
  readonly mayRemove: boolean;
  readonly mayRemoveVital: boolean;
  readonly fixBroken: boolean;
  readonly fixByInstall: boolean;
  /** The names that count as Essential or Protected whatever their packages say. */
  readonly vitalNames: readonly string[];
  readonly essentialNames: readonly string[];
  readonly phasing: PhasingSettings;
  readonly autoremove: AutoremoveSettings;
  readonly build: BuildSettings;
}

/** Which phased updates this machine takes. */
export interface PhasingSettings {
  readonly takes: "all" | "none" | "its share";
  readonly machineId: string | undefined;
  /** Whether a version that is not taken also loses its priority. */
  readonly lowersPriority: boolean;
}

/** What keeps a package that only came along. */
export interface AutoremoveSettings {
  readonly always: boolean;
  readonly byRecommends: boolean;
  readonly bySuggests: boolean;
  readonly never: readonly RegExp[];
  /** The sections of metapackages. */
  readonly metaSections: readonly string[];
  /** The starts of the names of packages that belong to one kernel; none if kernels are not protected. */
  readonly kernelPackages: readonly string[];
}

/** What `build-dep` installs. */
export interface BuildSettings {
  readonly hostArch: string | undefined;
  readonly profiles: readonly string[];
  readonly essential: readonly string[];
  readonly only: "arch" | "indep" | undefined;
  readonly onlySource: boolean;
}

/** The settings that can change apt's plan and are not followed, each with the values that change nothing. */
const NOT_HONOURED: readonly (readonly [key: RegExp, harmless?: RegExp])[] = [
  [/^apt::solver$/, /^(internal|solvkit)$/],
  [/^apt::(barbarianarchitectures|install-recommends-sections)(::|$)/],
  [/^apt::get::(fix-policy-broken|mark-auto|build-dep-automatic)$/, /^(0|no|false|off)$/i],
  [/^apt::get::(autosolving|callresolver)$/, /^(1|yes|true|on)$/i],
  [/^pkgproblemresolver::(scores::|maxcounter)/],
  [/^pkgcachegen::(essential|protected)$/, /^(all|native)$/],
  [/^(rootdir|dir)$/, /^\/$/],
  [/^dir::state$/, /^\/?var\/lib\/apt\/?$/],
  [/^dir::etc$/, /^\/?etc\/apt\/?$/],
  [/^dir::state::status$/, /^\/var\/lib\/dpkg\/status$/],
  [/^dir::state::(lists|extended_states)$/, /^(\/var\/lib\/apt\/)?(lists\/?|extended_states)$/],
  [/^dir::etc::source(list|parts)$/, /^(\/etc\/apt\/)?sources\.list(\.d\/?)?$/],
];

function readConf(root: RootFiles, overrides: Overrides): AptConf {
  const conf = new AptConf(root);
  for (const file of [...partsIn(root, "etc/apt/apt.conf.d", "conf"), "etc/apt/apt.conf"]) conf.read(file);
  conf.adoptBinary("apt-get");
  const isApts = (key: string): boolean =>
    /^(apt|acquire|binary|debug|dir|dpkg|pkg\w+|update-manager|rootdir|quiet)(::|$)/i.test(key);
  for (const { key, value } of overrides.take(isApts)) conf.set(key, value, "--setopt");
  for (const entry of conf.entries) {
    const [pattern, harmless] = NOT_HONOURED.find(([keys]) => keys.test(entry.key)) ?? [];
    if (pattern && entry.value !== "" && !harmless?.test(entry.value) && conf.entry(entry.key) === entry)
      overrides.warn(`${entry.place}: ${entry.name} is not honoured, so the plan may differ from apt's`);
  }
  return conf;
}

async function readPins(root: RootFiles, conf: AptConf, warn: (message: string) => void): Promise<Pin[]> {
  const inEtc = (key: string, name: string): string => posix.resolve("/etc/apt", conf.text(key) ?? name);
  const files = [
    inEtc("Dir::Etc::Preferences", "preferences"),
    ...partsIn(root, inEtc("Dir::Etc::PreferencesParts", "preferences.d"), "pref"),
  ];
  const pins: Pin[] = [];
  for (const file of files) {
    const bytes = root.bytes(file);
    if (bytes?.length) pins.push(...(await parsePreferences(bytes, root.label(file), warn)));
  }
  return pins;
}

function phasingOf(root: RootFiles, conf: AptConf): PhasingSettings {
  const says = (key: string): boolean | undefined =>
    conf.flag(`APT::Get::${key}`) ?? conf.flag(`Update-Manager::${key}`);
  return {
    takes: says("Always-Include-Phased-Updates") ? "all" : says("Never-Include-Phased-Updates") ? "none" : "its share",
    machineId: conf.text("APT::Machine-ID") ?? (root.text("etc/machine-id")?.split("\n")[0].trim() || undefined),
    lowersPriority: conf.flag("APT::Get::Phase-Policy") ?? false,
  };
}

function expressionOf({ value, place }: ConfEntry): RegExp {
  const expression = posixRegExp(value);
  if (expression === undefined)
    throw new RepoError("INVALID_CONFIG", place, `"${value}" is not a valid regular expression`);
  return expression;
}

/** Reads `apt.conf`, `preferences` and their folders of parts. */
export async function readAptSettings(root: RootFiles, overrides: Overrides): Promise<AptSettings> {
  const conf = readConf(root, overrides);
  const flag = (key: string, otherwise: boolean): boolean => conf.flag(key) ?? otherwise;
  const values = (key: string): string[] | undefined => conf.list(key)?.map(({ value }) => value);
  const essentialNames = [...(values("pkgCacheGen::ForceEssential") ?? ["apt"])];
  const kernels = flag("APT::Protect-Kernels", true) ? conf.list("APT::VersionedKernelPackages") : [];
  return {
    arch: conf.text("APT::Architecture"),
    foreignArchs: values("APT::Architectures") ?? [],
    defaultRelease: conf.text("APT::Default-Release") ? conf.entry("APT::Default-Release") : undefined,
    pins: await readPins(root, conf, overrides.warn),
    recommends: flag("APT::Install-Recommends", true),
    suggests: flag("APT::Install-Suggests", false),
    upgradesNamed: flag("APT::Get::Upgrade", true),
    onlyUpgrade: flag("APT::Get::Only-Upgrade", false),
    reinstall: flag("APT::Get::ReInstall", false),
    upgradeBySource: flag("APT::Get::Upgrade-By-Source-Package", true),
    upgradeAllowsNew: flag("APT::Get::Upgrade-Allow-New", true),
    ignoreHold: flag("APT::Ignore-Hold", false),
    mayRemove: flag("APT::Get::Remove", true),
    mayRemoveVital: flag("APT::Get::Allow-Remove-Essential", false),
    fixBroken: flag("APT::Get::Fix-Broken", false),
    fixByInstall: flag("pkgProblemResolver::FixByInstall", true),
    essentialNames,
    vitalNames: [...essentialNames, ...(values("pkgCacheGen::ForceImportant") ?? [])],
    phasing: phasingOf(root, conf),
    autoremove: {
      always: flag("APT::Get::AutomaticRemove", flag("APT::Get::AutoRemove", false)),
      byRecommends: flag("APT::AutoRemove::RecommendsImportant", true),
      bySuggests: flag("APT::AutoRemove::SuggestsImportant", true),
      never: conf.list("APT::NeverAutoRemove")?.map(expressionOf) ?? [],
      metaSections: values("APT::Never-MarkAuto-Sections") ?? [],
      kernelPackages: kernels?.map((entry) => expressionOf(entry).source) ?? [],
    },
    build: {
      hostArch: conf.text("APT::Get::Host-Architecture"),
      profiles: values("APT::Build-Profiles") ?? [],
      essential: values("APT::Build-Essential") ?? ["build-essential"],
      only: flag("APT::Get::Arch-Only", false) ? "arch" : flag("APT::Get::Indep-Only", false) ? "indep" : undefined,
      onlySource: flag("APT::Get::Only-Source", false),
    },
  };
}
