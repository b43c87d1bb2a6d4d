import { expect, test } from "vitest";
import { IniDocument, pacmanDialect } from "../index.js";
import { edited } from "../testing/edited.js";

const text = `[options]
IgnorePkg   = a b
CheckSpace
#Color
IgnorePkg = c

[main]
Server = https://one/$repo#x
Include = /etc/mirrors
Server = https://two/$repo
`;

test("bare keys and repeats are read, in order", () => {
  const document = new IniDocument(text, { dialect: pacmanDialect });
  const [options, main] = document.getSections();
  expect([options.has("CheckSpace"), options.has("Color"), options.getList("IgnorePkg")]).toEqual([
    true,
    false,
    ["a", "b", "c"],
  ]);
  expect(main.getEntries().map(({ key, value }) => `${key} ${value}`)).toEqual([
    "Server https://one/$repo#x",
    "Include /etc/mirrors",
    "Server https://two/$repo",
  ]);
});

test("a mirror list has no section", () => {
  expect(new IniDocument("Server=a\nServer=b", { dialect: pacmanDialect }).getValues("Server")).toEqual(["a", "b"]);
});

test("bare keys and repeats are written", () => {
  const changes = { options: { Color: "", IgnorePkg: "z" }, main: { Server: ["x", "y", "z"] } };
  expect(edited(text, (it) => it.assign(changes), pacmanDialect)).toBe(
    "[options]\nIgnorePkg   = z\nCheckSpace\n#Color\nColor\n\n[main]\nServer = x\nInclude = /etc/mirrors\nServer = y\nServer = z\n",
  );
});
