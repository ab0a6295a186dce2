import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { BIN } from './programs.ts';

/** Runs `sidewall serve` on a free port. `stop()` resolves to its exit status. */
export const serve = (args = [], options = {}) =>
  serving(spawn(process.execPath, [BIN, 'serve', '--port', '0', ...args], options));

/** Waits for a process to print the workbench's address, and rejects with its stderr if it ends first. */
export async function serving(child) {
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const ended = once(child, 'close').then(([status]) => status);
  const url = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => line.includes('?token=') && resolve(line));
    ended.then((status) => reject(new Error(`Ended with status ${status}: ${stderr}`)), reject);
  });
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { url, stop, stderr: () => stderr };
}
