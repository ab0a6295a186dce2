# On each system: launches the checkout in Electron, builds the installers, installs them, and launches the result.
name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    env:
      SIDEWALL_REQUIRE_ELECTRON: '1'
      # A pull request is otherwise left unsigned. The signature needs no certificate, so no secret is at stake.
      CSC_FOR_PULL_REQUEST: 'true'

    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm

      - name: Install and build
        run: |
          npm ci --ignore-scripts
          node node_modules/electron/install.js
          npm run build

      - name: Provide a display, and the namespaces that Chromium's sandbox needs
        if: runner.os == 'Linux'
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          Xvfb :99 -screen 0 1600x1000x24 >/dev/null 2>&1 &
          timeout 30 sh -c 'until [ -S /tmp/.X11-unix/X99 ]; do sleep 1; done'
          echo "DISPLAY=:99" >>"$GITHUB_ENV"

      - name: Launch the checkout
        run: npx vitest run test/shells/electron.slow.test.ts

      - name: Build the installers
        run: npm run package

      - uses: actions/upload-artifact@v6
        with:
          name: sidewall-${{ runner.os }}
          if-no-files-found: error
          path: |
            out/package/*.AppImage
            out/package/*.tar.gz
            out/package/*.dmg
            out/package/*.exe

      - name: Unpack the AppImage
        if: runner.os == 'Linux'
        working-directory: ${{ runner.temp }}
        run: |
          cp "$GITHUB_WORKSPACE"/out/package/*.AppImage image
          ./image --appimage-extract >/dev/null
          echo "SIDEWALL_APPLICATION=$PWD/squashfs-root/sidewall" >>"$GITHUB_ENV"

      - name: Install from the disk image
        if: runner.os == 'macOS'
        run: |
          hdiutil attach out/package/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/Sidewall.app" "$RUNNER_TEMP/Sidewall.app"
          echo "SIDEWALL_APPLICATION=$RUNNER_TEMP/Sidewall.app/Contents/MacOS/Sidewall" >>"$GITHUB_ENV"

      - name: Run the installer
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $installer = Start-Process (Get-Item out/package/*.exe).FullName -ArgumentList '/S' -Wait -PassThru
          if ($installer.ExitCode -ne 0) { exit $installer.ExitCode }
          "SIDEWALL_APPLICATION=$env:ProgramFiles\Sidewall\Sidewall.exe" >> $env:GITHUB_ENV

      - name: Launch the installed application
        run: npx vitest run test/shells/electron.slow.test.ts
