import type { Fields, Scenario } from "../../scenario.js";
import { fieldLines, type RootFiles } from "../writer.js";
import { rpmDatabase } from "./database.js";
import { repodata } from "./repodata.js";

/** The rpm database, the repositories in `repos/`, and in `folder` a `.repo` file that names them in order. */
export async function rpmSystem(
  scenario: Scenario,
  root: string,
  folder: string,
  defaults: Fields,
): Promise<RootFiles> {
  const files: RootFiles = { "var/lib/rpm/rpmdb.sqlite": await rpmDatabase(scenario.installed) };
  const sections = scenario.repositories.map(({ name, attributes, packages }) => {
    if (name === "main") throw new Error('A .repo file cannot name a repository "main"');
    const prefix = `repos/${name}/repodata/`;
    const others = Object.entries(scenario.files)
      .filter(([path]) => path.startsWith(prefix))
      .map(([path, text]) => [path.slice(prefix.length), text]);
    for (const [file, text] of Object.entries(repodata(packages, Object.fromEntries(others)))) {
      files[prefix + file] = text;
    }
    const settings = { name, baseurl: `file://${root}/repos/${name}`, enabled: "1", gpgcheck: "0" };
    return `[${name}]\n${fieldLines({ ...settings, ...defaults, ...attributes }, "=")}`;
  });
  return { ...files, [`${folder}/scenario.repo`]: sections.join("\n") };
}
