appId: org.sidewall.Sidewall
productName: Sidewall
copyright: Copyright © The Sidewall authors
# This is icon.svg at 1024 px. src-renderer/public/icon.svg is a copy of that.
icon: resources/icons/icon.png
publish: null

directories:
  output: out/package
  buildResources: resources/icons

# The workers are ES modules, GLPK is WebAssembly and SQLite is native: all three are best loaded from plain files.
asar: false
# better-sqlite3 is built on N-API and brings a binary for each platform.
npmRebuild: false

# The application cannot be made to run as plain Node, or to load code that the environment names.
# --inspect stays, since the launch test needs it.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  grantFileProtocolExtraPrivileges: false

extraMetadata:
  desktopName: sidewall.desktop

files:
  - bin/**
  - dist/**
  - resources/**
  - docs/**/*.md
  - LICENSE
  # Only Node 20 loads this one.
  - '!**/node_modules/better-sqlite3-node20{,/**}'
  - '!**/node_modules/better-sqlite3/{build,deps,src}{,/**}'

fileAssociations:
  - ext: swlib
    name: Sidewall library
    description: Sidewall library
    mimeType: application/x-sidewall-library
    role: Editor

linux:
  target: [AppImage, tar.gz]
  category: Development;Electronics
  syncDesktopName: true

appImage:
  # The default is --no-sandbox. The image's launcher adds that by itself on a system that needs it.
  executableArgs: []

mac:
  target: dmg
  category: public.app-category.developer-tools
  # Apple silicon runs no unsigned code. This signs without a certificate, which rules out the hardened runtime.
  identity: '-'
  hardenedRuntime: false

win:
  target: nsis

nsis:
  oneClick: false
  # The installer registers a file type only when it installs for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
