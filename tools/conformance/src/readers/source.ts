import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Distribution, Pool, type Repo } from "@solvkit/core";
import { readUnpacked } from "@solvkit/io";
import { readSolv, writeSolv } from "@solvkit/readers/solv";
import { type Check, ensure } from "../harness/check.js";
import { adjusted, differences, withSorted } from "./compare.js";
import { type Dump, dumpRepo, dumpWithLibsolv, type PeerCall, type Values } from "./dump.js";

/** One file, and how each side reads it. */
export interface Step {
  readonly call: PeerCall;
  load(repo: Repo): Promise<unknown>;
}

/** A repository to read with both solvkit and libsolv. */
export interface Source {
  readonly name: string;
  readonly dist: Distribution;
  /** A quick run compares only every so-manyth solvable. */
  readonly quickStride?: number;
  /** Set if a quick run leaves it out. */
  readonly long?: boolean;
  /** Applied to both readings: the known differences between this libsolv and the release that solvkit follows. */
  readonly allow?: (values: Values) => Values;
  /** Set if the order of the solvables is up to the file system. */
  readonly unordered?: boolean;
  /** `folder` is empty, for files that have to be made first. */
  steps(folder: string): Step[];
}

/** A step whose reader takes the unpacked bytes of the file that libsolv reads. */
export function step(read: (repo: Repo, bytes: Uint8Array) => unknown, ...call: PeerCall): Step {
  return { call, load: async (repo) => read(repo, await readUnpacked(call[1])) };
}

/** Disk usage and the requirements of install scripts are sets, whose order in libsolv means nothing. */
function comparable(dump: Dump, { allow = (values) => values, unordered }: Source): Dump {
  const label = (values: Values): string => `${values["solvable:name"]} ${values["solvable:evr"]}`;
  const solvables = unordered ? dump.solvables.toSorted((a, b) => label(a).localeCompare(label(b))) : dump.solvables;
  return adjusted({ ...dump, solvables }, (values) => allow(withSorted(/diskusage|prereq_ignoreinst/, values)));
}

/** Checks that both read the source alike, and that each reads the other's .solv file of it with nothing lost. */
export function checkOf(source: Source): Check {
  const { dist } = source;
  const newRepo = (): Repo => new Pool({ dist, policy: "libsolv" }).addRepo("own");
  return {
    name: `${source.name} reads as in libsolv, and passes through .solv both ways`,
    long: source.long,
    async run({ quick, scratch }) {
      const folder = scratch();
      const stride = quick ? (source.quickStride ?? 1) : 1;
      const steps = source.steps(folder);
      const repo = newRepo();
      for (const { load } of steps) await load(repo);
      const [ownFile, peerFile] = [join(folder, "own.solv"), join(folder, "peer.solv")];
      writeFileSync(ownFile, writeSolv(repo));
      const [peer, peerOfOwnFile, peerOfPeerFile] = dumpWithLibsolv(
        [
          { dist, stride, calls: steps.map(({ call }) => call), write: peerFile },
          { dist, stride, calls: [["add_solv", ownFile]] },
          { dist, stride, calls: [["add_solv", peerFile]] },
        ],
        folder,
      );
      const copy = newRepo();
      readSolv(copy, await readUnpacked(peerFile));
      const own = dumpRepo(repo, stride);
      const found = Object.entries({
        "the source": differences(comparable(own, source), comparable(peer, source)),
        "solvkit's .solv": differences(own, peerOfOwnFile),
        "libsolv's .solv": differences(dumpRepo(copy, stride), peerOfPeerFile),
      }).flatMap(([what, lines]) =>
        lines.length > 0 ? [`${lines.length} differ in ${what}`, ...lines.slice(0, 4)] : [],
      );
      ensure(found.length === 0, found.join("\n"));
      const values = [own.meta, ...own.solvables].flatMap((owner) => Object.values(owner).flat()).length;
      ensure(values > 0, "nothing was compared");
      return `${own.solvables.length} of ${own.size} solvables compared, all ${values} values agree`;
    },
  };
}
