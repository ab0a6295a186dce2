// Has KLayout and the checker each judge a routed design, and gives what only one of them finds.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { groupBy, unique } from '../../src-main/base/collections.ts';
import { toNm } from '../../src-main/base/units.ts';
import { cellStack } from '../../src-main/check/cell/stack.ts';
import { checkPlacement } from '../../src-main/check/placement/index.ts';
import { placing } from '../../src-main/db/design.ts';
import { drawnBy, hasSignalWiring } from '../../src-main/db/routing.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { withRouting } from '../../src-main/formats/def/routing.ts';
import { centreOf, grow } from '../../src-main/geometry/rect.ts';
import { RectIndex } from '../../src-main/geometry/rect-index.ts';
import { applyToRect } from '../../src-main/geometry/transform.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';

const SCRIPT = fileURLToPath(new URL('design-rules.py', import.meta.url));

/** A point on each pin, wire and via of each wired net. KLayout cannot see that a pin's ports meet under the metal. */
function probesOf({ nets, instances, routing }, cells, stacks) {
  return routing.nets.flatMap((net, index) => {
    const pins = [];
    for (let i = nets.first[index]; i < nets.first[index + 1]; i++) {
      const { master, orientation, x, y } = instances[nets.instance[i]] ?? {};
      const pin = cells[master]?.pins[nets.pin[i]];
      const isWhole = stacks[master]?.nets.filter(({ pins }) => pins.includes(pin)).length === 1;
      const [shape] = isWhole ? pin.shapes : [];
      if (shape) pins.push({ ...shape, rect: applyToRect(placing(cells[master], orientation, x, y), shape.rects[0]) });
    }
    const drawn = [...pins, ...[net, ...net.ports].flatMap((wired) => [...drawnBy(wired)])];
    return net.wires.length + net.vias.length > 0
      ? drawn.map(({ layer, rect }) => [net.name, layer, ...centreOf(rect).map(toNm)])
      : [];
  });
}

/** `klayout` runs a script, and `folder` is for scratch. Each entry has both counts, and what only one of the two has. */
export function disagreements({ lef, def }, klayout, folder) {
  const { library, deck } = loadLibrary({ lef: lef.map(readSource), gds: [], rules: 'auto' });
  const { technology, cells } = library;
  const { design } = withRouting(readDef(readSource(def), library), library);
  const ours = checkPlacement(design, library, deck.rules, { maxListed: Infinity }).violations.listed;
  const judged = technology.layers.filter(({ type }) => type !== 'other');
  const layers = judged.map(({ name, rules, spacing = 0, centreToCentre }) => ({
    name,
    width: toNm(rules.minWidth ?? 0),
    spacing: centreToCentre ? 0 : toNm(spacing),
  }));
  const used = new Set(design.instances.map(({ master }) => master));
  const stacks = cells.map(
    (cell, master) => used.has(master) && cellStack(cell, { technology, pinLayer: deck.rules.pins.layer }),
  );
  const probes = probesOf(design, cells, stacks);
  const task = join(folder, 'task.json');
  writeFileSync(task, JSON.stringify({ top: design.name, layers, probes: probes.map(([, ...probe]) => probe) }));
  const theirs = JSON.parse(klayout(SCRIPT, { lef: lef.join(), def_file: def, task }));

  const inMasters = design.instances.flatMap(({ master, orientation, x, y }) =>
    stacks[master].violations.map((violation) => ({
      ...violation,
      where: violation.where.map((rect) => applyToRect(placing(cells[master], orientation, x, y), rect)),
    })),
  );
  // KLayout is asked for one spacing on each layer, so the wider ones of tables are left out.
  const places = (kind, rules) =>
    layers.map(({ name, spacing }) => {
      const all = [...ours, ...inMasters].filter(({ rule, layer }) => rules.includes(rule) && layer === name);
      const isPlain = ({ message }) => kind === 'width' || Number(/([\d.]+) nm apart/.exec(message)[1]) < spacing;
      const [a, b] = [all.filter(isPlain).map(({ where }) => where[0].map(toNm)), theirs[kind][name]];
      const lacking = (some, others) => {
        const index = new RectIndex(others);
        return some.filter((place) => index.touching(grow(place, 0.5)).length === 0).map((place) => `${name} ${place}`);
      };
      return { found: a.length, onlyOurs: lacking(a, b), onlyTheirs: lacking(b, a) };
    });
  const joined = (parts) => ({
    found: parts.reduce((total, { found }) => total + found, 0),
    onlyOurs: parts.flatMap(({ onlyOurs }) => onlyOurs),
    onlyTheirs: parts.flatMap(({ onlyTheirs }) => onlyTheirs),
  });

  const seen = probes.map(([name], i) => ({ name, cluster: theirs.nets[i] }));
  const parted = (key, other) =>
    [...groupBy(seen, (probe) => probe[key]).values()].filter(
      (group) => unique(group.map((probe) => probe[other])).length > 1,
    );
  const signals = new Set(design.routing.nets.filter(hasSignalWiring).map(({ name }) => name));
  const nets = (rule, groups) => {
    const found = ours.filter((each) => each.rule === rule);
    const namesIn = (some) => new Set(some.flatMap(({ nets }) => nets).filter((name) => signals.has(name)));
    // An obstruction has no probe, so KLayout cannot name a short to one.
    const [all, named] = [namesIn(found), namesIn(found.filter(({ nets }) => rule === 'open' || nets.length > 1))];
    const theirs = namesIn(groups.flat().map(({ name }) => ({ nets: [name] })));
    return {
      found: all.size,
      onlyOurs: [...named].filter((name) => !theirs.has(name)),
      onlyTheirs: [...theirs].filter((name) => !all.has(name)),
    };
  };
  return {
    width: joined(places('width', ['width'])),
    spacing: joined(places('spacing', ['spacing', 'cutSpacing'])),
    opens: nets('open', parted('name', 'cluster')),
    shorts: nets('short', parted('cluster', 'name')),
  };
}
