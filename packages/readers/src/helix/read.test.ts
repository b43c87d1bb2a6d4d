import { Pool } from "@solvkit/core";
import { expect, it } from "vitest";
import { readHelix } from "./read.js";

const channel = (body: string) => `<channel><subchannel>\n${body}</subchannel></channel>`;
const read = (body: string) => readHelix(new Pool().addRepo("main"), channel(body)).solvables();

it("names each kind, and takes the newest version of a history", () => {
  const solvables = read(`<package><name>ed</name><history>
    <update><epoch>1</epoch><version>2</version><release>3</release></update>
    <update><version>9</version><arch>i586</arch></update></history></package>
    <pattern><name>desk</name><version>4</version></pattern>
    <script><name>passed over</name></script>
    <srcpackage><name>ed</name><epoch>0</epoch><version>2</version></srcpackage>`);
  expect(solvables.map(String)).toEqual(["ed-1:2-3.i586", "pattern:desk-4.noarch", "ed-2.src"]);
});

it("reads operators, kinds, pre-requires and freshens", () => {
  const [ed] = read(`<package><name>ed</name>
    <requires><dep name="a" op="GE" version="1" release="2"/><dep name="b" pre="1"/><dep name="c" kind="patch"/></requires>
    <prerequires><dep name="d" op="&lt;" epoch="2" version="1"/></prerequires>
    <supplements><dep name="e"/></supplements><freshens><dep name="f"/></freshens></package>`);
  expect(ed.lookupDeps("solvable:requires", "plain").map(String)).toEqual(["a >= 1-2", "patch:c"]);
  expect(ed.lookupDeps("solvable:requires", "marked").map(String)).toEqual(["b", "d < 2:1"]);
  expect(ed.lookupDeps("solvable:supplements")).toEqual([ed.pool.parseDep("(e and f)")]);
});

it("adds the kernel's flavor to kernel symbols", () => {
  const [kernel, module] = read(`
    <package><name>kernel-smp</name><version>2</version><provides><dep name="kernel(fs)" op="=" version="7"/></provides></package>
    <package><name>kmp</name><requires><dep name="kernel(fs)"/><dep name="kernel-smp"/></requires></package>`);
  expect(kernel.lookupDeps("solvable:provides").map(String)).toEqual(["kernel(smp:fs) = 7", "kernel-smp = 2"]);
  expect(module.lookupDeps("solvable:requires").map(String)).toEqual(["kernel(smp:fs)", "kernel-smp"]);
});

it.each([
  ["<patch></patch>", "a <patch> has no <name>"],
  ["<package><requires><dep/></requires></package>", "a <dep> has no name"],
  ['<package><requires><dep name="a" op="about"/></requires></package>', 'a <dep> has unknown operator "about"'],
])("refuses %s and adds nothing", (body, reason) => {
  const repo = new Pool().addRepo("main");
  expect(() => readHelix(repo, channel(`<package><name>ed</name></package>${body}`))).toThrow(reason);
  expect(repo.size).toBe(0);
});
