import type { LoadedPool } from "../../loaded-pool.js";
import { ORIGINS } from "../../pool-origins.js";

/** The streams that the system or the caller chose, as opposed to defaults, each as `name:stream`. */
export function chosenStreams(loaded: LoadedPool): string[] {
  const origin = ORIGINS.get(loaded);
  return [...(origin?.filled.plan.modules.enable ?? []), ...(origin?.options.modules?.enable ?? [])];
}

/** Turns further module streams on, and returns all that are on. If they do not fit, it throws and changes nothing. */
export async function enableStreams(loaded: LoadedPool, streams: readonly string[]): Promise<readonly string[]> {
  const origin = ORIGINS.get(loaded);
  if (origin === undefined || streams.length === 0) return loaded.moduleStreams;
  return (await import("./modules.js")).addStreams(origin.filled, origin.options, streams);
}
