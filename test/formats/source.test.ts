import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { byteText, contentOf, MIB } from '../../src-main/formats/source.ts';
import { cellLef, folderWith, macro, source, TECH } from '../support/files.ts';
import { BIN } from '../support/programs.ts';

const PACKED = gzipSync('VERSION 5.8 ;\n');
const members = (count) => Buffer.concat(Array(count).fill(gzipSync(Buffer.alloc(8 * MIB, 'ab'))));

describe('gzip', () => {
  it('is read whole however repetitive it is, also where it has to be measured first', () => {
    const content = contentOf(source(Buffer.concat([members(17), PACKED])));
    expect([content.length, content.toString('latin1', 136 * MIB - 2)]).toEqual([136 * MIB + 14, 'abVERSION 5.8 ;\n']);
  });

  it('may unpack to the limit, but not past it', () => {
    expect(contentOf(source(members(2)), 16 * MIB).length).toBe(16 * MIB);
    expect(() => contentOf(source(Buffer.concat([members(2), PACKED])), 16 * MIB)).toThrow(/more than 16 MiB/);
  });

  it('is found damaged while it is being measured', () => {
    const damaged = Buffer.concat([members(20), Buffer.from(PACKED).fill(0xff, 10, 20), PACKED]);
    expect(() => contentOf(source(damaged))).toThrow(/^in\.lef: byte \d+: the gzip data is cut off or damaged/);
  });
});

it.each([
  [/the file is empty/, gzipSync('')],
  [/byte \d+: the gzip data is cut off/, PACKED.subarray(0, -3)],
  [/byte 34: the gzip data is followed by other data/, Buffer.concat([PACKED, Buffer.from(PACKED).fill(0, 0, 1)])],
  [/It is gzipped twice/, gzipSync(PACKED)],
  [/It is a zip archive/, 'PK\x03\x04\x14\0'],
  [/It is a tar archive/, gzipSync(`${'cells.lef'.padEnd(257, '\0')}ustar`)],
  [/starts as UTF-16 text, but is cut off/, Buffer.from('\ufeffEND', 'utf16le').subarray(0, -1)],
])('text is refused: %s', (message, bytes) => expect(() => byteText(source(bytes), 'LEF')).toThrow(message));

it.skipIf(process.platform === 'win32')('a pipe is read like the file', () => {
  const path = folderWith({ 'in.lef': TECH + `# ${'-'.repeat(99)}\n`.repeat(3000) + cellLef(macro('INV')) });
  const [direct, piped] = ['"$2"', '<(cat "$2")'].map((input) =>
    spawnSync('bash', ['-c', `"$0" "$1" check --json --lef ${input}`, process.execPath, BIN, path('in.lef')]),
  );
  expect(JSON.parse(String(direct.stdout)).violations).not.toEqual([]);
  expect(JSON.parse(String(piped.stdout)).violations).toEqual(JSON.parse(String(direct.stdout)).violations);
});
