packages:
  - packages/*
  - tools/*

# .npmrc silences npm, and pnpm would follow it.
loglevel: info

# Its install script only swaps a launcher for the binary, and the build uses the JavaScript API.
ignoredBuiltDependencies:
  - esbuild
