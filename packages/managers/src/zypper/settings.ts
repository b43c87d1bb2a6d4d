import { posix } from "node:path";
import { RepoError } from "@solvkit/repos";
import { listItems, significantLines, type ZyppFolders } from "@solvkit/repos/internal";
import type { SolverFlags } from "@solvkit/solver";
import { KERNELS } from "../common/install-only.js";
import type { Overrides } from "../common/overrides.js";
import type { RootFiles } from "../common/root-files.js";
import { Config } from "./config.js";
import { type Lock, readLocks } from "./lock-file.js";
import { type Namespaces, readNamespaces } from "./namespaces.js";
import { readVendorGroups } from "./vendors.js";

/** A line of `systemCheck`: something that the system must have, or must not have, after every change. */
export interface SystemCheck {
  readonly kind: "requires" | "conflicts";
  readonly capability: string;
  readonly place: string;
}

/** All of a root's configuration that bears on zypper's plans. */
export interface Settings {
  readonly arch: string | undefined;
  readonly folders: ZyppFolders;
  readonly flags: Partial<SolverFlags>;
  readonly recommends: boolean;
  readonly removesDropped: boolean;
  /** Names, and capabilities after `provides:`. */
  readonly multiversion: readonly string[];
  readonly vendorGroups: readonly (readonly string[])[];
  readonly locks: readonly Lock[];
  readonly checks: readonly SystemCheck[];
  readonly namespaces: Namespaces;
  readonly excludesDocs: boolean;
}

/** The files in zypper's folders that count, which are all but the hidden ones. */
const VISIBLE = /^[^.]/;

function solverFlags(config: Config): Partial<SolverFlags> {
  const focus = config.text("solver.focus")?.toLowerCase() ?? "default";
  if (!["default", "job", "installed", "update"].includes(focus)) {
    config.warn("solver.focus", "is none of Job, Installed and Update, so Job is used");
  }
  return {
    splitProvides: true,
    focusInstalled: focus === "installed",
    focusBest: focus === "update",
    allowVendorChange: config.flag("solver.allowVendorChange") ?? false,
    dupAllowDowngrade: config.flag("solver.dupAllowDowngrade") ?? true,
    dupAllowNameChange: config.flag("solver.dupAllowNameChange") ?? true,
    dupAllowArchChange: config.flag("solver.dupAllowArchChange") ?? true,
    dupAllowVendorChange: config.flag("solver.dupAllowVendorChange") ?? true,
  };
}

function linesOf(root: RootFiles, paths: readonly string[]): { text: string; place: string }[] {
  return paths.flatMap((path) => significantLines(root.text(path) ?? "", root.label(path)));
}

function readMultiversion(root: RootFiles, config: Config, folder: string): string[] {
  // With nothing of zypper's to read, kernels stay side by side as they do in the file that SUSE ships.
  const fallback = root.hasContent("etc/zypp") ? [] : KERNELS.map((name) => `provides:${name}`);
  const setting = config.get("multiversion");
  const listed = setting ? listItems(setting.value) : fallback;
  return [...listed, ...linesOf(root, root.files(folder, VISIBLE)).map(({ text }) => text)];
}

function readChecks(root: RootFiles, paths: readonly string[]): SystemCheck[] {
  return linesOf(root, paths).map(({ text, place }) => {
    const [, kind, capability] = /^(requires|conflicts)\s*:\s*(.+)$/.exec(text) ?? [];
    if (kind === "requires" || kind === "conflicts") return { kind, capability, place };
    throw new RepoError("INVALID_CONFIG", place, 'a line must be "requires:CAPABILITY" or "conflicts:CAPABILITY"');
  });
}

/** No configuration makes solvkit erase a package; only the request does. */
function warnOfErasing(zypp: Config, zypper: Config): void {
  if (zypp.flag("solver.cleandepsOnRemove")) zypp.warn("solver.cleandepsOnRemove", "is not honoured; use --clean-deps");
  const commands = listItems(zypper.text("forceResolutionCommands"));
  if (commands.some((command) => command !== "remove")) {
    zypper.warn("forceResolutionCommands", "is not honoured; use --allow-erasing");
  }
}

export function readSettings(root: RootFiles, overrides: Overrides): Settings {
  const zypp = new Config(root, "zypp.conf", "main", overrides);
  const zypper = new Config(root, "zypper.conf", "solver", overrides);
  const configDir = zypp.text("configdir") ?? "/etc/zypp";
  const path = (key: string, name: string): string => zypp.text(key) ?? posix.join(configDir, name);
  const onlyRequires = zypp.flag("solver.onlyRequires");
  const locksFile = path("locksfile.path", "locks");
  warnOfErasing(zypp, zypper);
  return {
    arch: zypp.text("arch"),
    folders: {
      repos: path("reposdir", "repos.d"),
      services: path("servicesdir", "services.d"),
      variables: path("varsdir", "vars.d"),
      metadata: zypp.text("metadatadir") ?? posix.join(zypp.text("cachedir") ?? "/var/cache/zypp", "raw"),
    },
    flags: solverFlags(zypp),
    recommends: zypper.flag("installRecommends") ?? !onlyRequires,
    removesDropped: zypp.flag("solver.upgradeRemoveDroppedPackages") ?? true,
    multiversion: readMultiversion(root, zypp, path("multiversiondir", "multiversion.d")),
    vendorGroups: readVendorGroups(root, root.files(path("vendordir", "vendors.d"), VISIBLE)),
    locks: zypp.flag("locksfile.apply") === false ? [] : readLocks(root, locksFile, overrides.warn),
    checks: readChecks(root, [
      path("solver.checkSystemFile", "systemCheck"),
      ...root.files(path("solver.checkSystemFileDir", "systemCheck.d"), /\.check$/),
    ]),
    namespaces: readNamespaces(root),
    excludesDocs: zypp.flag("rpm.install.excludedocs") ?? false,
  };
}
