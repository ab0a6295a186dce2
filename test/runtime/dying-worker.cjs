// Preloaded into a process, it ends the pool's workers in the way that the file $WORKER_DEATH names, while it exists.
/* eslint-disable @typescript-eslint/no-require-imports, no-undef -- only --require reaches every thread */
const assert = require('node:assert');
const { existsSync, readFileSync } = require('node:fs');
const { isMainThread, workerData } = require('node:worker_threads');

const DEATHS = {
  exit: () => process.exit(7),
  crash() {
    // No await ends from here on, so that the task cannot answer first.
    Object.defineProperty(Object.prototype, 'then', { value() {} });
    process.nextTick(assert.fail, 'a crash');
  },
  memory() {
    for (const hoard = []; ;) hoard.push(new Array(100_000).fill(hoard));
  },
};

function dieIfDue(moment) {
  const order = process.env.WORKER_DEATH;
  const [how, when] = existsSync(order) ? readFileSync(order, 'utf8').split(' ') : [];
  if (when === moment) DEATHS[how]();
}

// Only the pool's workers are started without data.
if (!isMainThread && !workerData) {
  dieIfDue('loading');
  const { parse } = JSON;
  // A task begins by parsing its input.
  JSON.parse = (text) => (text.includes('"rules"') && dieIfDue('working'), parse(text));
}
