import type { Fields, Package } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import type { Subjects } from "../world/choices.js";

/** A comps file with the groups `tools` and `extras`, and the environment `bench`, which has the first. */
export function comps(random: Random, subjects: Subjects): Fields {
  const member = (): string => {
    const type = random.pick(["mandatory", "mandatory", "default", "default", "optional", "conditional"]);
    const condition = type === "conditional" ? ` requires="${subjects.installed().name}"` : "";
    const name = random.chance(0.1) ? "nowhere" : subjects.wanted().name;
    return `<packagereq type="${type}"${condition}>${name}</packagereq>`;
  };
  const group = (id: string, name: string): string =>
    `<group><id>${id}</id><name>${name}</name><packagelist>\n${subjects.several(member).join("\n")}\n${member()}\n</packagelist></group>\n`;
  const lists = "<grouplist><groupid>tools</groupid></grouplist><optionlist><groupid>extras</groupid></optionlist>";
  const environment = `<environment><id>bench</id><name>Work Bench</name>${lists}</environment>\n`;
  const groups = group("tools", "Hand Tools") + group("extras", "Extras");
  return { "repos/base/repodata/group.xml": `<comps>\n${groups}${environment}</comps>\n` };
}

/** The module `lathe` with the streams 1 and 2, beside an ordinary package of that name. */
export function modules(random: Random, subjects: Subjects): { files: Fields; packages: Package[] } {
  const pkg = (name: string, version: string, fields: Fields = {}): Package => ({
    name,
    version,
    arch: "x86_64",
    marks: [],
    fields,
  });
  const streams = ["1", "2"].slice(0, random.pick([1, 2, 2, 2]));
  const builds = streams.map((stream) => [
    pkg("lathe", `${stream}-1.module`, { Requires: subjects.available().name }),
    pkg("lathe-devel", `${stream}-1.module`, { Requires: `lathe = ${stream}-1.module` }),
  ]);
  const documents = streams.map(
    (stream, at) => `document: modulemd
version: 2
data:
  name: lathe
  stream: "${stream}"
  version: 1
  context: c0ffee
  arch: x86_64
  summary: s
  description: d
  license: {module: [MIT]}
  profiles:
    common: {rpms: [lathe]}
    devel: {rpms: [lathe-devel, ${subjects.wanted().name}]}
  artifacts: {rpms: [${builds[at].map(({ name, version }) => `"${name}-0:${version}.x86_64"`).join(", ")}]}`,
  );
  const stream = random.chance(0.5) ? '  stream: "1"\n' : "";
  const defaults = `document: modulemd-defaults\nversion: 1\ndata:\n  module: lathe\n${stream}  profiles: {"1": [common], "2": [common]}`;
  const yaml = [...documents, ...(random.chance(0.85) ? [defaults] : [])].map((text) => `---\n${text}\n...\n`).join("");
  const state = random.pick(["enabled", "enabled", "disabled"]);
  const choice = `[lathe]\nname=lathe\nstream=${state === "enabled" ? random.pick(streams) : ""}\nprofiles=\nstate=${state}\n`;
  return {
    packages: [pkg("lathe", "3-1"), ...builds.flat()],
    files: {
      "repos/base/repodata/modules.yaml": yaml,
      "etc/os-release": "PLATFORM_ID=platform:el9\n",
      ...(random.chance(0.35) && { "etc/dnf/modules.d/lathe.module": choice }),
    },
  };
}

/** The advisories `FIX-1` to `FIX-3` for some of these packages. One id may stand on several elements. */
export function advisories(random: Random, packages: readonly Package[]): Fields {
  const elements = random.sample(packages, 6).map(({ name, version, arch }) => {
    const number = random.between(1, 3);
    const [type, severity] = [
      ["security", "Important"],
      ["security", "Low"],
      ["bugfix", "None"],
    ][number - 1];
    const [upstream, release] = version.split("-");
    return `<update type="${type}" status="stable" version="1"><id>FIX-${number}</id><severity>${severity}</severity>
<references><reference type="cve" id="CVE-2000-${number}"/></references><pkglist><collection>
<package name="${name}" epoch="0" version="${upstream}" release="${release}" arch="${arch}"><filename>f.rpm</filename></package>
</collection></pkglist></update>\n`;
  });
  return { "repos/base/repodata/updateinfo.xml": `<updates>\n${elements.join("")}</updates>\n` };
}

/** Two versions of the source package `forge`. */
export function sourcePackages(subjects: Subjects): Package[] {
  return ["1-1", "2-1"].map((version) => {
    const needs = [...subjects.several(() => subjects.wanted().name), subjects.virtual()];
    return { name: "forge", version, arch: "src", marks: [], fields: { Requires: [...new Set(needs)].join(", ") } };
  });
}
