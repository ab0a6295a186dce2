// Promoted cells stand where their wires have the masks of the die's tracks.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { call } from '../../support/call.ts';
import { RULES_JSON } from '../../support/cells.ts';
import { defOf, legalized, master, MASTERS } from '../../support/designs.ts';
import { cellLef, folderWith, TECH } from '../../support/files.ts';

const deck = (access) => ({
  'rules.json': JSON.stringify({ ...RULES_JSON, access: { ...RULES_JSON.access, ...access } }),
});
const SAFE = master('SAFE', 3, { pins: { A: [60, 100, 84, 190] } });
const GAPS = { tracks: { period: 288, offsets: [72, 120, 168, 216] } };
const TWO_ROWS = defOf(['a SAFE 0 0 N', 'b SAFE 0 1 FS'], { rows: 2 });

async function placed(macros, files, def, options = {}) {
  const at = folderWith({ 'tech.lef': TECH, 'cells.lef': cellLef(...macros, MASTERS.FILL1), ...files });
  const given = { lef: [at('tech.lef'), at('cells.lef')], rules: at('rules.json') };
  const { geometryChanged } = await call('prepare', { ...given, promote: true, out: at('out'), jobs: 1 });
  expect(geometryChanged).toHaveLength(macros.length);
  const [tech, lef] = ['tech', 'cells'].map((name) => readFileSync(at(`out/${name}.lef`), 'utf8'));
  return legalized(def, { lef, files: { ...files, 'tech.lef': tech }, ...options });
}

const expectClean = ({ report, verdict }) => expect([report.after.accessConflicts, verdict.passed]).toEqual([0, true]);

it('moves a cell to another row, if the gaps that vertical tracks ask for do not fit', async () => {
  const full = defOf(['a SAFE 0 0 N', 'b SAFE 3 0 N', 'c SAFE 6 0 N'], { rows: 2, sites: 9 });
  const result = await placed([SAFE], deck({ direction: 'vertical' }), full);
  expectClean(result);
  expect(result.input.accessConflicts).toBeGreaterThan(0);
});

it('mirrors the tracks about a rail on their layer, and the check finds a wire that does not follow', async () => {
  const railed = SAFE.replace(
    /RECT 0 (\S+) 0.144 (\S+) ;/g,
    (rect, y0, y1) =>
      `${rect} LAYER M2 ; RECT 0 ${(y0 - 0.02).toFixed(3)} 0.144 ${(Number(y1) + 0.02).toFixed(3)} ; LAYER V1 ; RECT 0.06 ${y0} 0.084 ${y1} ;`,
  );
  const result = await placed([railed], deck({}), TWO_ROWS);
  expectClean(result);
  const lef = readFileSync(result.path('cells.lef'), 'utf8').replace(
    /(LAYER M2 ;\s*RECT MASK )(\d)/,
    (_, head, mask) => head + (3 - mask),
  );
  const files = { ...deck({}), 'tech.lef': readFileSync(result.path('tech.lef'), 'utf8') };
  expect((await legalized(TWO_ROWS, { lef, files })).report.after.accessConflicts).toBe(2);
});

it('follows rows of which the lowest is flipped', async () => {
  const flipped = TWO_ROWS.replace(/ (N|FS) (DO|;)/g, (_, way, next) => ` ${way === 'N' ? 'FS' : 'N'} ${next}`);
  expectClean(await placed([SAFE], deck(GAPS), flipped));
});

it('counts the rail within a cell of two rows as a track', async () => {
  const tall = master('TALL', 3, { pins: { A: [60, 100, 84, 190], Y: [60, 388, 84, 478] }, rows: 2 });
  expectClean(await placed([tall], deck(GAPS), defOf(['a TALL 0 0 N'], { rows: 2 })));
});

it('swaps the masks in a variant where the tracks cannot mirror, or says that it takes one', async () => {
  const { report } = await placed([SAFE], deck({}), TWO_ROWS);
  expect(report.accessConflicts).toMatchObject([{ instances: ['b'], reason: expect.stringContaining('--variants') }]);
  const result = await placed([SAFE], deck({}), TWO_ROWS, { variants: true, access: true });
  expectClean(result);
  expect(result.cells).toEqual(['a SAFE 0 0 N', expect.stringMatching(/^b SAFE_V\dW 0 1 FS$/)]);
});

it("keeps the deck's space from a neighbour's shape off the tracks to a wire, and not to its pad", async () => {
  const tech = TECH.replace('RECT -0.018 -0.012 0.018 0.012', 'RECT -0.018 -0.016 0.018 0.016').replace(
    /(LAYER M2[^]*?SPACING) 0.024/,
    '$1 0.016',
  );
  const wired = master('SAFE', 3, {
    extra:
      'OBS LAYER M2 ; RECT MASK 1 0.012 0.108 0.132 0.132 ; RECT MASK 1 0.06 0.104 0.096 0.136 ; LAYER V1 ; RECT MASK 1 0.066 0.108 0.09 0.132 ; END\n',
    obs: [[60, 100, 96, 190]],
  });
  const other = master('BAR', 3, { extra: 'OBS LAYER M2 ; RECT 0 0.156 0.1 0.186 ; END\n' });
  const files = { ...deck({}), 'tech.lef': tech };
  const { input } = await legalized(defOf(['a SAFE 0 0 N', 'b BAR 3 0 N']), { lef: cellLef(wired, other), files });
  expect(input.accessConflicts).toBe(0);
});
