import { type DnfHistory, type InstallReason, readDnfHistory } from "@solvkit/readers/internal";
import type { RootFiles } from "../common/root-files.js";
import { readToml, tableOf } from "./toml.js";

const STATE = "usr/lib/sysimage/libdnf5";
const DATABASES = ["var/lib/dnf/history.sqlite", "usr/lib/sysimage/dnf/history.sqlite"];
const REASONS: Readonly<Record<string, InstallReason>> = {
  Dependency: "dependency",
  "Weak Dependency": "dependency",
  Group: "group",
};

async function readState(root: RootFiles): Promise<DnfHistory | undefined> {
  const state = await readToml(root, `${STATE}/packages.toml`);
  if (state === undefined) return undefined;
  const reasons = Object.entries(tableOf(state.packages)).map(
    ([label, entry]) => [label, REASONS[String(tableOf(entry).reason)] ?? "user"] as const,
  );
  const groups = Object.entries(tableOf((await readToml(root, `${STATE}/groups.toml`))?.groups)).map(
    ([id, entry]) => [id, [tableOf(entry).packages ?? []].flat().map(String)] as const,
  );
  return { reasons: new Map(reasons), groups: new Map(groups) };
}

function readDatabase(root: RootFiles): DnfHistory | undefined {
  const path = DATABASES.find((one) => root.hasContent(one));
  const bytes = path && root.bytes(path);
  return bytes ? readDnfHistory(bytes, root.bytes(`${path}-wal`), root.label(path)) : undefined;
}

/** What dnf remembers. A system that went on to dnf 5 keeps its old database, so dnf 5's files come first. */
export async function historyOf(root: RootFiles): Promise<DnfHistory> {
  return (await readState(root)) ?? readDatabase(root) ?? { reasons: new Map(), groups: new Map() };
}
