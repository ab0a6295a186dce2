// The best cost of a small layer, by trying every extension of every wire, in steps of 1.
import { boundsOf, overlaps, squaredDistance } from '../../../src-main/geometry/rect.ts';

/** Calls `price` with the wires as extended, for each extension that could still be the best. */
function best({ wires, limits }, price) {
  let least = Infinity;
  const extend = (done, extension) => {
    if (extension >= least) return;
    if (done.length === wires.length) return void (least = Math.min(least, extension + price(done)));
    const wire = wires[done.length];
    const { lo, hi, track, allowance, walls = [-Infinity, Infinity] } = wire;
    for (let down = 0; down <= allowance; down++) {
      for (let up = 0; down + up <= allowance; up++) {
        if (lo - down < Math.max(limits[0], walls[0]) || hi + up > Math.min(limits[1], walls[1])) continue;
        if (done.at(-1)?.track === track && done.at(-1).hi >= lo - down) continue;
        extend([...done, { track, walls, lo: lo - down, hi: hi + up, drawn: wire }], extension + down + up);
      }
    }
  };
  extend([], 0);
  return least;
}

const isFree = ([lo, hi], { track, walls }, wires) =>
  walls[0] <= lo && hi <= walls[1] && !wires.some((wire) => wire.track === track && wire.lo < hi && lo < wire.hi);

export function bestDsa(lines, { cutLength, minSpacing, templates, conflictCost }) {
  return best(lines, (wires) => {
    const holes = new Map();
    for (const wire of wires) {
      for (const x of [wire.lo - cutLength, wire.hi]) {
        const key = `${wire.track} ${x}`;
        if (isFree([x, x + cutLength], wire, wires))
          holes.set(key, { x, track: wire.track, ends: (holes.get(key)?.ends ?? 0) + 1 });
      }
    }
    const rectOf = ({ x, track }) => [x, track - lines.width / 2, x + cutLength, track + lines.width / 2];
    const placings = [...holes.values()].flatMap(({ x, track }) =>
      templates
        .map(({ holes: sites }) =>
          sites.map(([step, at]) => holes.get(`${track + (step - sites[0][0]) * lines.pitch} ${x + at - sites[0][1]}`)),
        )
        .filter((own) => own.every(Boolean))
        .map((own) => ({ box: boundsOf(own.map(rectOf)), ends: own.reduce((total, { ends }) => total + ends, 0) })),
    );
    const isApart = (a, b) => !overlaps(a.box, b.box) && squaredDistance(a.box, b.box) >= minSpacing ** 2;
    const most = ([first, ...rest]) =>
      first ? Math.max(most(rest), first.ends + most(rest.filter((other) => isApart(first, other)))) : 0;
    return conflictCost * (2 * wires.length - most(placings));
  });
}

export function bestEbeam(lines, { style, cutLength, shotLength, spacings, shotCost }) {
  const { pitch, limits } = lines;
  const removes = style === 'gap-removal';
  const isLegal = (trim) =>
    trim.every((a, i) => {
      if (a.hi - a.lo < cutLength) return false;
      return trim.slice(i + 1).every((b) => {
        const steps = (b.track - a.track) / pitch;
        const [lo, hi] = [Math.max(a.lo, b.lo), Math.min(a.hi, b.hi)];
        if (steps >= spacings.length || lo - hi >= spacings[Math.floor(steps)]) return true;
        if (steps === 0) return lo <= hi;
        const covering = trim.filter((c) => a.track < c.track && c.track < b.track && c.lo <= lo && hi <= c.hi);
        return hi - lo >= cutLength && new Set(covering.map(({ track }) => track)).size === steps - 1;
      });
    });

  /** One entry for each end that needs a cut: its shape, or null if there is no room for it. */
  const shapesOf = (wires) =>
    wires.flatMap((wire, i) =>
      [-1, 1].flatMap((way) => {
        const { track, walls, drawn = wire } = wire;
        const next = wires[i + way];
        if (way > 0 ? drawn.hi >= limits[1] : drawn.lo <= limits[0]) return [];
        if (removes && next?.track === track && walls[0] <= next.hi && next.lo <= walls[1]) {
          const [lo, hi] = way > 0 ? [wire.hi, next.lo] : [next.hi, wire.lo];
          return hi - lo >= shotLength ? { track, lo, hi } : null;
        }
        const lo = way > 0 ? wire.hi : wire.lo - cutLength;
        return isFree([lo, lo + cutLength], wire, wires) ? { track, lo, hi: lo + cutLength } : null;
      }),
    );
  const asDrawn = shapesOf(lines.wires.map((wire) => ({ walls: [-Infinity, Infinity], ...wire })));

  return best(lines, (wires) => {
    const all = shapesOf(wires);
    if (all.some((shape, i) => asDrawn[i] && !shape)) return Infinity;
    const shapes = [...new Map(all.filter(Boolean).map((shape) => [JSON.stringify(shape), shape])).values()];
    const canSpare = (shots, from, left) =>
      shots === 0 ? isLegal(left) : left.some((_, i) => i >= from && canSpare(shots - 1, i, left.toSpliced(i, 1)));
    let shots = 0;
    while (!canSpare(shots, 0, shapes)) shots++;
    return shots * shotCost;
  });
}
