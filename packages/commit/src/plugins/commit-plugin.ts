import { messageOf } from "@solvkit/errors/internal";
import { encodeFrame, type Frame, FrameDecoder, type FrameInit, headerOf } from "./frame.js";
import { type PluginStep, parseStepList } from "./step-list.js";

/** Where a plugin listens and answers. */
export interface PluginStreams {
  /** Default: the standard input. */
  readonly input?: AsyncIterable<Uint8Array>;
  /** Default: the standard output, so a plugin prints nothing else there. */
  readonly output?: { write(bytes: Uint8Array): unknown };
}

/**
 * The base of a commit plugin for solvkit or zypp. Override what you need and call {@link CommitPlugin.run}.
 * A method that throws is answered with `ERROR`, after which the plugin hears nothing more of the commit.
 */
export class CommitPlugin {
  /** The plugin has been started. */
  protected pluginBegin(_userData: string | undefined): void | Promise<void> {}

  /** These steps are about to run. */
  protected commitBegin(_steps: readonly PluginStep[]): void | Promise<void> {}

  /** The steps have ended, each at its stage. */
  protected commitEnd(_steps: readonly PluginStep[]): void | Promise<void> {}

  /** The commit is over, in whatever way. */
  protected pluginEnd(): void | Promise<void> {}

  /** Answers messages until the package manager disconnects. */
  async run({ input = process.stdin, output = process.stdout }: PluginStreams = {}): Promise<void> {
    const decoder = new FrameDecoder();
    for await (const chunk of input) {
      for (const frame of decoder.push(chunk)) {
        output.write(encodeFrame(await this.#answer(frame)));
        if (frame.command === "_DISCONNECT") return;
      }
    }
  }

  async #answer(frame: Frame): Promise<FrameInit> {
    const { command, body } = frame;
    try {
      if (command === "PLUGINBEGIN") await this.pluginBegin(headerOf(frame, "userdata"));
      else if (command === "COMMITBEGIN") await this.commitBegin(parseStepList(body));
      else if (command === "COMMITEND") await this.commitEnd(parseStepList(body));
      else if (command === "PLUGINEND") await this.pluginEnd();
      else if (command !== "_DISCONNECT") return { command: "_ENOMETHOD", headers: [["Command", command]] };
      return { command: "ACK" };
    } catch (error) {
      return { command: "ERROR", body: messageOf(error) };
    }
  }
}
