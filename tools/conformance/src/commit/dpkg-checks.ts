import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dpkgBackend } from "@solvkit/commit";
import { type Check, ensure } from "../harness/check.js";
import type { Recipe } from "./build-packages.js";
import { ensureSame, ScratchSystem, SHELL } from "./scratch-system.js";
import { dpkgArch, mustCommit, refusalOf, stagesOf, tryCommit } from "./through-library.js";

function scripted(name: string, ...fields: string[]): Recipe {
  return { name, fields, scripts: true };
}

const CYCLE = [SHELL, scripted("hen", "Depends: egg"), scripted("egg", "Depends: hen")];

/** What dpkg needs beyond one call for each step. */
export const dpkgChecks: Check[] = [
  {
    name: "dpkg fills an empty root, with cycles, Pre-Depends and triggers",
    async run(context) {
      const system = new ScratchSystem("deb", context, "a root $x");
      const folder = system.build(
        ...CYCLE,
        { ...scripted("index"), triggers: "interest /usr/share" },
        scripted("farm", "Pre-Depends: hen, index"),
        scripted("left", "Pre-Depends: right"),
        scripted("right", "Depends: left"),
      );
      await mustCommit(system, folder, { install: ["shell", "farm", "left"] });
      system.ensureSound("egg-1", "farm-1", "hen-1", "index-1", "left-1", "right-1", "shell-1");
      const trace = system.takeTrace();
      for (const event of ["hen-post", "egg-post", "index-post"]) {
        ensure(trace.includes(event) && trace.indexOf(event) < trace.indexOf("farm-pre"), `Wrong order: ${trace}`);
      }
      ensure(trace.includes("index-post-triggered"), `No trigger ran: ${trace}`);
      ensure(system.read("var/log/dpkg.log")?.includes("status installed farm:all"), "The root has no log");
      const hostLog = existsSync("/var/log/dpkg.log") ? readFileSync("/var/log/dpkg.log", "latin1") : "";
      ensure(!hostLog.includes(" farm:all "), "dpkg wrote to this machine's log");
      ensureSame(await refusalOf(tryCommit(system, folder, { erase: ["shell"] })), "ESSENTIAL_PACKAGE", "the refusal");
      await mustCommit(system, folder, { erase: ["farm", "left"] });
      system.ensureSound("shell-1");
      return "7 packages installed in order, and 6 removed";
    },
  },
  {
    name: "dpkg upgrades and downgrades across Breaks, Conflicts and Replaces",
    async run(context) {
      for (const policy of ["native", "libsolv"] as const) {
        const system = new ScratchSystem("deb", context);
        // libsolv does not let two architectures of one name be installed together.
        const arches = policy === "native" ? [dpkgArch(), "m68k"] : [dpkgArch()];
        const twins = (version: string) =>
          arches.map((arch) => ({
            name: "twin",
            version,
            arch,
            files: [],
            fields: ["Multi-Arch: same"],
          }));
        const old = system.build(
          { name: "tool", files: ["moved"], conffiles: ["tool.conf"] },
          { name: "ying" },
          { name: "yang" },
          { name: "old-mail", files: ["mailer"], fields: ["Provides: mailer"] },
          { name: "reader", fields: ["Depends: mailer"] },
          ...twins("1"),
        );
        const moved = ["Breaks: tool (<< 2)", "Replaces: tool (<< 2)"];
        const mailer = ["Provides: mailer", "Conflicts: old-mail", "Replaces: old-mail"];
        const next = system.build(
          { name: "tool", version: "1:2", conffiles: ["tool.conf"], files: [], fields: ["Pre-Depends: tool-data"] },
          { name: "tool-data", files: ["moved"], fields: moved },
          { name: "ying", version: "2", fields: ["Conflicts: yang (<< 2)"] },
          { name: "yang", version: "2", fields: ["Conflicts: ying (<< 2)"] },
          { name: "new-mail", files: ["mailer"], fields: mailer },
          ...twins("2"),
        );
        const first = ["tool", "ying", "yang", "reader", ...arches.map((arch) => `twin.${arch}`)];
        await mustCommit(system, old, { policy, install: first });
        system.write("etc/tool.conf", "edited\n");
        await mustCommit(system, next, { policy, sync: true, install: ["new-mail", "tool=1:2-1"] });
        const upgraded = ["new-mail-1", "reader-1", "tool-1:2", "tool-data-1", "yang-2", "ying-2"];
        system.ensureSound(...upgraded, ...arches.map(() => "twin-2"));
        const contents = () =>
          ["usr/share/moved", "usr/share/mailer", "etc/tool.conf"].map((path) => system.read(path));
        ensureSame(contents(), ["tool-data 1\n", "new-mail 1\n", "edited\n"], "the files after the upgrade");
        await mustCommit(system, old, { policy, sync: true, install: ["old-mail", "tool=1-1"] });
        system.ensureSound("old-mail-1", "reader-1", "tool-1", "yang-1", "ying-1", ...arches.map(() => "twin-1"));
        ensureSame(contents(), ["tool 1\n", "old-mail 1\n", "edited\n"], "the files after the downgrade");
      }
      return "both policies end sound, with the edited configuration kept";
    },
  },
  {
    name: "dpkg finishes on a second run, whichever script of a cycle failed",
    async run(context) {
      const events = ["hen-pre", "egg-pre", "hen-post", "egg-post"];
      const folder = new ScratchSystem("deb", context).build(...CYCLE, scripted("farm", "Depends: hen"));
      for (const event of events) {
        const system = new ScratchSystem("deb", context);
        await mustCommit(system, folder, { install: ["shell"] });
        system.write(`fail-${event}`);
        const result = await tryCommit(system, folder, { install: ["farm"] });
        const complete = system.packages();
        const expected = result.steps.map(({ solvable: { name }, stage }) => {
          if (complete.includes(`${name}-1`)) return `${name} done`;
          return `${name} ${stage === "notStarted" && !event.startsWith(name) ? stage : "failed"}`;
        });
        ensureSame([result.status, stagesOf(result)], ["failed", expected], `the stages after ${event}`);
        system.remove(`fail-${event}`);
        await mustCommit(system, folder, { install: ["hen"] });
        system.ensureSound("egg-1", "hen-1", "shell-1");
      }
      return `${events.length} of ${events.length} failures repaired`;
    },
  },
  {
    name: "dpkg unpacks all Essential packages of a new system before it configures one",
    async run(context) {
      const system = new ScratchSystem("deb", context);
      const folder = system.build(SHELL, scripted("accounts", "Essential: yes", "Depends: layout"), scripted("layout"));
      await mustCommit(system, folder, { install: ["accounts", "shell"] });
      system.ensureSound("accounts-1", "layout-1", "shell-1");
      const kinds = system.takeTrace().map((event) => event.split("-")[1]);
      ensureSame(kinds, ["pre", "pre", "pre", "post", "post", "post"], "the scripts");
      return "3 unpacked, then 3 configured";
    },
  },
  {
    name: "dpkg unpacks a half-installed package again",
    async run(context) {
      const system = new ScratchSystem("deb", context);
      const folder = system.build({ name: "torn" });
      await mustCommit(system, folder, { install: ["torn"] });
      const torn = system.read("var/lib/dpkg/status")?.replace("ok installed", "reinstreq half-installed");
      system.write("var/lib/dpkg/updates/0000", torn);
      system.remove("usr/share/torn-1");
      // The state is only in dpkg's journal, as after a kill: the first commit brings it to light.
      await tryCommit(system, folder, {});
      ensureSame(stagesOf(await mustCommit(system, folder, {})), ["torn done"], "the repair");
      system.ensureSound("torn-1");
      ensureSame(system.read("usr/share/torn-1"), "torn 1\n", "its file");
      return "reinstalled without being asked for";
    },
  },
  {
    name: "dpkg runs scripts outside the root only when told to",
    async run(context) {
      const system = new ScratchSystem("deb", context);
      const folder = system.build(scripted("lone"));
      const { error } = await tryCommit(system, folder, { install: ["lone"] });
      ensure(error?.message.includes("which has no /bin/sh"), `No hint in: ${error?.message}`);
      await mustCommit(system, folder, { install: ["lone"], backend: dpkgBackend({ scripts: "host" }) });
      system.ensureSound("lone-1");
      ensureSame(system.takeTrace(), ["lone-pre", "lone-post"], "the scripts");
      const meanwhile = () => system.tool("--install", join(system.build({ name: "late" }), "late_1-1_all.deb"));
      ensureSame(
        await refusalOf(tryCommit(system, folder, { erase: ["lone"], meanwhile })),
        "STALE_PLAN",
        "the refusal",
      );
      return "refused without a shell, done with DPKG_ROOT";
    },
  },
];
