import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { shiftedGroup } from '../../src-renderer/views/legalize/group-shift.ts';

const row = (level, x = 0, sites = 20) => ({
  site: 's',
  x,
  y: 100 * level,
  sites,
  step: 10,
  height: 100,
  orientation: 'N',
});
const placesOf = (group) => group.map(({ x, row }) => [x, row.y]);

describe('dragging a group', () => {
  const rows = [0, 1, 2, 3].map((level) => row(level));
  const cell = (x, level, height = 100) => ({ x, row: rows[level], width: 30, height });

  it('stops when one of its cells meets the edge', () => {
    const group = [cell(20, 1), cell(50, 1), cell(90, 2)];
    expect(placesOf(shiftedGroup(group, rows, 1000, 1000))).toEqual([
      [100, 200],
      [130, 200],
      [170, 300],
    ]);
    expect(placesOf(shiftedGroup(group, rows, -1000, -1000))).toEqual([
      [0, 0],
      [30, 0],
      [70, 100],
    ]);
    expect(placesOf(shiftedGroup([cell(0, 0, 200)], rows, 0, 1000))).toEqual([[0, 200]]);
  });

  it('lets a cell cross a gap in its row', () => {
    const parts = [row(0, 0, 5), row(0, 150, 5)];
    expect(placesOf(shiftedGroup([{ ...cell(0, 0), row: parts[0] }], parts, 140, 0))).toEqual([[150, 0]]);
  });

  it('keeps its shape, and stays on rows of any lengths', () => {
    const cells = fc.array(fc.tuple(fc.nat(7), fc.nat(3)), { minLength: 1, maxLength: 5 });
    const lengths = fc.array(fc.integer({ min: 10, max: 20 }), { minLength: 4, maxLength: 4 });
    const shift = fc.integer({ min: -500, max: 500 });
    const keepsShape = (given, sites, dx, dy) => {
      const ragged = sites.map((length, level) => row(level, 0, length));
      const group = given.map(([site, level]) => ({ ...cell(10 * site, 0), row: ragged[level] }));
      const moved = shiftedGroup(group, ragged, dx, dy);
      expect(new Set(moved.map(({ x, row }, i) => `${x - group[i].x} ${row.y - group[i].row.y}`)).size).toBe(1);
      expect(moved.filter(({ x, row }) => x < 0 || x + 30 > 10 * row.sites || x % 10 !== 0)).toEqual([]);
    };
    fc.assert(fc.property(cells, lengths, shift, shift, keepsShape));
  });
});
