/** The start of some bytes as Latin-1 text. */
export function magicOf(bytes: Uint8Array, start = 0): string {
  return String.fromCharCode(...bytes.subarray(start, start + 4));
}

/** Whether a file is in ADB, the format of apk 3, with any of its compressions. */
export function isAdb(bytes: Uint8Array): boolean {
  return /^ADB[.cd]$/.test(magicOf(bytes));
}
