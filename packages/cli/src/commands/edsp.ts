import { text } from "node:stream/consumers";
import { answerEdsp } from "solvkit";
import { Status, usageError } from "../failure.js";
import { Channel } from "../terminal/channel.js";
import type { Invocation } from "./invocation.js";
import { sharedSettings } from "./settings.js";

/** `edsp`. The protocol wants status 0 for a refusal too. */
export async function edsp(invocation: Invocation): Promise<number> {
  if (process.stdin.isTTY) throw usageError("edsp reads a scenario from standard input; apt-get --solver runs it");
  const { root, setopt, recommends, onWarning } = await sharedSettings(invocation);
  new Channel(1).write(await answerEdsp(await text(process.stdin), { root, setopt, recommends, onWarning }));
  return Status.done;
}
