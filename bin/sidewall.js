#!/usr/bin/env node
import { existsSync } from 'node:fs';

const main = new URL('../dist/main/cli.js', import.meta.url);

if (existsSync(main)) {
  await import(main.href);
} else {
  console.error(
    'Sidewall is not built. In a clone, run "npm ci". From git, install it again without --ignore-scripts.',
  );
  process.exitCode = 2;
}
