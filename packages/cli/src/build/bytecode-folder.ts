import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { crc32 } from "node:zlib";

/**
 * What tells this build of Node.js from every other. V8 accepts the bytecode of a neighbouring release and then
 * crashes, and distributions patch a release without renumbering it, so the program's own file counts too.
 */
export function describeNodeBuild(): string {
  const { size, mtimeMs } = statSync(process.execPath);
  return JSON.stringify([process.version, process.versions, process.platform, process.arch, size, mtimeMs]);
}

/** A short name for a text. Names may collide, so nothing is trusted for its name. */
export function shortName(text: string): string {
  return crc32(text).toString(16).padStart(8, "0");
}

/** Whether something belongs to this user, and is closed to all others. */
export function isPrivate({ uid, mode }: Stats): boolean {
  return uid === process.geteuid?.() && (mode & 0o077) === 0;
}

const CHECKSUM_SIZE = 4;

/**
 * The bytecode that one build of Node.js wrote, in a file for each chunk: V8's data, a label that names the build and
 * the chunk, and a CRC-32 of both. V8 itself runs damaged data without a check.
 */
export class BytecodeFolder {
  readonly path: string;
  private readonly nodeBuild: string;
  private readonly owner: "install" | "user";

  /** Files of the `install` are as trusted as the code beside them. Those of the `user` must be private. */
  constructor(path: string, nodeBuild: string, owner: "install" | "user") {
    this.path = path;
    this.nodeBuild = nodeBuild;
    this.owner = owner;
  }

  /** Undefined unless the file is whole, and this build wrote it for this chunk. */
  read(chunk: string): Buffer | undefined {
    const bytes = this.readFile(`${this.path}/${chunk}.bytecode`);
    const label = this.labelOf(chunk);
    if (bytes === undefined || bytes.length <= label.length + CHECKSUM_SIZE) return undefined;
    const content = bytes.subarray(0, -CHECKSUM_SIZE);
    const isRight =
      label.equals(content.subarray(-label.length)) && crc32(content) === bytes.readUInt32LE(content.length);
    return isRight ? content.subarray(0, -label.length) : undefined;
  }

  /** The file appears whole, because another command may be starting. */
  write(chunk: string, bytecode: Buffer): void {
    const bytes = Buffer.concat([bytecode, this.labelOf(chunk), Buffer.alloc(CHECKSUM_SIZE)]);
    bytes.writeUInt32LE(crc32(bytes.subarray(0, -CHECKSUM_SIZE)), bytes.length - CHECKSUM_SIZE);
    const temporary = `${this.path}/${chunk}.${process.pid}`;
    try {
      writeFileSync(temporary, bytes, { flag: "wx", mode: this.owner === "user" ? 0o600 : 0o644 });
      renameSync(temporary, `${this.path}/${chunk}.bytecode`);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  }

  private labelOf(chunk: string): Buffer {
    return Buffer.from(`${this.nodeBuild} ${chunk}`);
  }

  private readFile(path: string): Buffer | undefined {
    let file: number | undefined;
    try {
      if (this.owner === "install") return readFileSync(path);
      file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
      return isPrivate(fstatSync(file)) ? readFileSync(file) : undefined;
    } catch {
      return undefined;
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }
}
