import type { RootFiles } from "../common/root-files.js";
import { readSection } from "./config.js";

/** Whether two vendors count as one. */
export type SameVendor = (one: string, other: string) => boolean;

/** The groups of `vendors.d`, each a list of prefixes in lower case. */
export function readVendorGroups(root: RootFiles, paths: readonly string[]): string[][] {
  return paths.map((path) => {
    const list = new Map(readSection(root, path, "main")).get("vendors")?.value ?? "";
    return list.split(",").flatMap((vendor) => vendor.trim().toLowerCase() || []);
  });
}

/**
 * A vendor belongs to the group of the longest prefix that it starts with, and groups that share a prefix are one.
 * `suse` is always a prefix. A vendor that starts with `opensuse` must be listed whole, or else the Build Service would
 * pass for the distribution.
 */
export function vendorEquivalence(groups: readonly (readonly string[])[]): SameVendor {
  const parents = new Map([["suse", "suse"]]);
  const leaderOf = (prefix: string): string => {
    let leader = prefix;
    while ((parents.get(leader) ?? leader) !== leader) leader = parents.get(leader) ?? leader;
    parents.set(prefix, leader);
    return leader;
  };
  for (const group of groups) for (const prefix of group) parents.set(leaderOf(prefix), leaderOf(group[0]));
  const longestFirst = [...parents.keys()].sort((a, b) => b.length - a.length);
  const known = new Map<string, string>();
  const groupOf = (vendor: string): string => {
    if (!known.has(vendor)) {
      const text = vendor.toLowerCase();
      const prefix = longestFirst.find((one) => (text.startsWith("opensuse") ? text === one : text.startsWith(one)));
      known.set(vendor, prefix === undefined ? text : leaderOf(prefix));
    }
    return known.get(vendor) ?? vendor;
  };
  return (one, other) => groupOf(one) === groupOf(other);
}
