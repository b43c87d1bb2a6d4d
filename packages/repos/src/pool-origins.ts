// How each pool was loaded, for the managers that go on from there. It is kept out of the public class.

import type { Repo } from "@solvkit/core";
import type { FilledPool } from "./kinds/kind.js";
import type { LoadedPool } from "./loaded-pool.js";
import type { LoadOptions } from "./options.js";
import type { IndexSpan, Input, Ranking } from "./plan/plan.js";

interface PoolOrigin {
  readonly filled: FilledPool;
  readonly spans: readonly IndexSpan[] | undefined;
  readonly options: LoadOptions;
}

export const ORIGINS: WeakMap<LoadedPool, PoolOrigin> = new WeakMap();
export const RANKINGS: WeakMap<Repo, Ranking> = new WeakMap();

/** What the source of a loaded repository says of it. */
export function rankingOf(repo: Repo): Ranking {
  return RANKINGS.get(repo) ?? {};
}

/** Which index each package came from, where a repository has several. */
export function indexSpansOf(loaded: LoadedPool): readonly IndexSpan[] {
  return ORIGINS.get(loaded)?.spans ?? [];
}

/** The indexes of source packages that the part `sources` asked for. */
export function sourceIndexesOf(loaded: LoadedPool): Input[] {
  return ORIGINS.get(loaded)?.filled.plan.repos.flatMap(({ sourceIndexes = [] }) => sourceIndexes) ?? [];
}
