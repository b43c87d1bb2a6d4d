packages:
  - packages/*
  - tools/*

# .npmrc silences npm, and pnpm would follow it.
loglevel: info
