import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { ensure } from "../../harness/check.js";
import { PYTHON, peerPath } from "../../harness/peer.js";
import { BARE_ENVIRONMENT, type Command, type Output } from "../trial.js";
import { corePlugins } from "./plugins.js";

interface Server {
  readonly child: ChildProcessByStdio<Writable, Readable, null>;
  readonly lines: AsyncIterator<string>;
}

let server: Server | undefined;

function start(home: string): Server {
  // rpm reads its macros when dnf is imported.
  const env = { ...BARE_ENVIRONMENT, HOME: home, PYTHONPATH: corePlugins() };
  const child = spawn(PYTHON, ["-B", peerPath("dnf_server.py")], { env, stdio: ["pipe", "pipe", "inherit"] });
  child.unref();
  return { child, lines: createInterface(child.stdout)[Symbol.asyncIterator]() };
}

/** Runs dnf in a copy of a process that has imported it already. That process ends with this one. */
export async function runPreloaded({ args, env = {} }: Command, withCorePlugins = false): Promise<Output> {
  server ??= start(env.HOME);
  const { child, lines } = server;
  const pipe = child.stdout as Socket;
  pipe.ref();
  // The plugins' paths are not among the arguments that the cache sees, since they differ from clone to clone.
  const paths = [peerPath("dnf_plugins"), ...(withCorePlugins ? [`${corePlugins()}/dnf-plugins`] : [])];
  child.stdin.write(`${JSON.stringify({ args: [`--setopt=pluginpath=${paths}`, ...args], env })}\n`);
  const { done, value } = await lines.next();
  pipe.unref();
  ensure(!done, "dnf_server.py has ended");
  return JSON.parse(value);
}
