# A job that fails on new findings only. Copy it to .github/workflows/ and adapt the build and test commands.
# It expects sharecheck's tarball (tools/dist makes it) and a baseline in the repository's ci/ folder.
name: sharecheck
on: [push, pull_request]

jobs:
  sharecheck:
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      security-events: write
    steps:
      - uses: actions/checkout@v4
      - name: Install a software driver and sharecheck
        run: |
          sudo apt-get update
          sudo apt-get install -y meson xvfb libgl1-mesa-dri libegl-mesa0 libgl-dev libegl-dev
          tar -C "$RUNNER_TEMP" -xf ci/sharecheck-*-linux-x86_64.tar.gz
          echo "$RUNNER_TEMP"/sharecheck-*/bin >>"$GITHUB_PATH"
      - name: Build with debug information
        run: meson setup build --buildtype=debug && meson compile -C build
      - name: Test under sharecheck
        run: >
          xvfb-run -a sharecheck run --require-context --baseline ci/sharecheck-baseline.json --github
          --sarif sharecheck.sarif --html sharecheck.html -- meson test -C build
      - if: always()
        uses: github/codeql-action/upload-sarif@v3
        with:
          sarif_file: sharecheck.sarif
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: sharecheck
          path: sharecheck.html
