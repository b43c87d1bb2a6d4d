/** A part for a file name that no other process or call will choose. It is not a secret. */
export function uniqueToken(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2)}`;
}
