import type { SqlJsStatic, SqlValue } from "sql.js";

export interface Table {
  /** As in `CREATE TABLE`. */
  readonly columns: string;
  readonly rows?: readonly SqlValue[][];
}

let engine: Promise<SqlJsStatic> | undefined;

/** The file of a database with these tables. */
export async function sqliteFile(tables: Readonly<Record<string, Table>>): Promise<Uint8Array> {
  engine ??= import("sql.js").then((module) => module.default());
  const database = new (await engine).Database();
  try {
    database.run("PRAGMA page_size = 1024; BEGIN");
    for (const [name, { columns, rows = [] }] of Object.entries(tables)) {
      database.run(`CREATE TABLE '${name}' (${columns})`);
      for (const row of rows) database.run(`INSERT INTO '${name}' VALUES (${row.map(() => "?")})`, row);
    }
    database.run("COMMIT");
    return database.export();
  } finally {
    database.close();
  }
}
