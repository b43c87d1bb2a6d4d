import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { CommitPlugin, encodeFrame, FrameDecoder, type FrameInit, type PluginStep } from "../plugin.js";

it("calls a method for each message, answers it, and stops at the disconnect", async () => {
  const heard: unknown[] = [];
  class Listener extends CommitPlugin {
    override pluginBegin(userData: string | undefined) {
      heard.push(userData);
    }
    override async commitBegin(steps: readonly PluginStep[]) {
      heard.push(steps);
    }
    override pluginEnd() {
      throw new Error("no space");
    }
  }
  const step = { type: "+", solvable: { n: "vi", v: "1", r: "2", a: "noarch" } };
  const messages: FrameInit[] = [
    { command: "PLUGINBEGIN", headers: [["userdata", "run 7"]] },
    { command: "COMMITBEGIN", body: JSON.stringify({ TransactionStepList: [step] }) },
    { command: "COMMITEND", body: "{}" },
    { command: "constructor" },
    { command: "PLUGINEND" },
    { command: "_DISCONNECT" },
    { command: "PLUGINBEGIN" },
  ];
  const written: Uint8Array[] = [];
  const output = { write: (bytes: Uint8Array) => written.push(bytes) };
  await new Listener().run({ input: Readable.from(messages.map(encodeFrame)), output });
  expect(heard).toEqual(["run 7", [step]]);
  expect(new FrameDecoder().push(Buffer.concat(written)).map(({ command, body }) => command + body)).toEqual([
    "ACK",
    "ACK",
    "ERRORThe message has no TransactionStepList",
    "_ENOMETHOD",
    "ERRORno space",
    "ACK",
  ]);
});
