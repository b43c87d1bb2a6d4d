import type { Cause, Explanation } from "./explanation.js";

/** Deeper lines are not indented further, so that a long chain does not take quadratic space. */
const MAX_INDENT = 120;

/** Metadata must not be able to move the cursor or start a line of its own. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** The summary, the tree, and the numbered ways out. There is no final newline. */
export function renderExplanation({ summary, causes, solutions }: Explanation): string {
  const lines = [summary];
  const open: { cause: Cause; indent: string; isLast: boolean }[] = [];
  const queue = (siblings: readonly Cause[], indent: string): void => {
    for (let at = siblings.length - 1; at >= 0; at--)
      open.push({ cause: siblings[at], indent, isLast: at === siblings.length - 1 });
  };
  queue(causes, "");
  for (let next = open.pop(); next !== undefined; next = open.pop()) {
    const { cause, indent, isLast } = next;
    lines.push(`${indent}${isLast ? "└─" : "├─"} ${cause.text}`);
    queue(cause.causes, indent.length < MAX_INDENT ? indent + (isLast ? "   " : "│  ") : indent);
  }
  if (solutions.length > 0) lines.push("Ways out:", ...solutions.map((solution, at) => `  ${at + 1}. ${solution}`));
  return lines.map(printable).join("\n");
}
