import type { Cost } from "./measure.js";

/** A figure with its targets. Lower is better. */
export interface Row {
  readonly title: string;
  /** What solvkit and its peer cost, in words. */
  readonly own?: string;
  readonly peer?: string;
  readonly value: number;
  readonly unit: "×" | " MB" | " ms";
  readonly mustReach?: number;
  readonly aim?: number;
}

/** In millions of bytes. */
export function megabytes(bytes: number): number {
  return bytes / 1e6;
}

/** `0.62 s (0.80 s busy), 110 MB`. */
export function describeCost({ seconds, processorSeconds, peakBytes }: Cost): string {
  return `${seconds.toFixed(2)} s (${processorSeconds.toFixed(2)} s busy), ${megabytes(peakBytes).toFixed(0)} MB`;
}

/** Whether the figure is beyond what it must reach. */
export function isMissed({ value, mustReach }: Row): boolean {
  return mustReach !== undefined && !(value <= mustReach);
}

function verdict(row: Row): string {
  if (row.mustReach === undefined) return "";
  if (isMissed(row)) return "**missed**";
  return row.aim !== undefined && row.value <= row.aim ? "aim reached" : "reached";
}

/** A Markdown table of the rows. */
export function table(rows: readonly Row[]): string {
  const heading = ["Job", "solvkit", "Peer", "Figure", "Must reach", "Aim", "Verdict"];
  const body = rows.map((row) => {
    const { title, own = "", peer = "", value, unit, mustReach, aim } = row;
    const figure = value.toFixed(value >= 100 ? 0 : 2);
    const numbers = [figure, mustReach, aim].map((number) => (number === undefined ? "" : number + unit));
    return [title, own, peer, ...numbers, verdict(row)];
  });
  return [heading, heading.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
