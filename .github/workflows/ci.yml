# The corpus of real repositories is not in this repository. The repository variable SOLVKIT_CORPUS_URL gives the
# address of a .tar.gz with the corpus's folders at its top. Without it, only the checks that need no corpus run.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: ${{ vars.SOLVKIT_CORPUS_URL && 'All checks' || 'Checks without conformance' }}
    runs-on: ubuntu-latest
    # The conformance suites need root and the peers of Debian 12.
    container: node:20-bookworm
    timeout-minutes: 30
    env:
      SOLVKIT_CORPUS: /tmp/corpus
      SOLVKIT_CORPUS_URL: ${{ vars.SOLVKIT_CORPUS_URL }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # The checkout belongs to the runner's user, and the container runs as root.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Download the corpus
        if: vars.SOLVKIT_CORPUS_URL != ''
        run: |
          curl --fail --silent --show-error --location --output /tmp/corpus.tar.gz "$SOLVKIT_CORPUS_URL"
          mkdir "$SOLVKIT_CORPUS"
          tar -xzf /tmp/corpus.tar.gz -C "$SOLVKIT_CORPUS"
      - if: vars.SOLVKIT_CORPUS_URL != ''
        run: bash .ci/run
      - if: vars.SOLVKIT_CORPUS_URL == ''
        run: bash .ci/run --no-conformance
