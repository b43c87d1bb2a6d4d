import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { iniDialect, sysconfigDialect } from "../index.js";
import { INIParser, IniFileSet, SysConfig } from "../node.js";

let folder: string;
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "ini-"));
  return () => fs.rmSync(folder, { recursive: true });
});

function put(name: string, text: string): string {
  fs.writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function files() {
  return Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), "utf8")]));
}

describe("one file", () => {
  test("a write replaces the file behind a link, and keeps its mode", async () => {
    const path = put("real", "K=1\n");
    fs.chmodSync(path, 0o640);
    fs.symlinkSync("real", join(folder, "link"));
    const { ino } = fs.statSync(path);
    const config = await SysConfig.open(join(folder, "link"));
    config.setValue("K", "$2");
    expect(await Promise.all([config.write(), config.write()])).toEqual([true, false]);
    expect(files()).toEqual({ real: 'K="\\$2"\n', link: 'K="\\$2"\n' });
    expect([fs.statSync(path).mode & 0o777, fs.statSync(path).ino === ino]).toEqual([0o640, false]);
  });

  test("nothing is written without a change, or when read-only", async () => {
    const path = put("a", "k=1\n");
    const [same, frozen] = [await INIParser.open(path), await INIParser.open(path, { readOnly: true })];
    same.setValue("k", "1");
    frozen.setValue("k", "2");
    expect([await same.write(), await frozen.write(), files()]).toEqual([false, false, { a: "k=1\n" }]);
  });

  test("a missing file is an error, or is created with its folders", async () => {
    const path = join(folder, "x/y/new.ini");
    await expect(INIParser.open(path)).rejects.toThrow(`${path}: there is no such file`);
    await expect(INIParser.open(folder)).rejects.toThrow(`${folder}: cannot be read: it is not a regular file`);
    const file = await INIParser.open(path, { ifMissing: "empty", mode: 0o600 });
    file.setValue("k", "1");
    await file.write();
    expect([fs.readFileSync(path, "utf8"), fs.statSync(path).mode & 0o777]).toEqual(["k = 1\n", 0o600]);
  });

  test("changes on disk are merged, and the caller's edits win", async () => {
    const file = await INIParser.open(put("a", "x=1\ny=1\nz=1\n[s]\nk=1\n"));
    const section = file.addSection("s");
    file.setValue("x", "mine");
    file.deleteEntry("z");
    section.setValue("k", "mine");
    put("a", "# theirs\nx=theirs\ny=theirs\nz=theirs\n");
    await file.write();
    expect([files().a, section.line]).toEqual(["# theirs\nx=mine\ny=theirs\n\n[s]\nk = mine\n", 5]);
    put("a", "x=later\n");
    await file.reload();
    expect(file.toObject()).toEqual({ x: "later" });
  });

  test.each([
    ["INI_CONFLICT", "k=2\n", { ...iniDialect, repeatNames: true }],
    ["INI_SYNTAX", "broken\n", iniDialect],
  ])("a merge that fails with %s loses neither side", async (code, theirs, dialect) => {
    const file = await INIParser.open(put("a", "k=1\n"), { dialect });
    file.setValue("k", "mine");
    put("a", theirs);
    await expect(file.write()).rejects.toMatchObject({ code });
    expect([files().a, file.getValue("k")]).toEqual([theirs, "mine"]);
  });
});

describe("several files", () => {
  const open = () =>
    IniFileSet.open([join(folder, "net-*")], {
      dialect: sysconfigDialect,
      rewrites: [{ pattern: "/net-(.*)$", template: join(folder, "net-%s") }],
    });

  test("each is a section named by its path, and names keep their case", async () => {
    const [b, a] = [put("b.ini", "K=2\n"), put("a.ini", "[S]\n"), put("c.txt", "?")];
    const set = await IniFileSet.open([join(folder, "*.ini")], { dialect: { ...iniDialect, nameCase: "lower" } });
    expect([set.getSectionNames(), set.toObject()]).toEqual([[a, b], { [a]: { S: {} }, [b]: { K: "2" } }]);
  });

  test("rewrites name the files that are edited, added, replaced and deleted", async () => {
    for (const name of ["lan", "wan", "old"]) put(`net-${name}`, "MTU=1500\n");
    const set = await open();
    set.getSection("lan")?.setValue("MTU", "9000");
    set.deleteSection("old");
    set.deleteSection("wan");
    for (const name of ["wan", "vpn"]) set.addSection(name).setValue("UP", "yes");
    await set.write();
    expect(files()).toEqual({ "net-lan": 'MTU="9000"\n', "net-wan": 'UP="yes"\n', "net-vpn": 'UP="yes"\n' });
  });

  test("a name cannot lead out of the folder", async () => {
    const set = await open();
    expect(() => set.addSection("x/../../y")).toThrow("does not stand for a plain absolute path");
  });

  test("two files cannot share a name", async () => {
    put("a.1", "");
    put("a.2", "");
    const rewrites = [{ pattern: /(\w+)\.\d$/, template: "" }];
    await expect(IniFileSet.open([join(folder, "*")], { rewrites })).rejects.toMatchObject({ code: "INI_CONFLICT" });
  });
});
