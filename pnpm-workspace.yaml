packages:
  - packages/*
  - tools/*

# Its install script only makes it start sooner.
ignoredBuiltDependencies:
  - esbuild
