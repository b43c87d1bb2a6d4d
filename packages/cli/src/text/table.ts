/** How to lay a table out. */
export interface TableOptions {
  /** The column that is set flush right. */
  readonly rightAligned?: number;
  /** Rows are cut to this width, where the last column has room for that. */
  readonly width?: number;
}

/** One very long cell must not push a whole column off the screen, so the longest few may stick out. */
function columnWidth(rows: readonly (readonly string[])[], column: number): number {
  const lengths = Uint32Array.from(rows, (row) => row[column]?.length ?? 0).sort();
  const longest = lengths[lengths.length - 1];
  return longest <= 32 ? longest : Math.max(32, lengths[Math.ceil(0.95 * (lengths.length - 1))]);
}

/** One line for each row, with the columns lined up. */
export function tableRows(rows: readonly (readonly string[])[], options: TableOptions = {}): string[] {
  const { rightAligned, width = Number.POSITIVE_INFINITY } = options;
  const widths = rows[0]?.map((_, column) => columnWidth(rows, column)) ?? [];
  return rows.map((row) => {
    let line = "";
    let start = 0;
    for (const [column, cell] of row.entries()) {
      const place = column === rightAligned ? start + widths[column] - cell.length : start;
      const room = column === row.length - 1 && column !== rightAligned ? width - Math.max(place, line.length + 2) : 0;
      const shown = room >= 12 && cell.length > room ? `${cell.slice(0, room - 1)}…` : cell;
      line = column === 0 ? cell : `${line}  `.padEnd(place) + shown;
      start += widths[column] + 2;
    }
    return line.trimEnd();
  });
}
