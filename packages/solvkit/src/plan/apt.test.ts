import { describe, expect, test } from "vitest";
import { openCatalog, resolve } from "../index.js";
import { aptAnswer, aptRoot } from "../testing/apt-root.js";

const CONF = "etc/apt/apt.conf";
const pin = (names, what, priority) => ({
  "etc/apt/preferences": `Package: ${names}\nPin: ${what}\nPin-Priority: ${priority}\n`,
});

describe("priorities", () => {
  const suites = { stable: ["kiln 1; Source: pottery"], updates: ["kiln 2"], backports: ["kiln 3"] };

  async function standings(system, options = {}) {
    const root = aptRoot({ suites, ...system });
    const details = await (await openCatalog({ ...root, ...options })).info(["kiln"]);
    return details.map(({ evr, pin }) =>
      `${evr}: ${pin.priority}, ${pin.reason}${pin.candidate ? ", candidate" : ""}`.replace(root.root, ""),
    );
  }

  test("info gives each version's priority, its reason and the candidate", async () => {
    expect(await standings({ installed: ["kiln 0.9"] })).toMatchInlineSnapshot(`
      [
        "0.9: 100, it is installed",
        "1: 500, the default",
        "2: 500, the default, candidate",
        "3: 1, its suite is NotAutomatic",
      ]
    `);
    expect(await standings({ files: pin("kiln", "version 1", 600) })).toMatchInlineSnapshot(`
      [
        "1: 600, the pin at /etc/apt/preferences:1, candidate",
        "2: 500, the default",
        "3: 1, its suite is NotAutomatic",
      ]
    `);
    expect(await standings({}, { targetRelease: "backports" })).toMatchInlineSnapshot(`
      [
        "1: 500, the default",
        "2: 500, the default",
        "3: 990, it is in the target release, candidate",
      ]
    `);
  });

  test.each([
    ["kiln", "version 1*", 600, 1],
    ["k?l*", "version /^3/", 600, 3],
    ["tongs /^ki/", "release a=backports", 600, 3],
    ["src:pottery", "version *", 600, 1],
    ["*", "release n=oak, c=main", 600, 1],
    ["*", "release n=oak, c=contrib", 600, 2],
    ["*", "release oak", 600, 1],
    ["*", 'origin "deb.invalid"', 600, 3],
    ["kiln:i386", "version 1", 600, 2],
    ["kiln:any", "version 1", 600, 1],
    ["kiln", "version 2", -1, 1],
  ])("a pin of %s to %s at %d gives version %d", async (names, what, priority, version) => {
    const answer = await aptAnswer({ suites, files: pin(names, what, priority) }, { install: ["kiln"] });
    expect(answer).toEqual([`install kiln-${version}.amd64`]);
  });

  test("only a pin of 1000 goes below the installed version", async () => {
    const at = (priority) =>
      aptAnswer({ suites, installed: ["kiln 2"], files: pin("kiln", "version 1", priority) }, { install: ["kiln"] });
    expect([await at(999), await at(1000)]).toEqual([[], ["downgrade kiln-1.amd64"]]);
  });

  test("the target release overrides the default release, and must exist", async () => {
    const system = { suites, files: { [CONF]: 'APT::Default-Release "oak";' } };
    const from = (targetRelease) => aptAnswer(system, { install: ["kiln"], targetRelease });
    expect([await from(undefined), await from("backports"), await from("elm")]).toMatchInlineSnapshot(`
      [
        [
          "install kiln-1.amd64",
        ],
        [
          "install kiln-3.amd64",
        ],
        [
          "INVALID_CONFIG: the target release: no source is of the release "elm"; there are stable, updates, backports",
        ],
      ]
    `);
  });

  test("a package that a pin bans has no candidate", async () => {
    expect(
      await aptAnswer({ suites, files: pin("kiln", "version *", -1) }, { install: ["kiln"] }),
    ).toMatchInlineSnapshot(`
      [
        "Cannot install kiln, because the pin at /etc/apt/preferences:1 leaves it without a candidate.",
        "Ways out:",
        "  1. Ask for kiln=3.",
        "  2. Change that pin.",
      ]
    `);
  });
});

describe("SPECs", () => {
  const system = {
    suites: {
      stable: [
        "kiln 1.1",
        "kiln 1.1 i386",
        "g++ 1",
        "wine 1 i386",
        "peat 1; Provides: fuel, moss",
        "coal 1; Provides: fuel",
      ],
      updates: ["kiln 2"],
    },
    installed: ["tongs 1"],
  };

  test.each([
    ["kiln", "install kiln-2.amd64"],
    ["KILN", "install kiln-2.amd64"],
    ["kiln=1.*", "install kiln-1.1.amd64"],
    ["kiln/stable", "install kiln-1.1.amd64"],
    ["kiln/oak", "install kiln-1.1.amd64"],
    ["kiln:i386", "install kiln-1.1.i386"],
    ["kiln:native", "install kiln-2.amd64"],
    ["kiln:any", "install kiln-2.amd64"],
    ["wine", "install wine-1.i386"],
    ["ki*", "install kiln-2.amd64"],
    ["^ki.n$", "install kiln-2.amd64"],
    ["g++", "install g++-1.amd64"],
    ["moss", "install peat-1.amd64"],
    ["tongs-", "erase tongs-1.amd64"],
  ])("install %s gives %s", async (spec, step) => {
    expect(await aptAnswer(system, { install: [spec] })).toEqual([step]);
  });

  test("a final plus installs within a removal", async () => {
    expect(await aptAnswer(system, { remove: ["tongs", "coal+"] })).toEqual([
      "erase tongs-1.amd64",
      "install coal-1.amd64",
    ]);
  });

  test("of several providers the user has to choose", async () => {
    expect(await aptAnswer(system, { install: ["fuel"] })).toMatchInlineSnapshot(`
      [
        "Cannot tell what to install for fuel, because several packages provide it.",
        "Ways out:",
        "  1. Ask for coal.",
        "  2. Ask for peat.",
      ]
    `);
  });

  test("a removal does not take another architecture in place of the one named", async () => {
    expect(await aptAnswer({ ...system, installed: ["kiln 1.1 i386"] }, { remove: ["kiln"] })).toMatchInlineSnapshot(`
      [
        "note: kiln is not installed, so it is not removed; did you mean kiln:i386?",
      ]
    `);
  });
});

describe("fallbacks", () => {
  const suites = { stable: ["kiln 1; Depends: libash (= 1), flue", "libash 1", "libash 2", "flue 1", "flue 2"] };

  test("as few versions as possible are not candidates, and a note names each", async () => {
    expect(await aptAnswer({ suites }, { install: ["kiln"] })).toMatchInlineSnapshot(`
      [
        "install flue-2.amd64",
        "install kiln-1.amd64",
        "install libash-1.amd64",
        "note: libash 1 is taken although apt's candidate is 2, which allows no plan",
      ]
    `);
  });

  test("best forbids them", async () => {
    expect(await aptAnswer({ suites }, { install: ["kiln"], best: true })).toMatchInlineSnapshot(`
      [
        "Cannot install kiln.",
        "└─ kiln 1 needs libash = 1",
        "   └─ libash 1 is not the candidate",
        "Ways out:",
        "  1. Ask for libash=1.",
        "  2. Do not install kiln.",
      ]
    `);
  });

  test("a banned version is none", async () => {
    expect(
      await aptAnswer({ suites, files: pin("libash", "version 1", -1) }, { install: ["kiln"] }),
    ).toMatchInlineSnapshot(`
      [
        "Cannot install kiln.",
        "└─ kiln 1 needs libash = 1",
        "   └─ libash 1 is banned by the pin at /etc/apt/preferences:1",
        "Ways out:",
        "  1. Ask for libash=1.",
        "  2. Do not install kiln.",
      ]
    `);
  });

  test("a version of a NotAutomatic suite is none, and the way out that is given works", async () => {
    const system = { suites: { stable: ["kiln 1; Depends: libash (>= 2)", "libash 1"], backports: ["libash 2"] } };
    expect(await aptAnswer(system, { install: ["kiln"] })).toMatchInlineSnapshot(`
      [
        "Cannot install kiln.",
        "└─ kiln 1 needs libash >= 2",
        "   └─ libash 2 is in backports, which is used only on request",
        "Ways out:",
        "  1. Give -t backports.",
        "  2. Do not install kiln.",
      ]
    `);
    expect(await aptAnswer(system, { install: ["kiln"], targetRelease: "backports" })).toEqual([
      "install kiln-1.amd64",
      "install libash-2.amd64",
    ]);
  });
});

test("a note says why each package is kept back", async () => {
  const stable = [
    "apron 2",
    "held 2",
    "needy 2; Depends: gone",
    "rude 2; Conflicts: tongs",
    "slow 2; Phased-Update-Percentage: 0",
  ];
  const installed = ["apron 1", "held 1; Status: hold ok installed", "needy 1", "rude 1", "slow 1", "tongs 1"];
  const files = { "etc/machine-id": "5c".repeat(16) };
  expect(await aptAnswer({ suites: { stable }, installed, files }, { update: "all" })).toMatchInlineSnapshot(`
    [
      "upgrade apron-2.amd64",
      "note: held is kept back: it is on hold",
      "note: needy is kept back: needy 2 needs gone, which nothing provides",
      "note: rude is kept back: rude 2 conflicts with the installed tongs 1",
      "note: slow is kept back: 2 is phased at 0%, and has not come to this machine",
    ]
  `);
});

// Each lot is the lowest percentage at which apt 2.6 takes the update.
test.each([
  ["00000000000000000000000000000000", [10, 55, 89]],
  ["0123456789abcdef0123456789abcdef", [59, 45, 41]],
  ["ffffffffffffffffffffffffffffffff", [78, 24, 78]],
  ["9d1e44b07a6c4f0e8b3a27c5d6e1f802", [94, 52, 4]],
  ["31b7c0de5a9e4d12a4f6e8097bc3d5aa", [8, 2, 65]],
])("the machine %s takes a phased update from apt's percentage on", async (machineId, lots) => {
  const stable = ["kiln (2-1)", "libash (1:3.4+dfsg-2ubuntu0.1)", "x (2)"].flatMap((source, at) => [
    `early${at} 9; Source: ${source}; Phased-Update-Percentage: ${lots[at] - 1}`,
    `due${at} 9; Source: ${source}; Phased-Update-Percentage: ${lots[at]}`,
  ]);
  const installed = stable.map((line) => `${line.split(" ")[0]} 1`);
  const root = aptRoot({ suites: { stable }, installed, files: { "etc/machine-id": `${machineId}\n` } });
  const { steps } = await resolve({ ...root, update: "all" });
  expect(steps.map((step) => step.package.name).sort()).toEqual(["due0", "due1", "due2"]);
});

describe("autoremove", () => {
  const spare = ["flue", "tongs", "apron", "ash", "hearth"];
  const system = {
    suites: { stable: ["coal 1"] },
    installed: [
      "kiln 1; Depends: flue; Recommends: tongs; Suggests: apron",
      "flue 1",
      "tongs 1",
      "apron 1",
      "ash 1",
      "hearth 1; Essential: yes",
    ],
    automatic: spare,
  };

  test.each([
    ["", ["ash"]],
    ['APT::AutoRemove::SuggestsImportant "false";', ["apron", "ash"]],
    ['APT::AutoRemove::RecommendsImportant "false";', ["ash", "tongs"]],
    ['APT::NeverAutoRemove { "^as"; };', []],
  ])("with %j it erases %j", async (conf, names) => {
    const answer = await aptAnswer({ ...system, files: { [CONF]: conf } }, { autoremove: true });
    expect(answer).toEqual(names.map((name) => `erase ${name}-1.amd64`));
  });

  test("the two newest kernels stay", async () => {
    const automatic = [1, 2, 3].map((number) => `linux-image-6.1.0-${number}`);
    const installed = automatic.map((name, at) => `${name} ${at + 1}`);
    const files = { [CONF]: 'APT::VersionedKernelPackages { "linux-.*"; };' };
    expect(await aptAnswer({ ...system, installed, automatic, files }, { autoremove: true })).toEqual([
      "erase linux-image-6.1.0-1-1.amd64",
    ]);
  });
});
