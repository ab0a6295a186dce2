// Opens the desktop application where it can run. Elsewhere, says why not and serves.
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { ELECTRON_PACKAGE, fetchBinary, presentBinary } from './electron-binary.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** A failure this soon is a failure to start. */
const START_MS = 10_000;
const STOP_SIGNALS = /** @type {const} */ (['SIGINT', 'SIGTERM']);

/** @param {string[]} args */
export async function launch(args, electronPackage = ELECTRON_PACKAGE) {
  if (args.includes('--help') || args.includes('-h')) return serve(args);
  const obstacle = missingDisplay() ?? (await openDesktop(args, electronPackage));
  if (!obstacle) return;
  console.error(`The desktop application cannot open: ${obstacle}.\nServing the same workbench to a browser instead.`);
  await serve(args);
}

export function missingDisplay({ platform, env } = process) {
  if (platform === 'darwin' || platform === 'win32') return env.SSH_CONNECTION ? 'this is an ssh login' : undefined;
  return env.DISPLAY || env.WAYLAND_DISPLAY ? undefined : 'there is no display (DISPLAY and WAYLAND_DISPLAY are unset)';
}

/** Chromium refuses to run as root with its sandbox on. */
export const sandboxFlags = (user = process.getuid?.()) => (user === 0 ? ['--no-sandbox'] : []);

/**
 * Resolves when Electron ends: to the reason, if it could not start.
 * @param {string[]} args
 * @param {string} electronPackage
 */
async function openDesktop(args, electronPackage) {
  const cause = presentBinary(electronPackage) ? undefined : fetchBinary(electronPackage);
  const binary = presentBinary(electronPackage);
  if (!binary) return `Electron's binary could not be fetched (${cause})`;
  const began = Date.now();
  const failure = await run(binary, [ROOT, ...sandboxFlags(), ...args]);
  if (failure && Date.now() - began < START_MS) return `Electron ended at once (${failure})`;
  if (failure) process.exitCode = 1;
  return undefined;
}

/**
 * Resolves to how the program failed, if it did.
 * @param {string} binary
 * @param {string[]} args
 * @returns {Promise<string | undefined>}
 */
function run(binary, args) {
  // An editor's terminal may set this, which would turn Electron into plain Node.
  const child = spawn(binary, args, { stdio: 'inherit', env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } });
  const stop = () => child.kill();
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('exit', (status, signal) =>
      resolve(status === 0 || child.killed ? undefined : (signal ?? `status ${status}`)),
    );
  }).finally(() => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  });
}

/**
 * In this process, so that a signal reaches the server.
 * @param {string[]} args
 */
async function serve(args) {
  const bin = new URL('../bin/sidewall.js', import.meta.url);
  process.argv = [process.execPath, fileURLToPath(bin), 'serve', ...args];
  await import(bin.href);
}
