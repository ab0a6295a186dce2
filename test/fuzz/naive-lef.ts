// A second reading of a LEF's macros, which shares no code with Sidewall's and knows no structure: every shape keyword
// in a macro counts, wherever it stands. So it finds what a parser drops, moves or miscounts. Lengths are in µm.

const TOKEN = /#[^\n]*|"(?:[^"\\]|\\[^])*"|;|[^ \t\n\f\v;]+/g;
const NAMING = ['PIN', 'LAYER', 'END', 'FOREIGN', 'SITE', 'EEQ', 'PROPERTY', 'DIRECTION', 'VIARULE'];

const moved = (points, [dx, dy]) => points.map(([x, y]) => [x + dx, y + dy]);

/** A figure is its layer, its mask, and the corners of its bounding box. */
const box = (layer, mask, points, margin = 0) => {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const corners = [
    [Math.min(...xs) - margin, Math.min(...ys) - margin],
    [Math.max(...xs) + margin, Math.max(...ys) + margin],
  ];
  return { layer, mask, corners };
};

function without(words, opener, closer) {
  const start = words.findIndex((word, i) => word.toUpperCase() === opener && !NAMING.includes(words[i - 1]));
  const end = words.findIndex((word, i) => i > start && word.toUpperCase() === closer);
  return start < 0 || end < 0 ? words : without(words.toSpliced(start, end + 1 - start, ';'), opener, closer);
}

export function naiveLef(bytes) {
  const text = bytes
    .subarray(0, bytes.length - Number(bytes.at(-1) === 0x1a))
    .toString('latin1')
    .replace(/\r\n?/g, '\n');
  const all = (text.match(TOKEN) ?? []).filter((word) => word[0] !== '#');
  const words = without(without(all, 'BEGINEXT', 'ENDEXT'), 'PROPERTYDEFINITIONS', 'PROPERTYDEFINITIONS');
  const upper = words.map((word) => word.toUpperCase());
  const rest = (at) => words.slice(at + 1, words.indexOf(';', at)).filter((word) => word !== '(' && word !== ')');
  const blocks = (keyword) =>
    upper.flatMap((word, start) => {
      const opens = word === keyword && !NAMING.includes(upper[start - 1]);
      const end = opens
        ? upper.findIndex((w, i) => i > start + 1 && w === 'END' && upper[i + 1] === upper[start + 1])
        : -1;
      return end < 0 ? [] : [{ name: words[start + 1], start: start + 2, end }];
    });
  const first = (keyword, { start, end }) => {
    const at = upper.findIndex((word, i) => i >= start && word === keyword && upper[i - 1] !== 'VIARULE');
    return at >= 0 && at < end ? rest(at) : undefined;
  };
  const widthOf = (name) => {
    const layer = blocks('LAYER').find((block) => block.name === name);
    const at = upper.lastIndexOf('WIDTH', layer.end);
    return Number(words[at + 1]);
  };

  function generated(via) {
    const numbers = (keyword, absent) => first(keyword, via)?.map(Number) ?? absent;
    const [[w, h], [sx, sy], [rows, columns]] = [numbers('CUTSIZE'), numbers('CUTSPACING'), numbers('ROWCOL', [1, 1])];
    const [enclosure, offset, origin] = [
      numbers('ENCLOSURE'),
      numbers('OFFSET', [0, 0, 0, 0]),
      numbers('ORIGIN', [0, 0]),
    ];
    const [dx, dy] = [(columns * (w + sx) - sx) / 2, (rows * (h + sy) - sy) / 2];
    const [bottom, cut, top] = first('LAYERS', via);
    const metal = (layer, i) => {
      const [x, y] = [dx + enclosure[i], dy + enclosure[i + 1]];
      return box(
        layer,
        0,
        moved(
          [
            [-x, -y],
            [x, y],
          ],
          offset.slice(i),
        ),
      );
    };
    const cuts = Array.from({ length: rows * columns }, (_, i) =>
      box(
        cut,
        0,
        moved(
          [
            [-dx, -dy],
            [w - dx, h - dy],
          ],
          [(i % columns) * (w + sx), Math.floor(i / columns) * (h + sy)],
        ),
      ),
    );
    return [metal(bottom, 0), ...cuts, metal(top, 2)].map((one) => ({ ...one, corners: moved(one.corners, origin) }));
  }

  function viaFigures(name) {
    const via = blocks('VIA').find((block) => block.name === name);
    return first('VIARULE', via) ? generated(via) : figures(via);
  }

  function figures({ start, end }) {
    let [owner, layer, width] = ['', '', undefined];
    const found = [];
    for (let at = start; at < end; at++) {
      const word = NAMING.includes(upper[at - 1]) && upper[at - 1] !== 'END' ? '' : upper[at];
      if (word === 'PIN') owner = words[at + 1];
      if (word === 'OBS') owner = '';
      if (word === 'LAYER') [layer, width] = [words[at + 1], undefined];
      if (word === 'WIDTH') width = Number(words[at + 1]);
      if (!['RECT', 'POLYGON', 'PATH', 'VIA'].includes(word)) continue;
      const all = rest(at).filter((one) => one.toUpperCase() !== 'ITERATE');
      const mask = all[0].toUpperCase() === 'MASK' ? Number(all.splice(0, 2)[1]) : 0;
      const isArray = all.at(-7)?.toUpperCase() === 'DO';
      const [, columns, , rows, , dx, dy] = isArray ? all.splice(-7).map(Number) : [0, 1, 0, 1, 0, 0, 0];
      const points = Array.from({ length: all.length >> 1 }, (_, i) => [Number(all[2 * i]), Number(all[2 * i + 1])]);
      const drawn =
        word === 'VIA'
          ? viaFigures(all[2]).map((one) => ({
              ...one,
              mask: mask ? undefined : 0,
              corners: moved(one.corners, points[0]),
            }))
          : [{ ...box(layer, mask, points, word === 'PATH' ? (width ?? widthOf(layer)) / 2 : 0), kind: word }];
      for (let i = 0; i < columns * rows; i++) {
        const offset = [(i % columns) * dx, Math.floor(i / columns) * dy];
        found.push(...drawn.map((one) => ({ ...one, owner, corners: moved(one.corners, offset) })));
      }
    }
    return found;
  }

  return blocks('MACRO').map((macro) => {
    const [width, , height] = first('SIZE', macro)?.map(Number) ?? [0, 0, 0];
    const origin = first('ORIGIN', macro)?.map(Number) ?? [0, 0];
    const inside = upper.slice(macro.start, macro.end);
    return {
      name: macro.name,
      size: [width, height],
      fixedMask: inside.some((word, i) => word === 'FIXEDMASK' && !NAMING.includes(inside[i - 1])),
      supplies: inside.filter((word, i) => inside[i - 1] === 'USE' && /^(POWER|GROUND)$/.test(word)).length,
      figures: figures(macro).map((one) => ({ ...one, corners: moved(one.corners, origin) })),
    };
  });
}
