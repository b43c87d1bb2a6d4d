import type { SingleBar } from "cli-progress";
import type { BatchProgress } from "solvkit/fetcher";
import { formatSize } from "../text/quantities.js";
import type { Channel } from "./channel.js";

/** The one progress bar, which is drawn on standard error if that is a terminal. */
export class Progress {
  private readonly channel: Channel;
  private bar: SingleBar | undefined;
  private isShown = false;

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

  update(label: string, done: number, total: number, detail = `${done}/${total}`): void {
    if (this.bar === undefined || total === 0) return;
    if (!this.isShown) this.bar.start(total, done, { label, detail });
    this.isShown = true;
    this.bar.setTotal(total);
    this.bar.update(done, { label, detail });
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
    this.isShown = false;
  }
}
