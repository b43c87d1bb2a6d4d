/** The file that holds a module, given its `import.meta.filename`. A CommonJS bundle has `__filename` instead. */
export function moduleFile(filename: string | undefined): string {
  return filename ?? (typeof __filename === "string" ? __filename : process.execPath);
}
