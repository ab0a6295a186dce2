// One cell of the report of `prepare`: its two pictures, and what is wrong with it.
import { markup } from '../../../base/markup.ts';
import type { Content, Markup } from '../../../base/markup.ts';
import { count, listOf, nm, plural } from '../../../base/text.ts';
import type { Blocker } from '../../../db/access.ts';
import { isStandardCell } from '../../../db/cell.ts';
import type { Preparation, PreparedCell } from '../../../db/preparation.ts';
import { maskCount } from '../../../db/rules.ts';
import type { CellViolationJson } from '../../../db/violation.ts';
import { hedge, percent } from '../../../report/library/access-text.ts';
import { accessScene, coloringScene } from '../../../report/library/scenes.ts';
import { card, foldedList, list, picture, ROW_PIXELS, sideBySide, tag } from '../../../report/parts.ts';
import type { Scene } from '../../../report/scene.ts';
import { toSvg } from '../../../report/svg.ts';
import type { AccessReport, CellReport, ColoringReport } from './cell-json.ts';

export function cellCard(
  cell: PreparedCell,
  report: CellReport,
  id: string,
  violations: readonly CellViolationJson[],
  { deck, site }: Preparation,
): Markup {
  const { access, coloring } = report;
  const draw = (scene: Scene, what: string): Markup =>
    toSvg(scene, site.height / ROW_PIXELS, `${what} of ${report.name}`);
  const tags = [
    report.errors.length > 0 && tag('not fully handled', 'bad'),
    access?.valid === 0 && tag(access.exact ? 'no access' : 'no access found', 'bad'),
    violations.length > 0 && tag(plural(violations.length, 'violation'), 'bad'),
    !!access?.valid && access.conventional === 0 && tag('reached only by optimisation', 'warn'),
    access?.exact === false && tag('not exact', 'warn'),
    !!coloring &&
      (coloring.nativeConflicts > 0
        ? tag(plural(coloring.nativeConflicts, 'native conflict'), 'warn')
        : tag('no native conflict', 'good')),
    cell.geometryChanged && tag('geometry changed', 'warn'),
    cell.viewsDiffer.length > 0 && tag(`LEF and GDSII differ on ${cell.viewsDiffer.join(', ')}`),
  ];
  const pictures = (): Content => {
    const accessPicture = accessScene(cell.imported, deck.rules, cell.access?.value, cell.promoted?.value);
    const masksPicture = coloringScene(cell.exported, deck.rules, cell.coloring.value);
    return sideBySide(
      picture('Pin access', [draw(accessPicture, 'Pin access'), !!access && accessText(access, cell)]),
      picture(`Masks of ${deck.rules.pins.layer}`, [
        draw(masksPicture, 'Masks'),
        !!coloring && coloringText(coloring, maskCount(deck.rules.pins)),
      ]),
    );
  };
  return card({
    id,
    name: report.name,
    facts: `${report.width} × ${report.height} nm`,
    tags,
    violations: [...report.errors, ...violations.map(({ message }) => message)],
    body: isStandardCell(cell.imported) && cell.imported.width > 0 && pictures(),
  });
}

const blockerItem = ({ rule, message }: Omit<Blocker, 'where'>): Markup => markup`<code>${rule}</code> ${message}`;

function accessText(access: AccessReport, cell: PreparedCell): Content {
  const { valid, conventional, combinations, estimate, undecided, pins, onAccessLayer } = access;
  const already = onAccessLayer.length > 0 && ` Already on the access layer: ${onAccessLayer.join(', ')}.`;
  if (pins.length === 0 && valid > 0) return markup`<p>No pin needs a via.${already}</p>`;
  const shown = cell.access?.value?.patterns[cell.promoted?.value ?? 0];
  const dead = pins.flatMap(({ name, hitPoints }) =>
    hitPoints.flatMap(({ track, lo, hi, blockedBy = [] }) => {
      if (blockedBy.length === 0) return [];
      return markup`<b>${name}</b> on track ${track}, at ${lo === hi ? lo : `${lo}..${hi}`}: ${list(blockedBy.map(blockerItem))}`;
    }),
  );
  return markup`<p><b>${hedge(access)}${count(valid)}</b> of ${plural(combinations, 'combination')} valid (${percent(valid / (combinations || 1))});
${estimate && estimate.conventional[0] !== estimate.conventional[1] && '≈ '}${count(conventional)} without optimisation.
${estimate && `Estimated from ${count(estimate.samples)} samples: 95% interval ${estimate.valid.map(count).join(' to ')}.`}
${undecided !== undefined && `${count(undecided)} undecided, and not counted.`}${already}</p>
${
  pins.length > 0 &&
  markup`<p>Valid hit points: ${pins.map(({ name, hitPoints }, i) => `${i > 0 ? ', ' : ''}${name} ${hitPoints.filter((h) => h.valid).length}/${hitPoints.length}`)}.
${shown && `Shown: ${cell.promoted?.value === undefined ? 'the first' : 'the promoted one'} of ${plural(access.storedPatterns, 'pattern')}, with ${nm(shown.extension)} of extension${shown.optimal ? '' : ' (not proved least)'}.`}</p>`
}
${list(access.blockedBy?.map(blockerItem) ?? [], 'violations')}
${foldedList(`${plural(dead.length, 'hit point')} in no valid combination${access.exact ? '' : ' that was found'}, and why`, dead)}`;
}

function coloringText({ pgType, left, right, conflicts, colorings }: ColoringReport, masks: number): Content {
  const items = conflicts.map(({ patterns: [a, b], distance, native, oddCycle = [], uncolorable, throughRails }) => {
    const forced = uncolorable
      ? `${masks} masks cannot colour ${listOf(uncolorable, Infinity)}${throughRails ? ' under the rail policy' : ''}`
      : `odd cycle ${oddCycle.join(' – ')}${throughRails ? ', closed by the rail policy' : ''}`;
    const cause = native ? forced : 'avoidable: the masks were kept from the input';
    return markup`<b>${a}</b> and <b>${b}</b>, ${distance} nm apart: ${cause}`;
  });
  return markup`<p>PG type <b>${pgType}</b>. Left edge <b>${left}</b>, right edge <b>${right}</b>. ${colorings > Number.MAX_SAFE_INTEGER ? `About ${colorings.toPrecision(2)} best colourings` : plural(colorings, 'best colouring')}.</p>
${items.length > 3 ? foldedList(`${plural(items.length, 'conflict')}, with the cause of each`, items) : list(items)}`;
}
