import { mkdirSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { rpmBackend } from "@solvkit/commit";
import { type Check, ensure } from "../harness/check.js";
import { ensureSame, ScratchSystem } from "./scratch-system.js";
import { mustCommit, refusalOf, stagesOf, tryCommit } from "./through-library.js";

/** What rpm needs beyond one call for the plan. */
export const rpmChecks: Check[] = [
  {
    name: "rpm lets a file move between packages, but not clash",
    async run(context) {
      const system = new ScratchSystem("rpm", context, "a root $x");
      const old = system.build({ name: "tool", files: ["moved"] });
      const next = system.build(
        { name: "tool", version: "3:2", files: ["new"], fields: ["Requires: tool-data"] },
        { name: "tool-data", files: ["moved"] },
      );
      await mustCommit(system, old, { install: ["tool"] });
      await mustCommit(system, next, { sync: true });
      system.ensureSound("tool-2", "tool-data-1");
      const clash = tryCommit(system, system.build({ name: "rival", files: ["moved"] }), { install: ["rival"] });
      ensureSame(await refusalOf(clash), "FILE_CONFLICT", "the refusal");
      ensureSame(system.read("usr/share/moved"), "tool-data 1\n", "the moved file");
      await mustCommit(system, old, { install: ["tool=1-1"], erase: ["tool-data"] });
      system.ensureSound("tool-1");
      ensureSame(system.read("usr/share/moved"), "tool 1\n", "the file after the downgrade");
      return "moved on upgrade and back on downgrade; a clash is refused";
    },
  },
  {
    name: "rpm finishes on a second run, whichever member of a cycle failed",
    async run(context) {
      const folder = new ScratchSystem("rpm", context).build(
        { name: "hen", fields: ["Requires: egg"], scripts: true },
        { name: "egg", fields: ["Requires: hen"], scripts: true },
      );
      for (const name of ["hen", "egg"]) {
        const system = new ScratchSystem("rpm", context);
        mkdirSync(system.root);
        system.write(`fail-${name}-pre`);
        const stages = stagesOf(await tryCommit(system, folder, { install: ["hen", "egg"] }));
        ensure(stages.includes(`${name} failed`), `Wrong stages: ${stages}`);
        system.remove(`fail-${name}-pre`);
        await mustCommit(system, folder, { install: [name === "hen" ? "egg" : "hen"] });
        system.ensureSound("egg-1", "hen-1");
      }
      return "2 of 2 failures repaired";
    },
  },
  {
    name: "rpm finishes an upgrade that left both versions",
    async run(context) {
      const system = new ScratchSystem("rpm", context);
      const [old, next] = ["1", "2"].map((version) => system.build({ name: "tool", version, scripts: true }));
      await mustCommit(system, old, { install: ["tool"] });
      system.write("fail-tool-preun");
      const result = await tryCommit(system, next, { install: ["tool=2"] });
      ensureSame([stagesOf(result), system.packages()], [["tool failed"], ["tool-1", "tool-2"]], "after the failure");
      system.remove("fail-tool-preun");
      await mustCommit(system, next, { install: ["tool=2"] });
      system.ensureSound("tool-2");
      return "the old version goes on the second run";
    },
  },
  {
    name: "rpm keeps to the database that a root has",
    async run(context) {
      const system = new ScratchSystem("rpm", context);
      const folder = system.build({ name: "one" }, { name: "two" }, { name: "late" });
      const database = "/usr/lib/sysimage/rpm";
      await mustCommit(system, folder, { install: ["one"], backend: rpmBackend({ database }) });
      await mustCommit(system, folder, { install: ["two"] });
      ensureSame(
        system.tool("--dbpath", database, "-q", "one", "two"),
        "one-1-1.noarch\ntwo-1-1.noarch\n",
        "its content",
      );
      const meanwhile = () => system.tool("--dbpath", database, "-i", join(folder, "late-1.rpm"));
      ensureSame(
        await refusalOf(tryCommit(system, folder, { erase: ["one"], meanwhile })),
        "STALE_PLAN",
        "the refusal",
      );
      return "found again, and a stale plan is refused";
    },
  },
  {
    name: "rpm and dpkg take a file name as it is",
    async run(context) {
      const names = ["--force-all", "-e a b", "%{_arch}[1]*?", "ü\\'\"$HOME;"];
      for (const dist of ["rpm", "deb"] as const) {
        const system = new ScratchSystem(dist, context);
        const install = names.map((_, index) => `odd${index}`);
        const folder = system.build(...install.map((name) => ({ name })));
        for (const [index, file] of readdirSync(folder).entries()) {
          renameSync(join(folder, file), join(folder, `${names[index]}.${dist}`));
        }
        await mustCommit(system, folder, { install });
        system.ensureSound(...install.map((name) => `${name}-1`));
      }
      return `${names.length} odd names installed by each`;
    },
  },
];
