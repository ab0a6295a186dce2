// Preloaded into a process, it makes a command's own thread compute for ever once it has begun to read its input.
/* eslint-disable @typescript-eslint/no-require-imports, no-undef -- only --require reaches every thread */
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

const { openSync } = fs;
fs.openSync = (path, ...more) => {
  if (!String(path).endsWith('endless.gds')) return openSync(path, ...more);
  fs.writeSync(1, 'busy\n');
  for (;;);
};
syncBuiltinESMExports();
