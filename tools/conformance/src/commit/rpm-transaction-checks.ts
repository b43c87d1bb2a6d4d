import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Backend, rpmBackend } from "@solvkit/commit";
import { type Check, ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import { ensureSame, ScratchSystem } from "./scratch-system.js";
import { COMMAND, run } from "./through-command.js";
import { mustCommit, stagesOf, tryCommit } from "./through-library.js";

const COMMIT = ["--commit", "--yes"];

/** What it takes for a commit with rpm to end as under dnf. */
export const rpmTransactionChecks: Check[] = [
  {
    name: "rpm upgrades in one transaction, also behind a back end that wraps it",
    async run(context) {
      const { prepare, installed, apply, finish } = rpmBackend();
      const wrapper: Backend = { prepare, installed, apply, finish };
      for (const backend of [undefined, wrapper]) {
        const system = new ScratchSystem("rpm", context);
        const [old, next] = ["1", "2"].map((version) =>
          system.build(
            { name: "lib", version, scripts: true },
            { name: "app", version, scripts: true, fields: [`Requires: lib = ${version}-1`] },
            { name: "kernel", version },
            { name: "spare", scripts: true },
          ),
        );
        await mustCommit(system, old, { install: ["app", "kernel", "spare"] });
        system.takeTrace();
        const request = { install: ["app=2", "kernel=2"], erase: ["spare"], multiversion: ["kernel"], backend };
        const stages = stagesOf(await mustCommit(system, next, request)).sort();
        ensureSame(stages, ["app done", "kernel done", "lib done", "spare done"], "the stages");
        system.ensureSound("app-2", "kernel-1", "kernel-2", "lib-2");
        const expected =
          "lib-pre lib-post app-pre app-post app-preun lib-preun lib-posttrans app-posttrans spare-preun";
        ensureSame(system.takeTrace().join(" "), expected, "the scripts");
      }
      return "old versions go last, and %posttrans follows them";
    },
  },
  {
    name: "rpm changes nothing if two new packages share a path, or the disk is too small",
    async run(context) {
      const system = new ScratchSystem("rpm", context);
      const folder = system.build({ name: "left", files: ["both"] }, { name: "calm" });
      const rival = join(system.build({ name: "right", files: ["both"] }), "right-1.rpm");
      const { stdout } = await run(system, folder, ["install", "calm", "left", rival, ...COMMIT], 4);
      ensure(/usr\/share\/both is in both (left|right)-1-1.noarch and (left|right)-1-1.noarch/.test(stdout), stdout);
      system.ensureSound();
      const big = system.build(
        { name: "calm" },
        { name: "big", files: Array.from({ length: 900 }, (_, n) => `f${n}`) },
      );
      const small = context.scratch();
      const script = 'mount -t tmpfs -o size=2m tmpfs "$0"; "$@" --root "$0" 2>&1; ls "$0"';
      const command = [process.execPath, COMMAND, "install", "calm", "big", "--repo", big, "--no-cache", ...COMMIT];
      const said = runPeer("unshare", ["--mount", "sh", "-c", script, small, ...command]).stdout;
      ensure(/test run failed.* needs .* space/.test(said) && !/^usr$/m.test(said), said);
      return "both are refused after the test run";
    },
  },
  {
    name: "rpm gets the packages' keys where it enforces signatures",
    async run(context) {
      const [home, folder] = [context.scratch(), new ScratchSystem("rpm", context).build({ name: "sealed" })];
      const env = { HOME: home, GNUPGHOME: home };
      try {
        for (const name of ["signer", "bystander"]) {
          runPeer("gpg", ["--batch", "--passphrase", "", "--quick-gen-key", name, "rsa2048", "sign", "never"], { env });
        }
        writeFileSync(join(home, "keys.asc"), runPeer("gpg", ["--armor", "--export"], { env }).bytes);
        const signing = ["--define", "_gpg_name signer", "--define", "__gpg /usr/bin/gpg", "--addsign"];
        runPeer("rpmsign", [...signing, join(folder, "sealed-1.rpm")], { env });
      } finally {
        runPeer("gpgconf", ["--kill", "gpg-agent"], { env });
      }
      runPeer("createrepo_c", ["--quiet", folder]);
      writeFileSync(join(home, ".rpmmacros"), "%_pkgverify_level all\n");
      writeFileSync(
        join(home, "a.repo"),
        `[a]\nbaseurl=file://${folder}\ngpgcheck=1\ngpgkey=file://${home}/keys.asc\n`,
      );
      const [sources, lock] = [["--repo", join(home, "a.repo"), "--no-cache"], join(home, "a.lock")];
      runPeer(process.execPath, [COMMAND, "lock", "sealed", ...sources, "-o", lock], { env });
      for (const request of [["sealed"], ["--lockfile", lock]]) {
        const system = new ScratchSystem("rpm", context);
        runPeer(process.execPath, [COMMAND, "install", ...request, ...sources, "--root", system.root, ...COMMIT], {
          env,
        });
        const keys = system.tool("--dbpath", "/var/lib/rpm", "-q", "gpg-pubkey", "--qf", "%{PACKAGER}\\n");
        ensureSame([keys, system.read("usr/share/sealed-1")], ["signer\n", "sealed 1\n"], "the keys and the file");
      }
      return "the signer's key is imported, and no other, for a request and for its lock";
    },
  },
  {
    name: "rpm leaves documentation out as dnf and zypper are set to, and takes no source package",
    async run(context) {
      const folder = new ScratchSystem("rpm", context).build({ name: "tool", doc: "manual" });
      for (const [path, setting, manual] of [
        ["etc/dnf/dnf.conf", "tsflags=nodocs", undefined],
        ["etc/zypp/zypp.conf", "rpm.install.excludedocs = yes", undefined],
        ["etc/dnf/dnf.conf", "", "tool 1\n"],
      ] as const) {
        const system = new ScratchSystem("rpm", context);
        mkdirSync(dirname(join(system.root, path)), { recursive: true });
        system.write(path, `[main]\n${setting}\n`);
        await run(system, folder, ["install", "tool", ...COMMIT]);
        ensureSame([system.read("usr/share/tool-1"), system.read("usr/share/manual")], ["tool 1\n", manual], setting);
      }
      const [system, work] = [new ScratchSystem("rpm", context), context.scratch()];
      writeFileSync(
        join(work, "a.spec"),
        "Name: a\nVersion: 1\nRelease: 1\nSummary: a\nLicense: MIT\n%description\na\n",
      );
      const macros = ["_topdir", "_dbpath"].flatMap((name) => ["--define", `${name} ${work}`]);
      runPeer("rpmbuild", ["-bs", "--nodeps", ...macros, join(work, "a.spec")]);
      const refusal = await tryCommit(system, join(work, "SRPMS"), { install: ["a.src"] }).catch(({ code }) => code);
      ensureSame([refusal, readdirSync(system.root)], ["SOURCE_PACKAGE", ["var"]], "the refusal and the root");
      return "3 of 3 settings honoured; a source package is refused";
    },
  },
];
