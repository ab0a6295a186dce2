import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../../bin/sidewall.js', import.meta.url));
const PEAK = new URL('peak-memory.js', import.meta.url).href;

export const folder = mkdtempSync(join(tmpdir(), 'sidewall-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** Runs the command line in a process of its own: wall time, the peak memory of all its threads, and how it ended. */
export function measured(...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', PEAK, BIN, ...args, '--json'], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  return { seconds, mebibytes: Number(stderr.trim().split('\n').at(-1)) / 1024, status, stdout, stderr };
}

/** The same for a command that must succeed, with its result. It may replace the outputs of another run. */
export function timed(...args) {
  const { seconds, mebibytes, status, stdout, stderr } = measured(...args, '--replace');
  // Several public inputs break their own rules, so their runs fail. They are measured all the same.
  if (status !== 0 && status !== 1) throw new Error(`sidewall ${args.join(' ')}\n${stderr}`);
  return { seconds, mebibytes, result: JSON.parse(stdout) };
}

export const whole = (value) => Math.round(value).toLocaleString('en-US');

export function printTable(title, rows) {
  if (rows.length === 0) return;
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))];
  const widths = lines[0].map((_, column) => Math.max(3, ...lines.map((line) => line[column].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  console.log(
    `\n${title}\n\n${lines.map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`).join('\n')}\n`,
  );
}

/** A missed target fails the run. */
export function target(text, met) {
  console.log(`${met ? 'met   ' : 'MISSED'} ${text}`);
  if (!met) process.exitCode = 1;
}
