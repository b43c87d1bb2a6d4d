#!/usr/bin/env node
// CommonJS, because Node.js starts sooner without its ES module loader.
require("../dist/bundle/launch.cjs");
