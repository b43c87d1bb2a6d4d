/** What {@link NameTable.read} gives for a name that is not in the table. */
export const UNKNOWN_NAME = 0;

/** How the names of a format are written. */
export interface NameSyntax {
  /** The characters that end a name. */
  readonly ends: string;
  readonly ignoreCase?: boolean;
  /** Drop XML's `prefix:`. */
  readonly dropPrefix?: boolean;
}

const ROW = 256;
const ROOT = ROW;

/**
 * Recognises a fixed set of names in one pass over their bytes. It is a trie with a row of 256 cells for each state:
 * a cell holds the offset of the next row or, if the byte ends the name, the complement of the name's number.
 * Row 0 is for unknown names.
 */
export class NameTable {
  /** Where the name that was read last ends. */
  end = 0;
  private readonly cells: Int32Array;

  /** The numbers must be above 0. */
  constructor(names: Readonly<Record<string, number>>, syntax: NameSyntax) {
    const rows = new Map<string, number>([["", ROOT]]);
    // A namespace declaration such as `xmlns:name` is not the attribute `name`.
    for (const name of [...Object.keys(names), "xmlns"]) {
      for (let length = 1; length <= name.length; length++) {
        if (!rows.has(name.slice(0, length))) rows.set(name.slice(0, length), (rows.size + 1) * ROW);
      }
    }
    const cells = new Int32Array((rows.size + 1) * ROW);
    const finish = (row: number, number: number): void => {
      for (let at = 0; at < syntax.ends.length; at++) cells[row + syntax.ends.charCodeAt(at)] = ~number;
      if (syntax.dropPrefix && row !== rows.get("xmlns")) cells[row + 0x3a] = ROOT;
    };
    finish(0, UNKNOWN_NAME);
    for (const [start, row] of rows) {
      finish(row, Object.hasOwn(names, start) ? names[start] : UNKNOWN_NAME);
      if (start === "") continue;
      const parent = rows.get(start.slice(0, -1)) ?? ROOT;
      const last = start.slice(-1);
      cells[parent + last.charCodeAt(0)] = row;
      if (syntax.ignoreCase) cells[parent + last.toUpperCase().charCodeAt(0)] = row;
    }
    this.cells = cells;
  }

  /** The number of the name at `start`. One of the ending characters must follow somewhere. */
  read(bytes: Uint8Array, start: number): number {
    const cells = this.cells;
    let at = start;
    let cell = cells[ROOT + bytes[at]];
    while (cell >= 0) cell = cells[cell + bytes[++at]];
    this.end = at;
    return ~cell;
  }
}
