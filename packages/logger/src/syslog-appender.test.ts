import { spawnSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer, type ListenOptions, type Socket } from "node:net";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { SyslogAppender } from "./node.js";

const host = "127.0.0.1";
const header = `1 2027-01-03T00:00:00.000Z ${hostname()} kit ${process.pid} - - `;
const record = (category: string, message: string) => ({
  component: "c",
  category,
  message,
  time: new Date("2027-01-03"),
});

async function streamServer(address: ListenOptions) {
  const state = { text: "", sockets: [] as Socket[], port: 0 };
  const server = createServer((socket) => {
    state.sockets.push(socket);
    socket.setEncoding("utf8").on("data", (chunk) => {
      state.text += chunk;
    });
  });
  await once(server.listen(address), "listening");
  onTestFinished(() => void server.close());
  state.port = (server.address() as AddressInfo).port;
  return state;
}

test("categories become priorities, one datagram a message", async () => {
  const received: string[] = [];
  const server = createSocket("udp4", (data) => received.push(String(data)));
  await once(server.bind(0, host), "listening");
  onTestFinished(() => void server.close());
  const destination = { transport: "udp", host, port: server.address().port } as const;
  const appender = new SyslogAppender({ identity: "kit", facility: "local1", destination, pattern: "%m" });
  for (const category of ["FATAL", "ERROR", "WARNING", "INFO", "DEBUG", "AUDIT"])
    appender.append(record(category, "x\ny"));
  await appender.close();
  const expected = [138, 139, 140, 142, 143, 142].map((priority) => `<${priority}>${header}x\\ny`);
  await expect.poll(() => received).toEqual(expected);
});

test("over TCP each line of the pattern is a record, and a long one is cut between characters", async () => {
  const server = await streamServer({ host, port: 0 });
  const destination = { transport: "tcp", host, port: server.port } as const;
  const appender = new SyslogAppender({ identity: "kit", destination, pattern: "%p%n%m" });
  appender.append(record("INFO", "é".repeat(5000)));
  await appender.close();
  expect(server.text).toBe(`<14>${header}INFO\n<14>${header}${"é".repeat(3838)}...\n`);
});

test("a connection that the server ended is made again", async () => {
  const server = await streamServer({ host, port: 0 });
  const destination = { transport: "tcp", host, port: server.port } as const;
  const appender = new SyslogAppender({ identity: "kit", destination, pattern: "%m" });
  appender.append(record("INFO", "one"));
  await expect.poll(() => server.text).toContain("one");
  await once(server.sockets[0].end(), "close");
  appender.append(record("INFO", "two"));
  await appender.close();
  expect(server.text).toBe(`<14>${header}one\n<14>${header}two\n`);
});

const hasLogger = String(spawnSync("logger", ["--version"]).stdout).includes("util-linux");

function socketPath() {
  const folder = mkdtempSync(join(tmpdir(), "syslog-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, "socket");
}

test.runIf(hasLogger)("a Unix socket gets one record a message, whatever the message holds", async () => {
  const path = socketPath();
  const server = await streamServer({ path });
  const appender = new SyslogAppender({ identity: "-kit", destination: { transport: "unix", path }, pattern: "%m" });
  appender.append(record("ERROR", "<0>a\n<0>b"));
  appender.append(record("INFO", "<0>".repeat(4000)));
  await appender.close();
  const records = () => server.text.replace(/>\w{3} [ \d]\d \d\d:\d\d:\d\d /g, ">").split(/[\n\0]+/);
  const tag = `-kit[${process.pid}]: `;
  await expect.poll(records).toEqual([`<11>${tag}<0>a\\n<0>b`, `<14>${tag}${"<0>".repeat(2559)}...`, ""]);
});

test("a Unix socket that is not there goes to onError", async () => {
  const [path, onError] = [socketPath(), vi.fn()];
  const appender = new SyslogAppender({ identity: "kit", destination: { transport: "unix", path }, onError });
  appender.append(record("INFO", "lost"));
  await appender.close();
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual([
    expect.stringContaining(`Cannot log to ${path}`),
  ]);
});

test("bad settings fail at creation", () => {
  const destination = { transport: "unix", path: socketPath() } as const;
  expect(() => new SyslogAppender({ identity: "two words", destination })).toThrow("A syslog identity must be");
  expect(() => new SyslogAppender({ identity: "kit", destination, facility: "x" as never })).toThrow(
    'Unknown syslog facility "x"',
  );
});
