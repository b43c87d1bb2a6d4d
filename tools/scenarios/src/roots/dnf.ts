import type { Package } from "../scenario.js";
import { versionParts } from "./rpm/dependencies.js";
import { sqliteFile, type Table } from "./rpm/sqlite.js";
import { rpmSystem } from "./rpm/system.js";
import type { RootWriter } from "./writer.js";

const CONF = "etc/dnf/dnf.conf";

/** Why dnf installed a package, by mark. Without one, the user asked for it. */
const REASONS: Readonly<Record<string, number>> = { automatic: 1, weak: 4, group: 5 };
const USER = 2;
const INSTALL = 1;
const DONE = 1;
const RPM_ITEM = 1;

/** dnf 4's history, with one transaction that installed everything. */
function history(installed: readonly Package[]): Record<string, Table> {
  const id = "id INTEGER PRIMARY KEY";
  const rows = installed.map(({ name, version, arch, marks }, at) => {
    const parts = versionParts(version);
    return {
      item: [at + 1, RPM_ITEM],
      rpm: [at + 1, name, Number(parts.epoch ?? 0), parts.version, parts.release ?? "", arch],
      step: [at + 1, 1, at + 1, 1, INSTALL, REASONS[marks[0]] ?? USER, DONE],
    };
  });
  return {
    config: { columns: "key, value", rows: [["version", "1.2"]] },
    repo: { columns: `${id}, repoid`, rows: [[1, "scenario"]] },
    trans: {
      columns: `${id}, dt_begin, dt_end, rpmdb_version_begin, rpmdb_version_end, releasever, user_id, cmdline, state, comment`,
      rows: [[1, 1, 1, "", "", "1", 0, "", DONE, ""]],
    },
    item: { columns: `${id}, item_type`, rows: rows.map(({ item }) => item) },
    rpm: { columns: "item_id, name, epoch INTEGER, version, release, arch", rows: rows.map(({ rpm }) => rpm) },
    trans_item: {
      columns: `${id}, trans_id, item_id, repo_id, action, reason, state`,
      rows: rows.map(({ step }) => step),
    },
    trans_with: { columns: `${id}, trans_id, item_id` },
    item_replaced_by: { columns: "trans_item_id, by_trans_item_id" },
    console_output: { columns: `${id}, trans_id, file_descriptor, line` },
    comps_group: { columns: "item_id, groupid, name, translated_name, pkg_types" },
    comps_group_package: { columns: `${id}, group_id, name, installed, pkg_type` },
    comps_environment: { columns: "item_id, environmentid, name, translated_name, pkg_types" },
    comps_environment_group: { columns: `${id}, environment_id, groupid, installed, group_type` },
  };
}

export const dnfRoot: RootWriter = {
  marks: Object.keys(REASONS),
  async files(scenario, root) {
    return {
      ...(await rpmSystem(scenario, root, "etc/yum.repos.d", {})),
      [CONF]: CONF in scenario.files ? "" : "[main]\n",
      "var/lib/dnf/history.sqlite": await sqliteFile(history(scenario.installed)),
    };
  },
};
