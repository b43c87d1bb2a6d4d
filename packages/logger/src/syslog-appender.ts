import { hostname } from "node:os";
import { Appender, type AppenderOptions } from "./appender.js";
import { LoggerError, oneOf, wholeNumber } from "./errors.js";
import type { LogRecord } from "./record.js";
import { type Channel, MAX_MESSAGE_BYTES, openLocal, openTcp, openUdp } from "./syslog-channel.js";

const FACILITIES = {
  ...{ kern: 0, user: 1, mail: 2, daemon: 3, auth: 4, syslog: 5, lpr: 6, news: 7, uucp: 8, cron: 9, authpriv: 10 },
  ...{ ftp: 11, local0: 16, local1: 17, local2: 18, local3: 19, local4: 20, local5: 21, local6: 22, local7: 23 },
};

const SEVERITIES = new Map(Object.entries({ FATAL: 2, ERROR: 3, WARNING: 4, DEBUG: 7, DEBUG2: 7, DEBUG3: 7 }));
const INFO_SEVERITY = 6;

/** The name of a syslog facility. */
export type SyslogFacility = keyof typeof FACILITIES;

/** A Unix socket of this machine, reached through util-linux's `logger`, or a server that takes RFC 5424 records. */
export type SyslogDestination =
  | { readonly transport: "unix"; readonly path: string }
  | { readonly transport: "udp" | "tcp"; readonly host: string; readonly port?: number };

/** The options of a {@link SyslogAppender}. */
export interface SyslogAppenderOptions extends AppenderOptions {
  /** The program's name in the log: 1 to 48 visible ASCII characters. */
  readonly identity: string;
  /** Default `user`. */
  readonly facility?: SyslogFacility;
  /** Default: the Unix socket `/dev/log`. The default port is 514. */
  readonly destination?: SyslogDestination;
}

/**
 * Sends a record for each line of the pattern's output, cut to 7,680 bytes. It connects on the first record and again
 * after a failure; await `close` before `process.exit`. Default pattern: `[%t]%m`.
 */
export class SyslogAppender extends Appender {
  readonly #identity: string;
  readonly #facility: number;
  readonly #destination: SyslogDestination;
  #channel: Channel | undefined;

  constructor(options: SyslogAppenderOptions) {
    super(options, "[%t]%m");
    const { identity = "", facility = "user", destination = { transport: "unix", path: "/dev/log" } } = options;
    if (!/^[!-~]{1,48}$/.test(identity)) {
      throw new LoggerError("LOG_BAD_OPTION", "A syslog identity must be 1 to 48 visible ASCII characters");
    }
    oneOf("syslog transport", destination.transport, ["unix", "udp", "tcp"]);
    if (destination.transport !== "unix") wholeNumber("port", destination.port ?? 514, 1, 65535);
    this.#identity = identity;
    this.#facility = FACILITIES[oneOf("syslog facility", facility, Object.keys(FACILITIES))];
    this.#destination = destination;
  }

  override async close(): Promise<void> {
    const channel = this.#channel;
    this.#channel = undefined;
    await channel?.close();
  }

  protected write(text: string, { category, time }: LogRecord): void {
    const priority = `<${this.#facility * 8 + (SEVERITIES.get(category) ?? INFO_SEVERITY)}>`;
    const header =
      this.#destination.transport === "unix"
        ? priority
        : `${priority}1 ${time.toISOString()} ${hostname() || "-"} ${this.#identity} ${process.pid} - - `;
    if (!this.#channel?.isOpen()) this.#channel = this.#open();
    for (const line of text.split("\n")) if (line !== "") this.#channel.send(header + cutToSize(line));
  }

  #open(): Channel {
    const report = (error: unknown): void => this.reportError(error);
    const to = this.#destination;
    if (to.transport === "unix") return openLocal(to.path, this.#identity, report);
    return (to.transport === "udp" ? openUdp : openTcp)(to.host, to.port ?? 514, report);
  }
}

function cutToSize(line: string): string {
  if (Buffer.byteLength(line) <= MAX_MESSAGE_BYTES) return line;
  const { read } = new TextEncoder().encodeInto(line, new Uint8Array(MAX_MESSAGE_BYTES - "...".length));
  return `${line.slice(0, read)}...`;
}
