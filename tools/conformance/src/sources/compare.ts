import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SolvkitError } from "@solvkit/core";
import { downloadPackages, loadPool } from "@solvkit/repos";
import { type Check, CheckFailure, type Context, ensure } from "../harness/check.js";
import { Signers } from "./signers.js";
import { type Files, putFiles, Site } from "./site.js";

const TRUST_DOC = new URL("../../../../docs/trust.md", import.meta.url);
const QUICK_STEP = 5;
const WANTED = process.env.SOLVKIT_SITUATIONS ? new RegExp(process.env.SOLVKIT_SITUATIONS) : undefined;

/** A system, and what its server offers. */
export interface Situation {
  /** In text, `ROOT` stands for the system's folder, and `HTTP`, `HTTPS` and `AUTHORITY` are as in `Site.fill`. */
  readonly root: Files;
  /** One state after the other. Each is fetched, and the last decides. */
  readonly served: readonly Files[];
  /** Does to a root what files cannot. */
  prepare?(root: string): void;
}

/** The version of the package `loom` that was got, or `refused`, with what was said. */
export interface Verdict {
  readonly result: string;
  readonly said: string;
}

/** A package manager, and the situations to put to it. */
export interface Peer {
  readonly name: string;
  /** By name. `docs/trust.md` must quote the name of each in which solvkit differs, and of no other. */
  situations(signers: Signers, scratch: Context["scratch"]): Record<string, () => Situation>;
  /** Refreshes the root's sources and gets `loom`. */
  fetch(root: string): Promise<Verdict>;
}

/** Runs a tool while this process goes on serving. It gets no variable of this machine's but `PATH`, and so no proxy. */
export function runTool(program: string, args: readonly string[], root: string, env: Record<string, string> = {}) {
  const options = { cwd: root, env: { PATH: process.env.PATH, LC_ALL: "C", HOME: "/root", ...env }, timeout: 120_000 };
  return new Promise<{ ok: boolean; said: string }>((resolve, reject) => {
    execFile(program, args, options, (error, stdout, stderr) => {
      if (error && typeof error.code !== "number")
        reject(new CheckFailure(`${program} could not be run: ${error.message}`));
      else resolve({ ok: !error, said: stderr + stdout });
    }).stdin?.end();
  });
}

async function fetchOurs(root: string, authority: string): Promise<Verdict> {
  const network = { env: { SSL_CERT_FILE: authority }, retries: 0 };
  const options = { root, arch: "amd64", cacheDir: join(root, "cache"), network, maxAge: 0 };
  try {
    const loaded = await loadPool(options);
    const loom = loaded.pool.solvables().find(({ name }) => name === "loom");
    const [file] = await loaded.filesOf(loom ? [loom] : []);
    if (!loom || !file) return { result: "refused", said: "there is no loom" };
    await downloadPackages([file], { ...options, dest: join(root, "got") });
    return { result: loom.evr.replace(/-1$/, ""), said: loaded.warnings.join(" ") };
  } catch (error) {
    if (!(error instanceof SolvkitError)) throw error;
    return { result: "refused", said: error.message };
  }
}

async function verdictIn(situation: Situation, site: Site, root: string, fetch: Peer["fetch"]): Promise<Verdict> {
  const filled = (files: Files): Files =>
    Object.fromEntries(
      Object.entries(files).map(([path, one]) => [
        path,
        typeof one === "string" ? site.fill(one).replaceAll("ROOT", root) : one,
      ]),
    );
  putFiles(root, filled(situation.root));
  situation.prepare?.(root);
  const verdicts: Verdict[] = [];
  for (const files of situation.served) {
    site.files = filled(files);
    verdicts.push(await fetch(root));
  }
  return verdicts[verdicts.length - 1];
}

/** The check that solvkit accepts and refuses what a tool does, but for the documented exceptions. */
export function sameVerdicts(peer: Peer): Check {
  const run = async ({ scratch, quick }: Context): Promise<string> => {
    const [site, signers] = [new Site(scratch()), new Signers(scratch())];
    const documented = readFileSync(TRUST_DOC, "utf8")
      .split("\n")
      .filter((line) => line.startsWith(`| ${peer.name} `))
      .join();
    const counts = { accepted: 0, refused: 0, excepted: 0 };
    const faults: string[] = [];
    await site.listen();
    try {
      const situations = Object.entries(peer.situations(signers, scratch)).filter(
        ([name], at) => WANTED?.test(name) ?? (!quick || at % QUICK_STEP === 0),
      );
      for (const [name, make] of situations) {
        const situation = make();
        const theirs = await verdictIn(situation, site, scratch(), peer.fetch).catch((error: Error) =>
          Promise.reject(new CheckFailure(`${name}: ${error.message}`)),
        );
        const ours = await verdictIn(situation, site, scratch(), (root) => fetchOurs(root, site.authority));
        const [isSame, isException] = [ours.result === theirs.result, documented.includes(`"${name}"`)];
        const told = ({ result, said }: Verdict): string => `${result} (${said.replace(/\s+/g, " ").slice(0, 200)})`;
        if (isSame === isException)
          faults.push(
            `${name}${isException ? ", listed as an exception" : ""}: ${peer.name} ${told(theirs)}, solvkit ${told(ours)}`,
          );
        else counts[isException ? "excepted" : ours.result === "refused" ? "refused" : "accepted"]++;
      }
      const { accepted, refused, excepted } = counts;
      const figure = `of ${situations.length} situations both accept ${accepted} and refuse ${refused}; ${excepted} differ as documented`;
      ensure(faults.length === 0 && accepted > 0, [figure, ...faults].join("\n"));
      return figure;
    } finally {
      site.close();
      signers.close();
    }
  };
  return { name: `odd and bad repositories, beside ${peer.name}`, run };
}
