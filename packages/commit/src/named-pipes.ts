import { execFile } from "node:child_process";
import { constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

/** A pipe from a child. The caller closes `writer` once the child has it. */
export interface Pipe {
  readonly reader: Socket;
  readonly writer: number;
}

/**
 * Real pipes for a child's standard output and error, or undefined if none can be made. Those of Node.js are sockets,
 * which a script cannot open again as /dev/stdout or /dev/stderr.
 */
export async function openPipes(): Promise<Pipe[] | undefined> {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "solvkit-pipes-"));
    const paths = [join(folder, "out"), join(folder, "err")];
    await promisify(execFile)("mkfifo", ["--", ...paths]);
    return paths.map((path) => {
      const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
      const writer = openSync(path, constants.O_WRONLY);
      return { reader: new Socket({ fd, readable: true, writable: false }), writer };
    });
  } catch {
    return undefined;
  } finally {
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
  }
}
