import type { Distribution } from "@solvkit/core";
import type { Manager } from "./manager.js";

/** Every package manager that solvkit can answer for. `libsolv` adds nothing to the solver. */
export const MANAGER_NAMES = ["apt", "dnf", "zypper", "pacman", "apk", "libsolv"] as const;

/** The tool whose answer to give. */
export type ManagerName = (typeof MANAGER_NAMES)[number];

/** What is known of a manager before its code is loaded. */
export interface ManagerEntry {
  /** Undefined if it serves all. */
  readonly dist: Distribution | undefined;
  /** The `ID` and `ID_LIKE` of the systems that use it. */
  readonly systems: readonly string[];
  /** The paths that show it in a root, the most telling first. */
  readonly paths: readonly string[];
  /** The vendors whose repositories are meant for it, where another manager is the default. */
  readonly vendors?: RegExp;
  load(): Promise<Manager>;
}

/** Of the managers of one distribution, the first is the default. */
export const MANAGERS: Readonly<Record<ManagerName, ManagerEntry>> = {
  apt: {
    dist: "deb",
    systems: ["debian", "ubuntu"],
    paths: ["var/lib/dpkg/status", "etc/apt"],
    load: async () => (await import("./apt/manager.js")).apt,
  },
  dnf: {
    dist: "rpm",
    systems: ["fedora", "rhel", "centos", "amzn", "mageia", "openEuler", "azurelinux"],
    paths: ["etc/yum.repos.d", "etc/distro.repos.d", "etc/dnf"],
    load: async () => (await import("./dnf/manager.js")).dnf,
  },
  zypper: {
    dist: "rpm",
    systems: ["suse", "opensuse", "sles"],
    paths: ["etc/zypp/repos.d", "etc/products.d", "etc/zypp"],
    vendors: /^(open)?suse|^obs:/i,
    load: async () => (await import("./zypper/manager.js")).zypper,
  },
  pacman: {
    dist: "arch",
    systems: ["arch"],
    paths: ["var/lib/pacman/local", "etc/pacman.conf"],
    load: async () => (await import("./pacman/manager.js")).pacman,
  },
  apk: {
    dist: "apk",
    systems: ["alpine", "wolfi", "openwrt"],
    paths: ["lib/apk/db", "etc/apk"],
    load: async () => (await import("./apk/manager.js")).apk,
  },
  libsolv: {
    dist: undefined,
    systems: [],
    paths: [],
    load: async () => (await import("./libsolv/manager.js")).libsolv,
  },
};

/** Loads the code of one manager. */
export function loadManager(name: ManagerName): Promise<Manager> {
  return MANAGERS[name].load();
}
