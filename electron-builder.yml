appId: org.sidewall.Sidewall
productName: Sidewall
copyright: Copyright © The Sidewall authors
icon: resources/icons/icon.png
publish: null

directories:
  output: out/package
  buildResources: resources/icons

# The workers are ES modules, GLPK is WebAssembly and SQLite is native: all three are best loaded from plain files.
asar: false
# better-sqlite3 is built on N-API and brings a binary for each platform.
npmRebuild: false

files:
  - bin/**
  - dist/**
  - resources/**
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

mac:
  target: dmg
  category: public.app-category.developer-tools

win:
  target: nsis

nsis:
  oneClick: false
  # The installer registers a file type only when it installs for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
