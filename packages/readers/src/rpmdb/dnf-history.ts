import { Reporter } from "../common/load.js";
import { DatabaseFile } from "./database-file.js";
import { layoutOf } from "./magic.js";
import { openSqlite, type Row } from "./sqlite.js";

/** Why dnf installed a package. */
export type InstallReason = "user" | "dependency" | "group";

/** What dnf remembers of the installed system. */
export interface DnfHistory {
  /** By `name.arch`. */
  readonly reasons: ReadonlyMap<string, InstallReason>;
  /** The names of the packages of each installed group, by its id. */
  readonly groups: ReadonlyMap<string, readonly string[]>;
}

const DONE = 1;
const REMOVE = 8;
/** Downgraded, obsoleted, upgraded and reinstalled: the old half of a step. */
const PASSIVE: readonly unknown[] = [3, 5, 7, 10];
/** 4 is a weak dependency. */
const REASONS: Readonly<Record<number, InstallReason>> = { 1: "dependency", 4: "dependency", 5: "group" };

/** Reads dnf 4's `history.sqlite`. Of the finished steps that concern a package or a group, the last one counts. */
export function readDnfHistory(bytes: Uint8Array, log: Uint8Array | undefined, file: string): DnfHistory {
  const reporter = new Reporter({ file });
  if (layoutOf(bytes) !== "sqlite") throw reporter.error("WRONG_FORMAT", "this is not a SQLite file");
  const open = openSqlite(new DatabaseFile(bytes, reporter, "dnf's history"), log);
  const table = (name: string): Row[] => {
    const rows = open(name);
    if (rows === undefined) throw reporter.error("WRONG_FORMAT", `this is not dnf's history: it has no table ${name}`);
    return [...rows];
  };
  const finished = new Set<unknown>(table("trans").flatMap(({ id, values }) => (values[8] === DONE ? id : [])));
  const packages = new Map(table("rpm").map(({ values: [item, name, , , , arch] }) => [item, `${name}.${arch}`]));
  const groupIds = new Map(table("comps_group").map(({ values: [item, id] }) => [item, String(id)]));
  const members = new Map<unknown, string[]>([...groupIds.keys()].map((item) => [item, []]));
  for (const { values } of table("comps_group_package")) members.get(values[1])?.push(String(values[2]));
  const reasons = new Map<string, InstallReason>();
  const groups = new Map<string, readonly string[]>();
  for (const { values } of table("trans_item").sort((a, b) => a.id - b.id)) {
    const [, transaction, item, , action, reason] = values;
    if (!finished.has(transaction) || PASSIVE.includes(action)) continue;
    const [pkg, group] = [packages.get(item), groupIds.get(item)];
    if (action === REMOVE) {
      reasons.delete(pkg ?? "");
      groups.delete(group ?? "");
    } else if (pkg !== undefined) reasons.set(pkg, REASONS[Number(reason)] ?? "user");
    else if (group !== undefined) groups.set(group, members.get(item) ?? []);
  }
  return { reasons, groups };
}
