import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { connect, isIPv6, type Socket } from "node:net";
import { LoggerError } from "./errors.js";

/** An open way to a syslog daemon. An idle one does not keep the process alive. */
export interface Channel {
  /** False once it has failed and must be opened anew. */
  isOpen(): boolean;
  send(line: string): void;
  close(): Promise<void>;
}

type Report = (error: unknown) => void;

/** The longest message that is sent, in bytes; daemons cut or split longer ones. */
export const MAX_MESSAGE_BYTES = 7680;
const MAX_BACKLOG_BYTES = 8 * 1024 * 1024;
const CLOSE_TIMEOUT_MS = 5000;

function checkBacklog(bytes: number): void {
  if (bytes > MAX_BACKLOG_BYTES) {
    throw new LoggerError("LOG_RECORD_LOST", "The syslog daemon is not keeping up; a record was dropped");
  }
}

/** One datagram a record. */
export function openUdp(host: string, port: number, report: Report): Channel {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4")
    .on("error", report)
    .unref();
  let backlog = 0;
  // Each send waits for the last, since name look-ups may finish in any order.
  let sent = Promise.resolve();
  const sendNow = (line: string): Promise<void> =>
    new Promise((resolve) => {
      socket.send(line, port, host, (error) => {
        backlog -= line.length;
        resolve();
        if (error) report(error);
      });
    });
  return {
    isOpen: () => true,
    send(line) {
      checkBacklog(backlog);
      backlog += line.length;
      sent = sent.then(() => sendNow(line));
    },
    close: () => sent.then(() => new Promise((resolve) => socket.close(resolve))),
  };
}

/** One line a record over TCP. */
export function openTcp(host: string, port: number, report: Report): Channel {
  const socket = connect(port, host).on("error", report).resume().unref();
  return lineChannel(socket, new Promise((resolve) => socket.on("close", () => resolve())), () => socket.destroy());
}

/** A local socket by way of util-linux's `logger`, as Node.js has no Unix datagram sockets. */
export function openLocal(socketPath: string, identity: string, report: Report): Channel {
  const options = [`--socket=${socketPath}`, `--tag=${identity}`, `--id=${process.pid}`];
  // Past its size, logger would start a second record whose priority the message could choose.
  const fixed = ["--prio-prefix", "--socket-errors=on", `--size=${MAX_MESSAGE_BYTES + 256}`];
  const child = spawn("logger", [...options, ...fixed], { stdio: ["pipe", "ignore", "ignore"] });
  const input = child.stdin as Socket;
  // A broken pipe is explained by the exit that caused it.
  input.on("error", () => {}).unref();
  child.unref();
  const ended = new Promise<void>((resolve) => {
    const end = (cause?: string): void => {
      input.destroy();
      resolve();
      if (cause) report(new LoggerError("LOG_RECORD_LOST", `Cannot log to ${socketPath}: ${cause}`));
    };
    child.on("error", (error) => end(`util-linux's logger did not start (${error.message})`));
    child.on("exit", (status, signal) => end(status === 0 ? undefined : `logger ended with ${status ?? signal}`));
  });
  return lineChannel(input, ended, () => child.kill());
}

function lineChannel(stream: Socket, ended: Promise<void>, abort: () => void): Channel {
  return {
    isOpen: () => stream.writable,
    send(line) {
      checkBacklog(stream.writableLength);
      stream.write(`${line}\n`);
    },
    close() {
      // The timer also keeps the process alive until the other end is done.
      const timer = setInterval(abort, CLOSE_TIMEOUT_MS);
      stream.end();
      return ended.finally(() => clearInterval(timer));
    },
  };
}
