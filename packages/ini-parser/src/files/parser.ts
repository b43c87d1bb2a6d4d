import { resolve } from "node:path";
import { sysconfigDialect } from "../dialects/sysconfig.js";
import { IniDocument, type IniOptions } from "../document.js";
import { IniError } from "../errors.js";
import { readIfPresent, replaceFile } from "./disk.js";

/** How to open a file. */
export interface IniFileOptions extends Omit<IniOptions, "file"> {
  /** `throw`, the default, or start `empty` and create the file on `write`. */
  readonly ifMissing?: "throw" | "empty";
  /** `write` does nothing. */
  readonly readOnly?: boolean;
  /** The mode of a file that has to be created, before the umask. Default `0o666`. */
  readonly mode?: number;
}

/** A document that belongs to a file. Nothing is saved until `write` is called. */
export class INIParser extends IniDocument {
  /** The file's absolute path. */
  readonly path: string;
  readonly #options: IniFileOptions;
  /** What the file held when it was last read or written. */
  #onDisk: Uint8Array | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  /** For `bytes` that were read from `path` already, or `undefined` for a new file. Usually, call `open`. */
  constructor(path: string, bytes: Uint8Array | undefined, options: IniFileOptions = {}) {
    super(bytes, { ...options, file: path });
    this.path = resolve(path);
    this.#options = options;
    this.#onDisk = bytes;
  }

  /** Reads and parses a file. */
  static async open(path: string, options: IniFileOptions = {}): Promise<INIParser> {
    return new INIParser(path, await readSource(path, options), options);
  }

  /** Takes in what others have changed on disk; unsaved edits win. */
  reload(): Promise<void> {
    return this.#inTurn(() => this.#catchUp());
  }

  /** Saves the edits atomically, on top of what others have changed on disk. Tells whether it wrote the file. */
  write(): Promise<boolean> {
    return this.#inTurn(async () => {
      if (this.#options.readOnly || this.editCount === 0) return false;
      await this.#catchUp();
      const [bytes, saved] = [this.toBytes(), this.editCount];
      const differs = !this.#isOnDisk(bytes);
      if (differs) {
        await replaceFile(this.path, bytes, this.#options.mode);
        this.#onDisk = bytes;
      }
      this.forgetEdits(saved);
      return differs;
    });
  }

  async #catchUp(): Promise<void> {
    const bytes = await readIfPresent(this.path);
    if (bytes && !this.#isOnDisk(bytes)) this.rebase(bytes);
    this.#onDisk = bytes;
  }

  #isOnDisk(bytes: Uint8Array): boolean {
    return Buffer.compare(bytes, this.#onDisk ?? new Uint8Array()) === 0;
  }

  #inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(action);
    this.#queue = result.catch(() => {});
    return result;
  }
}

/** A file of shell variables, in `sysconfigDialect`. */
export class SysConfig extends INIParser {
  /** For `bytes` that were read from `path` already, or `undefined` for a new file. Usually, call `open`. */
  constructor(path: string, bytes: Uint8Array | undefined, options: Omit<IniFileOptions, "dialect"> = {}) {
    super(path, bytes, { ...options, dialect: sysconfigDialect });
  }

  /** Reads and parses a file. */
  static override async open(path: string, options: Omit<IniFileOptions, "dialect"> = {}): Promise<SysConfig> {
    return new SysConfig(path, await readSource(path, options), options);
  }
}

async function readSource(file: string, { ifMissing }: IniFileOptions): Promise<Uint8Array | undefined> {
  const bytes = await readIfPresent(file);
  if (bytes || ifMissing === "empty") return bytes;
  throw new IniError("INI_IO", "there is no such file", { file });
}
