import type { SingleBar } from "cli-progress";
import type { BatchProgress } from "solvkit/fetcher";
import { formatSize } from "../text/quantities.js";
import type { Channel } from "./channel.js";

const TICK_MS = 200;
/** A quicker answer comes without a flicker. */
const QUIET_MS = 600;

/** The one progress bar, which is drawn on standard error if that is a terminal. */
export class Progress {
  private readonly channel: Channel;
  private bar: SingleBar | undefined;
  private isShown = false;
  private ticker: NodeJS.Timeout | undefined;
  private isTimeShown = false;

  constructor(channel: Channel) {
    this.channel = channel;
  }

  /** Loads the drawing code if it can be of use. It must come first, because a check never waits for anything. */
  async prepare(): Promise<void> {
    if (this.bar || process.env.TERM === "dumb" || !this.channel.isTerminal) return;
    const { SingleBar, Presets } = (await import("cli-progress")).default;
    // Cutting the line, instead of turning wrapping off, leaves the terminal as it was if the process is killed.
    const options = {
      format: "{label} {bar} {percentage}% {detail}",
      barsize: 30,
      clearOnComplete: true,
      linewrap: true,
    };
    this.bar = new SingleBar(options, Presets.shades_classic);
  }

  /** Shows the time that passes while there is nothing to count, such as in a first load, until {@link finish}. */
  wait(): void {
    if (this.bar === undefined) return;
    this.ticker ??= setInterval(() => {
      const elapsed = performance.now();
      if (this.isShown || elapsed < QUIET_MS) return;
      this.channel.write(`\rLoading and solving: ${(elapsed / 1000).toFixed(1)} s\x1b[K`);
      this.isTimeShown = true;
    }, TICK_MS).unref();
  }

  /** Wipes the line and stops the clock, because the answer or a question follows. */
  finish(): void {
    clearInterval(this.ticker);
    this.clear();
  }

  update(label: string, done: number, total: number, detail = `${done}/${total}`): void {
    if (this.bar === undefined || total === 0 || (done >= total && !this.isShown)) return;
    if (!this.isShown) this.bar.start(total, done, { label, detail });
    this.isShown = true;
    this.bar.setTotal(total);
    this.bar.update(done, { label, detail });
    // A full bar would hide that the work goes on.
    if (done >= total) this.clear();
  }

  /** Shows how far a batch of downloads is. */
  download({ files, totalFiles, bytes, totalBytes }: BatchProgress): void {
    const detail = `${files}/${totalFiles} files, ${formatSize(bytes)}`;
    if (totalBytes) this.update("Downloading", bytes, totalBytes, `${detail} of ${formatSize(totalBytes)}`);
    else this.update("Downloading", files, totalFiles, detail);
  }

  /** Wipes the bar, until the next update. */
  clear(): void {
    if (this.isShown) this.bar?.stop();
    if (this.isTimeShown) this.channel.write("\r\x1b[K");
    this.isShown = false;
    this.isTimeShown = false;
  }
}
