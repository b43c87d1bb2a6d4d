import type { Pool, Solvable } from "@solvkit/core";
import { globMatcher, hasGlob } from "@solvkit/core/internal";
import { listItems, PACKAGE_LISTS, PacmanConf, rankingOf } from "@solvkit/repos/internal";
import type { Overrides } from "../common/overrides.js";
import type { RootFiles } from "../common/root-files.js";

const HONOURED = [...PACKAGE_LISTS, "Architecture"] as const;
type Key = (typeof HONOURED)[number];

/** The rest of `[options]`. Each is read with the repositories, or has no bearing on a plan. */
const OTHER_KEYS = new Set(
  `RootDir DBPath SigLevel LocalFileSigLevel RemoteFileSigLevel CacheDir HookDir GPGDir LogFile XferCommand NoUpgrade
  NoExtract CleanMethod UseSyslog Color NoProgressBar CheckSpace VerbosePkgLists DisableDownloadTimeout ILoveCandy
  ParallelDownloads DownloadUser DisableSandbox DisableSandboxFilesystem DisableSandboxSyscalls`.split(/\s+/),
);
const REPOSITORY_KEYS = new Set(["Server", "CacheServer", "SigLevel", "Usage"]);

type Words = Readonly<Partial<Record<Key, readonly string[]>>>;

/** The words of the settings that bear on a plan. */
export interface Settings {
  readonly configured: Words;
  readonly overridden: Words;
}

function warnOfUnknown(conf: PacmanConf, { warn }: Overrides): void {
  const isOption = (key: string): boolean => OTHER_KEYS.has(key) || HONOURED.some((known) => known === key);
  for (const [section, settings] of conf.sections) {
    for (const { key, place } of settings) {
      const isKnown = section === "options" ? isOption(key) : REPOSITORY_KEYS.has(key);
      if (!isKnown) warn(`${place}: "${key}" is not a setting of [${section}], and has no effect`);
    }
  }
}

export function readSettings(root: RootFiles, overrides: Overrides): Settings {
  const conf = root.path === undefined ? undefined : PacmanConf.ofRoot(root.path);
  if (conf) warnOfUnknown(conf, overrides);
  const configured: Partial<Record<Key, string[]>> = {};
  const overridden: Partial<Record<Key, string[]>> = {};
  for (const key of HONOURED) {
    const words = conf?.words("options", key) ?? [];
    if (words.length > 0) configured[key] = words;
    const given = overrides.take((name) => name === key);
    if (given.length > 0) overridden[key] = given.flatMap(({ value }) => listItems(value));
  }
  return { configured, overridden };
}

/** The words of `Architecture`, unless that is left to the sources. */
export function architecturesIn({ configured, overridden }: Settings): readonly string[] | undefined {
  return overridden.Architecture ?? configured.Architecture;
}

/** What the settings say of single packages. */
export interface Rules {
  /** `IgnorePkg` and `IgnoreGroup` */
  isIgnored(solvable: Solvable): boolean;
  readonly ignoresAny: boolean;
  /** `HoldPkg` */
  isProtected(solvable: Solvable): boolean;
  /** Whether `Architecture` is set, so that no other is accepted. */
  readonly checksArch: boolean;
}

function matcherOf(patterns: readonly string[]): (text: string) => boolean {
  const plain = new Set(patterns);
  const globs = [...plain].filter(hasGlob).map((glob) => globMatcher(glob));
  return (text) => plain.has(text) || globs.some((matches) => matches(text));
}

/** The root's settings, together with those of any `pacman.conf` among the sources. */
export function rulesOf(pool: Pool, settings: Settings): Rules {
  const rankings = pool.repos.map(rankingOf);
  const wordsOf = (key: Key): readonly string[] =>
    settings.overridden[key] ?? [
      ...(settings.configured[key] ?? []),
      ...rankings.flatMap((ranking) => ranking.settings?.[key] ?? []),
    ];
  const groups = wordsOf("IgnoreGroup");
  const [ignoresName, ignoresGroup, protects] = [wordsOf("IgnorePkg"), groups, wordsOf("HoldPkg")].map(matcherOf);
  const archs = architecturesIn(settings) ?? rankings.flatMap((ranking) => ranking.archs ?? []);
  return {
    isIgnored: (solvable) =>
      ignoresName(solvable.name) ||
      (groups.length > 0 && solvable.lookupIdArray("solvable:group").some(({ name }) => ignoresGroup(name))),
    ignoresAny: wordsOf("IgnorePkg").length + groups.length > 0,
    isProtected: ({ name }) => protects(name),
    checksArch: archs.length > 0,
  };
}
