name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # The verdicts of clang-format and clang-tidy depend on their version, which the distribution fixes.
    container: debian:12
    timeout-minutes: 60
    steps:
      # Without git, the checkout is an archive, in which lint finds no files.
      - name: Install git
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates git
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
      - run: .ci/run
