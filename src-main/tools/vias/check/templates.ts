// The groups, as the written templates make them, and the rules that those must keep.
import { nm } from '../../../base/text.ts';
import type { MaskShapes } from '../../../db/masks.ts';
import { boundsOf, contains } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';
import type { ViaRules } from '../model.ts';
import { holesDrawnBy } from './layout.ts';
import type { Report, Hole } from './layout.ts';

/** A template is the box around its group, and is on the mask of the via at its end. Returns each one's vias. */
export function groupsOfTemplates(
  holes: readonly Hole[],
  near: (window: Rect) => Hole[],
  { templates = [], holes: assembled = [] }: MaskShapes,
  rules: ViaRules,
  report: Report,
): Hole[][] {
  const groups = templates.map((template, number) => {
    const inside = near(template)
      .filter(({ box }) => contains(template, box))
      .sort((a, b) => a.x + a.y - b.x - b.y);
    const members = inside.filter(({ mask }) => mask === inside[0].mask);
    for (const member of members) {
      if (member.group >= 0) report('template', member.box, 'The via is in two templates');
      member.group = number;
    }
    const flaw = flawOf(template, members, rules);
    if (flaw) report('template', template, `The template ${flaw}`);
    return members;
  });

  const shared = [...templates.keys()].filter((number) => groups[number].length > 1);
  const crossing = finder(shared, (number) => templates[number]);
  for (const number of shared) {
    const template = templates[number];
    const forbidden = ({ mask }: Hole): boolean => !rules.overlap || mask === groups[number][0].mask;
    if (near(template).some((hole) => hole.group !== number && forbidden(hole))) {
      report('overlap', template, 'The template touches a via of another group');
    } else if (crossing(template).some((other) => other > number && forbidden(groups[other][0]))) {
      report('overlap', template, 'The template crosses another');
    }
  }

  const written = new Set(holesDrawnBy(assembled, near, 'The layer of DSA holes', report));
  for (const hole of holes) {
    const assembles = hole.mask > rules.directMasks && !hole.bar;
    if (assembles && hole.group < 0) report('template', hole.box, 'The via has no template');
    if (assembles !== written.has(hole)) {
      report('hole', hole.box, assembles ? 'The via has no DSA hole' : 'The via is a DSA hole, and cannot be one');
    }
  }
  return groups;
}

function flawOf(template: Rect, members: readonly Hole[], rules: ViaRules): string | undefined {
  const [first] = members;
  if (!first) return 'holds no via';
  if (!contains(boundsOf(members.map(({ box }) => box)), template)) return 'is not the box around vias of one mask';
  if (first.mask <= rules.directMasks) return 'is on no mask that self-assembles';
  if (members.some(({ bar }) => bar)) return 'holds a bar via';
  if (members.length > rules.maxGroup) return `holds ${members.length} vias, more than ${rules.maxGroup}`;
  if (members.some(({ x }) => x !== first.x) && members.some(({ y }) => y !== first.y)) return 'is not straight';
  const pitches = members.slice(1).map(({ x, y }, i) => x - members[i].x + y - members[i].y);
  const wrong = pitches.find((pitch) => pitch < rules.minPitch || pitch > rules.maxPitch);
  if (wrong !== undefined) return `has a pitch of ${nm(wrong)}, outside ${nm(rules.minPitch)} to ${nm(rules.maxPitch)}`;
  return undefined;
}
