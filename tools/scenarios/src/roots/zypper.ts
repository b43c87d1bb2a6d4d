import { rpmSystem } from "./rpm/system.js";
import { marked, type RootWriter } from "./writer.js";

const CONF = "etc/zypp/zypp.conf";

export const zypperRoot: RootWriter = {
  marks: ["automatic", "hold"],
  async files(scenario, root) {
    const names = (mark: string): string[] => [...new Set(marked(scenario, mark).map(({ name }) => name))];
    const lock = (name: string): string =>
      `\ntype: package\nmatch_type: glob\ncase_sensitive: on\nsolvable_name: ${name}\n`;
    return {
      ...(await rpmSystem(scenario, root, "etc/zypp/repos.d", { type: "rpm-md", autorefresh: "0" })),
      [CONF]: CONF in scenario.files ? "" : "[main]\n",
      "etc/zypp/locks": names("hold").map(lock).join(""),
      "var/lib/zypp/AutoInstalled": `${names("automatic").join("\n")}\n`,
    };
  },
};
