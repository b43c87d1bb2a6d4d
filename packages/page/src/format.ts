import { POLICY, SCRIPT, STYLE } from "./bundle/assets.js";
import type { PageData } from "./data.js";

/** The text of an HTML file that shows `data` and loads nothing. */
export function formatPage(data: PageData): string {
  // Without a "<", no text can end the element that holds it.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>solvkit</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">${json}</script>
<script>${SCRIPT}</script>
</html>
`;
}
