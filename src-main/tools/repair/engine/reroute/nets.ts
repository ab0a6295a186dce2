// A cell's nets as they are drawn, and the conductors that each has to reach.
import { groupBy, minBy, unique } from '../../../../base/collections.ts';
import { clusters } from '../../../../base/disjoint-sets.ts';
import { ruleLayers } from '../../../../db/rules.ts';
import { meets, overlaps, totalArea } from '../../../../geometry/rect.ts';
import { covers, featuresOf, runsOf } from '../../../../geometry/region.ts';
import { featureGraph } from '../../../coloring/index.ts';
import type { Underlayers } from '../../model.ts';
import type { CellUnderRepair } from '../cell-under-repair.ts';
import { conductorsUnder, landingLayers } from './conductors.ts';
import type { Conductor } from './conductors.ts';
import type { DesignRules } from './design-rules.ts';
import { CONTACT, featureOf, JUMPER, METAL, rectsAt, VIA } from './model.ts';
import type { Feature, Net, Terminal } from './model.ts';

export function netsOf(
  { input, start }: CellUnderRepair,
  underlayers: Underlayers,
  conductors: readonly Conductor[],
  rules: DesignRules,
): Net[] {
  const { cell, rails } = input;
  const layers = ruleLayers(input.rules);
  const { features: metal } = featureGraph({ ...cell, marks: undefined }, input.rules.pins);
  const upper = ([VIA, JUMPER] as const).flatMap((level) => {
    const rects = start.boxes.flatMap(({ layer, rect }) => (layer === layers[level - METAL] ? [rect] : []));
    return featuresOf(rects).map((own) => featureOf(0, level, 'drawn', runsOf(own)));
  });
  const features = [
    ...underlayers.contactLayers.flatMap(({ name: layer }) =>
      underlayers.drawing.layers[layer].map((cut) => featureOf(0, CONTACT, 'drawn', [cut], { layer })),
    ),
    ...metal.map(({ rects, straps, rail }) => {
      const runs = runsOf(rects);
      return featureOf(0, METAL, 'drawn', runs, { straps, tips: rules.tipsOf(runs), mask: rail ? rails[rail] - 1 : 0 });
    }),
    ...upper,
  ];
  const joined = clusters(
    features,
    (a, b) => Math.abs(a.level - b.level) === 1 && overlaps(a.bounds, b.bounds) && meets(a.rects, b.rects),
  );
  const goingOn = underlayers.stack.links
    .filter((link) => link.includes(layers[2]) && !link.includes(layers[1]))
    .flatMap((link) => link.flatMap((name) => (name === layers[2] ? [] : (underlayers.drawing.layers[name] ?? []))));

  const nets = joined.map((own, index): Net => {
    const drawn = own.map((feature) => ({ ...feature, net: index }));
    const isOwn = (layer: string, rect: Feature['bounds']): boolean =>
      layers.includes(layer) && meets(rectsAt(drawn, (METAL + layers.indexOf(layer)) as Feature['level']), [rect]);
    const pins = unique(start.boxes.flatMap(({ pin, layer, rect }) => (pin !== null && isOwn(layer, rect) ? pin : [])));
    const parts = metal.filter(({ rects }) => meets(rects, rectsAt(drawn, METAL)));
    const strapped = parts.filter(({ rail }) => rail);
    const straps = strapped.flatMap((part) => part.straps);
    const isKept = ({ level, bounds }: Feature): boolean =>
      straps.length > 0 && level !== METAL && (level !== CONTACT || covers(straps, bounds));
    const kept = drawn.filter(isKept);
    const terminals = terminalsOf(drawn, kept);
    const supply = strapped.at(0)?.rail;
    const isSupply = cell.pins.some(({ name, use }) => use !== 'signal' && pins.includes(name));
    const hasLooseVia = rectsAt(kept, VIA).some((via) => !covers(straps, via));
    return {
      index,
      name: pins.at(0) ?? parts.at(0)?.name ?? 'obs',
      pin: pins.at(0) ?? null,
      drawn,
      kept,
      terminals,
      rail: supply && { supply, straps, mask: rails[supply] - 1 },
      needsAccess: false,
      isFixed:
        terminals.length === 0 ||
        parts.length === 0 ||
        pins.length > 1 ||
        (isSupply && (!supply || parts.length > 1 || hasLooseVia)) ||
        meets(rectsAt(drawn, JUMPER), goingOn),
    };
  });

  function terminalsOf(drawn: readonly Feature[], kept: readonly Feature[]): Terminal[] {
    const under = ({ layer, bounds }: Feature): Conductor[] => {
      const landed = landingLayers(underlayers.stack, layer!, layers);
      return conductorsUnder(conductors, bounds).filter((conductor) => landed.includes(conductor.layer));
    };
    const contacts = drawn.filter(({ level }) => level === CONTACT);
    // A contact that the LEF shows, or that is not on exactly one conductor, stays as it is.
    const groupOf = (contact: Feature): number | Feature => {
      const groups = unique(under(contact).map(({ group }) => group));
      return groups.length === 1 && underlayers.contactRules[contact.layer!] ? groups[0] : contact;
    };
    return [...groupBy(contacts, groupOf)]
      .filter(([, own]) => !own.some((contact) => kept.includes(contact)))
      .map(([group, own]) => {
        const layer = own[0].layer!;
        const landed = landingLayers(underlayers.stack, layer, layers);
        const cuts = own.flatMap((contact) => (contact.layer === layer ? contact.rects : []));
        return {
          layer,
          cuts,
          conductors: conductors.filter((one) => one.group === group && landed.includes(one.layer)),
        };
      });
  }

  // A pin that is drawn in several parts is reached on the one that is on the access layer, or else on the largest.
  for (const { name } of cell.pins.filter(({ use }) => use === 'signal')) {
    const parts = nets.filter(({ pin }) => pin === name);
    const main = minBy(parts, ({ drawn }) =>
      rectsAt(drawn, JUMPER).length > 0 ? -Infinity : -totalArea(rectsAt(drawn, METAL)),
    );
    if (main) main.needsAccess = true;
  }
  return nets;
}
