// The real `sidewall` process, with a fault at one of its writes.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BIN } from '../../support/programs.ts';
import { serving } from '../../support/serve.ts';

/** Compiles fault.c into the folder. Returns a function from a fault to the environment that causes it. */
export function faultsIn(folder) {
  const library = join(folder, 'fault.so');
  execFileSync('cc', ['-shared', '-fPIC', '-o', library, fileURLToPath(new URL('fault.c', import.meta.url)), '-ldl']);
  return ({ under, kind, at, log }) => ({
    LD_PRELOAD: library,
    FAULT_FOLDER: under,
    FAULT_KIND: kind,
    FAULT_AT: at,
    FAULT_LOG: log,
  });
}

/** `prefix` is a command that runs it. `ended` resolves to how it ended. */
export function start(args, { env = {}, prefix = [], ...options } = {}) {
  const [command, ...rest] = [...prefix, process.execPath, BIN, ...args];
  const child = spawn(command, rest, { env: { ...process.env, ...env }, ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name]?.on('data', (chunk) => (output[name] += chunk));
  return { child, ended: once(child, 'close').then(([status, signal]) => ({ status, signal, ...output })) };
}

export const run = (args, options) => start(args, options).ended;

/** A workbench in its own process. `ask` resolves to a call's answer, and rejects if the process is gone. */
export async function served(root, library, options) {
  const { child, ended } = start(['serve', '--port', '0', '--root', root, library], options);
  const { url, stop } = await serving(child).catch(() => ({}));
  const ask = async (name, args = {}) => {
    const headers = { authorization: `Bearer ${new URL(url).searchParams.get('token')}` };
    const body = JSON.stringify(name === 'setTheme' ? args : { library, ...args });
    const response = await fetch(new URL(`/api/${name}`, url), { method: 'POST', headers, body });
    return JSON.parse((await response.text()).trimEnd().split('\n').at(-1));
  };
  return { ask, stop: () => (stop?.(), ended) };
}
