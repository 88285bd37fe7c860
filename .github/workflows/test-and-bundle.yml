name: Test and bundle

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Lint and test
        if: runner.os == 'Linux'
        run: |
          bash .ci/run
          sudo apt-get install -y libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-image0 libxcb-render-util0 libxcb-shape0 libxkbcommon-x11-0
      - name: Test
        if: runner.os != 'Linux'
        run: python .tools/launch.py test
      - name: Bundle, and try the bundle
        run: python .tools/launch.py bundle
      - name: Pack, keeping the programs executable
        run: tar -C dist -czf heatplan-${{ runner.os }}.tar.gz heatplan
      - uses: actions/upload-artifact@v4
        with:
          name: heatplan-${{ runner.os }}
          path: heatplan-${{ runner.os }}.tar.gz
