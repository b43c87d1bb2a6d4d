import { posix } from "node:path";
import { globMatcher } from "@solvkit/core/internal";
import { listItems, significantLines, type Tuning } from "@solvkit/repos/internal";
import { KERNELS } from "../common/install-only.js";
import type { Overrides } from "../common/overrides.js";
import type { RootFiles } from "../common/root-files.js";
import { Conf, dropIns } from "./conf.js";
import { tuningOf } from "./tuning.js";
import { readVersionLocks, type VersionLocks } from "./version-locks.js";

/** What dnf's configuration says about plans. */
export interface Settings {
  readonly installWeakDeps: boolean;
  readonly best: boolean;
  /** Whether a package that cannot be found or installed fails the request. */
  readonly strict: boolean;
  readonly obsoletes: boolean;
  readonly allowVendorChange: boolean;
  /** dnf 5's `allow_downgrade`: whether what a request needs may be older than what is installed. */
  readonly allowDowngrade: boolean;
  /** `multilib_policy=all`. */
  readonly allArchs: boolean;
  readonly excludeFromWeak: readonly string[];
  readonly detectDeclinedWeakDeps: boolean;
  /** Provided names. */
  readonly installOnly: readonly string[];
  /** 0 for none. */
  readonly installOnlyLimit: number;
  readonly protectedNames: readonly string[];
  readonly protectRunningKernel: boolean;
  readonly groupPackageTypes: readonly string[];
  readonly versionLocks: VersionLocks;
  /** `tsflags=nodocs`. */
  readonly excludesDocs: boolean;
  readonly tuning: Tuning;
}

const DROP_INS = ["usr/share/dnf5/libdnf.conf.d", "etc/dnf/libdnf5.conf.d"];
const PROTECTED = ["dnf", "glob:/etc/yum/protected.d/*.conf", "glob:/etc/dnf/protected.d/*.conf"];

/** The settings that may change a plan and are not honoured, each with the values that make no difference. */
const NOT_HONOURED: Readonly<Record<string, RegExp>> = {
  arch: /^$/,
  basearch: /^$/,
  ignorearch: /^(0|no|false|off)$/i,
  module_obsoletes: /^(0|no|false|off)$/i,
  module_stream_switch: /^(0|no|false|off)$/i,
  upgrade_group_objects_upgrade: /^(1|yes|true|on)$/i,
  skip_broken: /^(0|no|false|off)$/i,
  skip_unavailable: /^(0|no|false|off)$/i,
  persistdir: /^\/var\/lib\/dnf\/?$/,
  system_state_dir: /^\/usr\/lib\/sysimage\/libdnf5\/?$/,
  installroot: /^\/?$/,
};

/** A name stands for itself, and `glob:PATTERN` for the names in those files. */
function protectedNames(root: RootFiles, item: string): string[] {
  if (!item.startsWith("glob:")) return [item];
  const { dir, base } = posix.parse(item.slice("glob:".length));
  const files = root.names(dir).filter(globMatcher(base));
  return files
    .flatMap((name) => significantLines(root.text(`${dir}/${name}`) ?? "", name))
    .flatMap(({ text }) => listItems(text));
}

/** Reads `dnf.conf`, dnf 5's drop-in files, `protected.d` and the version locks. */
export async function readSettings(root: RootFiles, overrides: Overrides): Promise<Settings> {
  const conf = new Conf(root, [...dropIns(root, DROP_INS, /\.conf$/), "etc/dnf/dnf.conf"], overrides);
  for (const [key, harmless] of Object.entries(NOT_HONOURED)) {
    const entry = conf.last(key);
    if (entry && !harmless.test(entry.value)) overrides.warn(`${entry.place}: "${key}" is not honoured`);
  }
  const limit = conf.checked("installonly_limit", /^(0|[2-9]|[1-9]\d{1,8}|<off>)$/, "0, or a number from 2 up");
  return {
    installWeakDeps: conf.flag("install_weak_deps") ?? true,
    best: conf.flag("best") ?? false,
    strict: conf.flag("strict") ?? true,
    obsoletes: conf.flag("obsoletes") ?? true,
    allowVendorChange: conf.flag("allow_vendor_change") ?? true,
    allowDowngrade: conf.flag("allow_downgrade") ?? true,
    allArchs: conf.checked("multilib_policy", /^(best|all)$/, "best or all") === "all",
    excludeFromWeak: conf.growingList(["exclude_from_weak"]),
    detectDeclinedWeakDeps: conf.flag("exclude_from_weak_autodetect") ?? true,
    installOnly: conf.growingList(["installonlypkgs"], KERNELS),
    installOnlyLimit: Number(limit ?? 3) || 0,
    protectedNames: (conf.list("protected_packages") ?? PROTECTED).flatMap((item) => protectedNames(root, item)),
    protectRunningKernel: conf.flag("protect_running_kernel") ?? true,
    groupPackageTypes: conf.list("group_package_types") ?? ["mandatory", "default", "conditional"],
    versionLocks: await readVersionLocks(root, conf.flag("plugins") ?? true),
    excludesDocs: conf.growingList(["tsflags"]).includes("nodocs"),
    tuning: tuningOf(root, conf, overrides),
  };
}
