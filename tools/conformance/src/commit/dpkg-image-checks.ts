import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { dpkgBackend } from "@solvkit/commit";
import { type Check, ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import { ensureSame, ScratchSystem, SHELL } from "./scratch-system.js";
import { COMMAND } from "./through-command.js";
import { dpkgArch, mustCommit, refusalOf, tryCommit } from "./through-library.js";

const PROBE = `for name in null zero full random urandom tty; do test -c /dev/$name; done
echo lost > /dev/null
echo heard > /dev/stderr
test -d /proc/self
/usr/sbin/policy-rc.d probe start || echo $? > /policy`;

/** What an image needs of a commit with dpkg, beyond its packages. */
export const dpkgImageChecks: Check[] = [
  {
    name: "dpkg's scripts find devices, and may start no service",
    async run(context) {
      // In a user namespace no device can be made, so there they are mounted.
      for (const [launcher, left] of [
        [["env"], "fd full null random stderr stdin stdout tty urandom zero"],
        [["unshare", "--map-root-user"], "fd stderr stdin stdout"],
      ] as const) {
        const system = new ScratchSystem("deb", context);
        mkdirSync(join(system.root, "dev"), { recursive: true });
        system.write("dev/null", "what an earlier script wrote");
        const folder = system.build(SHELL, { name: "probe", postinst: PROBE });
        const args = ["install", "--essential", "probe", "--root", system.root, "--repo", folder, "--no-cache"];
        const [program, ...first] = launcher;
        const { stderr } = runPeer(program, [...first, process.execPath, COMMAND, ...args, "--commit", "--yes"]);
        ensure(stderr.includes("heard"), `/dev/stderr led nowhere: ${stderr}`);
        ensureSame([system.read("policy"), system.read("usr/sbin/policy-rc.d")], ["101\n", undefined], "the policy");
        const devices = readdirSync(join(system.root, "dev"), { withFileTypes: true });
        ensure(!devices.some((entry) => entry.isFile()), "A regular file was left in /dev");
        ensure(
          left.split(" ").every((name) => devices.some((entry) => entry.name === name)),
          "Part of /dev is gone",
        );
        ensureSame(readdirSync(join(system.root, "proc")), [], "/proc afterwards");
      }
      return "as root and in a user namespace, with nothing left mounted";
    },
  },
  {
    name: "dpkg configures the Essential packages before it unpacks another",
    async run(context) {
      const system = new ScratchSystem("deb", context);
      const folder = system.build(
        SHELL,
        { name: "zones", scripts: true, fields: ["Essential: yes", "Depends: shell"] },
        { name: "aide", scripts: true },
        { name: "app", fields: ["Pre-Depends: aide"] },
      );
      await mustCommit(system, folder, { install: ["app", "zones"] });
      const expected = ["shell-pre", "zones-pre", "shell-post", "zones-post", "aide-pre", "aide-post"];
      ensureSame(system.takeTrace(), expected, "the scripts");
      return "2 configured, then the others";
    },
  },
  {
    name: "dpkg is not started on what it would refuse halfway",
    async run(context) {
      const system = new ScratchSystem("deb", context);
      const folder = system.build(
        { name: "boot", fields: ["Protected: yes"] },
        { name: "menu", fields: ["Depends: boot"] },
        { name: "early" },
        { name: "hen", fields: ["Pre-Depends: egg, early"] },
        { name: "egg", fields: ["Pre-Depends: hen"] },
      );
      await mustCommit(system, folder, { install: ["menu"] });
      ensureSame(await refusalOf(tryCommit(system, folder, { erase: ["boot"] })), "PROTECTED_PACKAGE", "the refusal");
      ensureSame(await refusalOf(tryCommit(system, folder, { install: ["hen"] })), "PRE_DEPENDS_CYCLE", "the refusal");
      system.ensureSound("boot-1", "menu-1");
      const backend = dpkgBackend({ args: ["--force-remove-protected"] });
      await mustCommit(system, folder, { erase: ["boot"], backend });
      system.ensureSound();
      return "a Protected package goes only by force; a cycle of Pre-Depends is refused";
    },
  },
  {
    name: "dpkg changes nothing if two packages share a path, unless one replaces the other",
    async run(context) {
      const system = new ScratchSystem("deb", context);
      const folder = system.build(
        { name: "left", files: ["both"] },
        { name: "right", files: ["both"], fields: ["Depends: calm"] },
        { name: "heir", files: ["both"], fields: ["Replaces: left (<< 2)"] },
        { name: "calm" },
      );
      const refusal = (...install: string[]) => refusalOf(tryCommit(system, folder, { install }));
      ensureSame(await refusal("left", "right"), "FILE_CONFLICT", "between new packages");
      await mustCommit(system, folder, { install: ["left"] });
      ensureSame(await refusal("right"), "FILE_CONFLICT", "with an installed package");
      system.ensureSound("left-1");
      await mustCommit(system, folder, { install: ["heir"] });
      await mustCommit(system, folder, { install: ["right"], backend: dpkgBackend({ args: ["--force-overwrite"] }) });
      return "refused twice, and allowed by Replaces and by force";
    },
  },
  {
    name: "apt knows which packages came along",
    async run(context) {
      const system = new ScratchSystem("deb", context);
      const folder = system.build(
        { name: "app", fields: ["Depends: lib, data"] },
        { name: "lib", arch: dpkgArch() },
        { name: "data" },
      );
      const automatic = () => {
        const states = [
          `status=${system.root}/var/lib/dpkg/status`,
          `extended_states=${system.root}/var/lib/apt/extended_states`,
        ];
        const settings = [`Dir=${system.root}`, "Dir::Cache=", ...states.map((state) => `Dir::State::${state}`)];
        return runPeer("apt-mark", [...settings.flatMap((setting) => ["-o", setting]), "showauto"]).stdout;
      };
      await mustCommit(system, folder, { install: ["app"] });
      ensureSame(automatic(), "data\nlib\n", "after the install");
      await mustCommit(system, folder, { install: ["lib"] });
      ensureSame(automatic(), "data\n", "once lib is asked for");
      await mustCommit(system, folder, { erase: ["app"] });
      ensure(!system.read("var/lib/apt/extended_states")?.includes("data"), "A package that is gone is still marked");
      return "apt-mark agrees after an install and a promotion; a removal drops the mark";
    },
  },
];
