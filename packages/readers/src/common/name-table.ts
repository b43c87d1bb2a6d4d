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

const COLON = 0x3a;

/**
 * Recognises a fixed set of names in one pass over their bytes. It is a trie with a row for each state and a column for
 * each character that matters. A cell holds the offset of the next row or, if the byte ends the name, the complement of
 * the name's number. Row 0 is for unknown names and row 1 is the root; column 0 is for other bytes and column 1 for ends.
 */
export class NameTable {
  /** Where the name that was read last ends. */
  end = 0;
  private readonly columns = new Uint8Array(256);
  private readonly cells: Int16Array;
  private readonly root: number;

  /** The numbers must be above 0. */
  constructor(names: Readonly<Record<string, number>>, syntax: NameSyntax) {
    const { columns } = this;
    // A namespace declaration such as `xmlns:name` is not the attribute `name`.
    const spellings = [...Object.keys(names), "xmlns"];
    let width = 2;
    for (const character of new Set(`${spellings.join("")}:`)) {
      if (syntax.ignoreCase) columns[character.toUpperCase().charCodeAt(0)] = width;
      columns[character.charCodeAt(0)] = width++;
    }
    for (const character of syntax.ends) columns[character.charCodeAt(0)] = 1;
    const cells = new Int16Array((spellings.join("").length + 2) * width);
    let used = 2 * width;
    let row = 0;
    for (const name of spellings) {
      row = width;
      for (let at = 0; at < name.length; at++) {
        const cell = row + columns[name.charCodeAt(at)];
        if (cells[cell] === 0) {
          cells[cell] = used;
          used += width;
        }
        row = cells[cell];
      }
      cells[row + 1] = ~(names[name] ?? UNKNOWN_NAME);
    }
    const xmlnsRow = row;
    for (row = 0; row < used; row += width) {
      cells[row + 1] ||= ~UNKNOWN_NAME;
      if (syntax.dropPrefix && row !== xmlnsRow) cells[row + columns[COLON]] = width;
    }
    this.cells = cells;
    this.root = width;
  }

  /** The number of the name at `start`. One of the ending characters must follow somewhere. */
  read(bytes: Uint8Array, start: number): number {
    const { cells, columns } = this;
    let at = start;
    let cell = cells[this.root + columns[bytes[at]]];
    while (cell >= 0) cell = cells[cell + columns[bytes[++at]]];
    this.end = at;
    return ~cell;
  }
}
