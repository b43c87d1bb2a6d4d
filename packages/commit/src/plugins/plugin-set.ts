import { messageOf } from "@solvkit/errors/internal";
import type { CommitStep } from "../steps.js";
import { type FrameInit, headerOf } from "./frame.js";
import { PluginProcess, type Timeouts } from "./plugin-process.js";
import { formatStepList } from "./step-list.js";

/** What the plugins of one commit share. */
export interface PluginSettings {
  readonly root: string;
  readonly timeout: number | undefined;
  readonly warn: (message: string) => void;
}

/** zypp confirms with ACK; its manual says ACC. */
const CONFIRMATIONS = ["ACK", "ACC"];
/** The most milliseconds that a dropped plugin gets for its farewell. */
const DROP_TIMEOUT = 1000;

function timeoutFrom(variable: string): number | undefined {
  const seconds = Number(process.env[variable]);
  return seconds > 0 ? seconds * 1000 : undefined;
}

/** The plugins of a commit, addressed one at a time. None of them can make a method fail. */
export class PluginSet {
  readonly #settings: PluginSettings;
  readonly #timeouts: Timeouts;
  readonly #running = new Set<PluginProcess>();

  constructor(settings: PluginSettings) {
    this.#settings = settings;
    const limit = (variable: string) =>
      settings.timeout ?? timeoutFrom(variable) ?? timeoutFrom("ZYPP_PLUGIN_TIMEOUT") ?? 30_000;
    this.#timeouts = { send: limit("ZYPP_PLUGIN_SEND_TIMEOUT"), receive: limit("ZYPP_PLUGIN_RECEIVE_TIMEOUT") };
  }

  /** Starts each plugin and greets it. */
  async begin(paths: readonly string[], userData: string | undefined): Promise<void> {
    for (const path of paths) {
      try {
        const plugin = new PluginProcess(path, this.#settings.root);
        this.#running.add(plugin);
        await this.#tell(plugin, { command: "PLUGINBEGIN", headers: userData ? [["userdata", userData]] : [] });
      } catch (error) {
        this.#settings.warn(`Plugin ${path} could not be started: ${messageOf(error)}`);
      }
    }
  }

  /** Sends the steps with their present stages. */
  async announce(command: "COMMITBEGIN" | "COMMITEND", steps: readonly CommitStep[]): Promise<void> {
    if (this.#running.size === 0) return;
    const body = formatStepList(steps);
    for (const plugin of this.#running) await this.#tell(plugin, { command, body });
  }

  /** Tells all plugins that the commit is over, and then ends them. */
  async end(): Promise<void> {
    for (const plugin of this.#running) await this.#tell(plugin, { command: "PLUGINEND" });
    for (const plugin of this.#running) {
      const reply = await this.#disconnect(plugin, this.#timeouts);
      const status = reply && CONFIRMATIONS.includes(reply.command) ? Number(headerOf(reply, "exit")) : 0;
      if (status) this.#settings.warn(`Plugin ${plugin.path} ended with status ${status}${detailOf(reply?.body)}`);
    }
  }

  async #tell(plugin: PluginProcess, message: FrameInit): Promise<void> {
    let reason: string;
    try {
      const { command, body } = await plugin.ask(message, this.#timeouts);
      if (CONFIRMATIONS.includes(command) || command === "_ENOMETHOD") return;
      reason = `it answered ${JSON.stringify(command.slice(0, 60))}${detailOf(body)}`;
    } catch (error) {
      reason = messageOf(error);
    }
    this.#settings.warn(`Plugin ${plugin.path} was dropped at ${message.command}: ${reason}`);
    const limit = Math.min(DROP_TIMEOUT, this.#timeouts.receive);
    await this.#disconnect(plugin, { send: limit, receive: limit });
  }

  async #disconnect(plugin: PluginProcess, timeouts: Timeouts) {
    this.#running.delete(plugin);
    // Many plugins simply exit after PLUGINEND.
    const reply = await plugin.ask({ command: "_DISCONNECT" }, timeouts).catch(() => undefined);
    await plugin.close();
    return reply;
  }
}

function detailOf(body: string | undefined): string {
  return body?.trim() ? `: ${body.slice(0, 500)}` : "";
}
