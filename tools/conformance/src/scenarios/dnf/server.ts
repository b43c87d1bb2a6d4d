import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { ensure } from "../../harness/check.js";
import { PYTHON, peerPath } from "../../harness/peer.js";
import { BARE_ENVIRONMENT, type Command, type Output } from "../trial.js";

interface Server {
  readonly child: ChildProcessByStdio<Writable, Readable, null>;
  readonly lines: AsyncIterator<string>;
}

let server: Server | undefined;

function start(home: string): Server {
  // rpm reads its macros when dnf is imported.
  const env = { ...BARE_ENVIRONMENT, HOME: home };
  const child = spawn(PYTHON, ["-B", peerPath("dnf_server.py")], { env, stdio: ["pipe", "pipe", "inherit"] });
  child.unref();
  return { child, lines: createInterface(child.stdout)[Symbol.asyncIterator]() };
}

/** Runs dnf in a copy of a process that has imported it already. That process ends with this one. */
export async function runPreloaded({ args, env = {} }: Command): Promise<Output> {
  server ??= start(env.HOME);
  const { child, lines } = server;
  const pipe = child.stdout as Socket;
  pipe.ref();
  // The plugin's path is not among the arguments that the cache sees, since it differs from clone to clone.
  child.stdin.write(`${JSON.stringify({ args: [`--setopt=pluginpath=${peerPath("dnf_plugins")}`, ...args], env })}\n`);
  const { done, value } = await lines.next();
  pipe.unref();
  ensure(!done, "dnf_server.py has ended");
  return JSON.parse(value);
}
