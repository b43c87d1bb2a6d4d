import type { PageData } from "../src/data.js";
import { type Child, element } from "./dom.js";
import { lockView } from "./lock.js";
import { planView } from "./plan.js";
import { checkView, failureView } from "./problems.js";

function viewOf(page: PageData): Child[] {
  switch (page.kind) {
    case "plan":
      return planView(page);
    case "failure":
      return failureView(page);
    case "check":
      return checkView(page);
    case "lock":
      return lockView(page);
  }
}

const page: PageData = JSON.parse(document.getElementById("data")?.textContent ?? "");
const header = element("header", {}, element("p", "brand", `solvkit ${page.kind}`), element("h1", {}, page.title));
const notes = page.notes.map((note) => element("p", "callout", `Note: ${note}`));
document.title = `${page.title} · solvkit`;
document.body.append(element("main", {}, header, ...notes, ...viewOf(page)));
