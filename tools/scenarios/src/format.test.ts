import { expect, test } from "vitest";
import { formatScenario, parseScenario, rootFiles } from "./index.js";

const TEXT = `# A held package.
manager apt
arch amd64 i386

repo stable codename=oak label="Two words"
  kiln 1:2-1 amd64; Depends: clay (>= 2) | sand, fire; Multi-Arch: foreign

installed
  kiln 1-1 amd64 automatic hold

file etc/apt/preferences
  | # A remark
  |
  |   Package: kiln

request
  install: ["kiln"]
  setopt: {"APT::Install-Suggests":"1"}

answer
  + kiln 1:2-1 amd64
  - kiln 1-1 amd64

meant erasing
  refused: it is held
`;

const HEAD = "manager apt\narch amd64\n";

test("a scenario is read whole, and written as it was", () => {
  const scenario = parseScenario(TEXT);
  const fields = { Depends: "clay (>= 2) | sand, fire", "Multi-Arch": "foreign" };
  expect(scenario).toEqual({
    comments: ["A held package."],
    manager: "apt",
    archs: ["amd64", "i386"],
    repositories: [
      {
        name: "stable",
        attributes: { codename: "oak", label: "Two words" },
        packages: [{ name: "kiln", version: "1:2-1", arch: "amd64", marks: [], fields }],
      },
    ],
    installed: [{ name: "kiln", version: "1-1", arch: "amd64", marks: ["automatic", "hold"], fields: {} }],
    files: { "etc/apt/preferences": "# A remark\n\n  Package: kiln\n" },
    request: { install: ["kiln"], setopt: { "APT::Install-Suggests": "1" } },
    answer: { changes: ["+ kiln 1:2-1 amd64", "- kiln 1-1 amd64"] },
    meant: { kind: "erasing", answer: { refused: "it is held" } },
  });
  expect(formatScenario(scenario)).toBe(TEXT);
});

test("a byte order mark and Windows line ends change nothing", () => {
  expect(parseScenario(`\uFEFF${TEXT.replaceAll("\n", "\r\n")}`)).toEqual(parseScenario(TEXT));
});

test.each([
  [`${HEAD}# caf\uFFFD`, "a:3: the text is not UTF-8"],
  ["manager yum", "a:1: expected one of apt, dnf, zypper, pacman, apk"],
  [HEAD, 'a: expected "manager", "arch" and "request"'],
  [`${HEAD}instaled`, 'a:3: there is no section "instaled"'],
  [`${HEAD}installed\n  kiln 1`, 'a:4: expected "NAME VERSION ARCH"'],
  [`${HEAD}installed\n  kiln 1 all; Depends: a; Depends: b`, 'a:4: "Depends" is given twice'],
  [`${HEAD}repo r\n  kiln 1 all Depends: a`, 'a:4: only an installed package has marks; a field follows ";"'],
  [`${HEAD}file ../outside`, "a:3: expected a path within the root"],
  [`${HEAD}file etc/a\n  text`, 'a:4: a line of a file starts with "|"'],
  [`${HEAD}request\n  install: kiln`, "a:4: kiln is not JSON"],
  [`${HEAD}answer\n  + kiln`, 'a:4: expected "+ NAME VERSION ARCH", "- NAME VERSION ARCH", or "refused" alone'],
])("a fault is named with its line: %j", (text, message) => {
  expect(() => parseScenario(text, "a")).toThrow(new SyntaxError(message));
});

test("a scenario's own file comes before the text that is made for it", async () => {
  const scenario = parseScenario(`manager pacman
arch x86_64
repo core Usage=Sync
installed
  kiln 1-1 any hold
file etc/pacman.conf
  | [options]
  | HoldPkg = clay
request`);
  expect((await rootFiles(scenario, "/r"))["etc/pacman.conf"]).toBe(`[options]
HoldPkg = clay
Architecture = x86_64
SigLevel = Never
IgnorePkg = kiln
[core]
Server = file:///r/repos/core
Usage = Sync
`);
});

test("a mark or field that the root could not hold is refused", async () => {
  const root = (line) => rootFiles(parseScenario(`manager dnf\narch x86_64\ninstalled\n  ${line}\nrequest`), "/r");
  await expect(root("kiln 1-1 noarch hold")).rejects.toThrow('kiln 1-1 noarch: dnf has no mark "hold"');
  await expect(root("kiln 1-1 noarch; Depends: a")).rejects.toThrow('kiln: an rpm package has no field "Depends"');
});
