# A job that fails on new findings only. Copy it to .github/workflows/ and adapt the branch, build and test commands.
# It expects sharecheck's tarball (tools/dist makes it) and a baseline in the repository's ci/ folder.
name: sharecheck
on:
  # Other branches are checked through their pull requests. Those may upload to code scanning even when the token is
  # read-only, as it is for a fork or for Dependabot. Never use pull_request_target here: the job runs the fork's code.
  push:
    branches: [main]
  pull_request:

jobs:
  sharecheck:
    runs-on: ubuntu-24.04
    permissions:
      actions: read # for the upload to code scanning, in a private repository
      contents: read
      security-events: write # for the upload to code scanning
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - name: Install a software driver
        run: |
          sudo apt-get update
          sudo apt-get install -y meson xvfb libgl1-mesa-dri libegl-mesa0 libgl-dev libegl-dev
      - name: Install sharecheck
        run: |
          tar -C "$RUNNER_TEMP" -xf ci/sharecheck-*-linux-x86_64.tar.gz
          echo "$RUNNER_TEMP"/sharecheck-*/bin >>"$GITHUB_PATH"
      - name: Build with debug information
        run: meson setup build --buildtype=debug && meson compile -C build
      - name: Test under sharecheck
        run: >
          xvfb-run -a sharecheck run --require-context --baseline ci/sharecheck-baseline.json --github
          --sarif sharecheck.sarif --html sharecheck.html -- meson test -C build
      # A run that was cut short may lack findings, and to upload it would close their alerts.
      - name: See whether the run was whole
        id: check
        if: ${{ !cancelled() }}
        run: |
          if grep -qs '"executionSuccessful": true' sharecheck.sarif; then echo whole=true >>"$GITHUB_OUTPUT"; fi
      - if: ${{ !cancelled() && steps.check.outputs.whole == 'true' }}
        uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: sharecheck.sarif
          category: sharecheck
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: sharecheck
          path: sharecheck.html
