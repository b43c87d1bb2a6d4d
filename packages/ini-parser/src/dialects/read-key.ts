/** Matches the start of an entry. The pattern captures the key and consumes everything before the value. */
export function readKey(
  pattern: RegExp,
  text: string,
  start: number,
  limit: number,
): { key: string; valueStart: number } | undefined {
  const match = pattern.exec(text.slice(start, limit));
  return match ? { key: match[1], valueStart: start + match[0].length } : undefined;
}
