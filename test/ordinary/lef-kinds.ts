// The same library as other tools and people write it. Each kind turns a clean technology and cell LEF, which draw
// with plain RECTs, into a list of files.
import { gzipSync } from 'node:zlib';
import { latin1 } from '../support/lef.ts';

const KEYWORDS =
  'VERSION UNITS DATABASE MICRONS MANUFACTURINGGRID SITE CLASS CORE SIZE BY LAYER TYPE ROUTING CUT DIRECTION VERTICAL ' +
  'HORIZONTAL PITCH OFFSET WIDTH SPACING AREA VIA DEFAULT RECT MACRO ORIGIN FOREIGN SYMMETRY PIN USE SIGNAL POWER ' +
  'GROUND PORT OBS END LIBRARY';
const KEYWORD = new RegExp(`(?<!\\S)(${KEYWORDS.replaceAll(' ', '|')})(?!\\S)`, 'g');
const RECT = /RECT +(\S+) +(\S+) +(\S+) +(\S+) +;/g;

const numbers = (...values) => values.map((value) => Number(value.toFixed(7))).join(' ');
const inBoth = (change) => (tech, cells) => [change(tech), change(cells)];
const inCells = (change) => (tech, cells) => [tech, change(cells)];
const redrawn = (cells, draw) => cells.replace(RECT, (_, ...corners) => draw(...corners.slice(0, 4).map(Number)));
const eachRect = (draw) => inCells((cells) => redrawn(cells, draw));
const commented = (text, comment) =>
  text.replace(/#.*|"[^"]*"|;\n/g, (match) => (match === ';\n' ? `; # ${comment}\n` : match));
const withoutEnd = (text) => text.replace('END LIBRARY', '');
const macrosOf = (cells) => cells.match(/^MACRO (\S+)[^]*?^END \1\s/gm);
/** What comes before the definition of the first cut layer that lies on metal, and the rest. */
const parted = (tech) => {
  const { index } = /^LAYER (V1|via1|mcon)\s/m.exec(tech);
  return [tech.slice(0, index), tech.slice(index)];
};

function path(x0, y0, x1, y1) {
  const half = Math.min(x1 - x0, y1 - y0) / 2;
  return `WIDTH ${numbers(2 * half)} ; PATH ${numbers(x0 + half, y0 + half, x1 - half, y1 - half)} ;`;
}

export const KINDS = {
  CRLF: inBoth((text) => text.replaceAll('\n', '\r\n')),
  'a byte-order mark': inBoth((text) => `\ufeff${text}`),
  'UTF-16': inBoth((text) => Buffer.from(`\ufeff${text}`, 'utf16le')),
  tabs: inBoth((text) => text.replaceAll(' ', '\t')),
  'no final newline': inBoth((text) => text.trimEnd()),
  'Latin-1 in comments': inBoth((text) => latin1(commented(text, '\xb5m\xa0; "\x85 END'))),
  'UTF-8 in comments': inBoth((text) => commented(text, 'µm … 単位\u2028 END')),
  'keywords in lower case': inBoth((text) => text.replace(KEYWORD, (word) => word.toLowerCase())),
  '";" glued to a value': inBoth((text) => text.replace(/ +;/g, ';')),
  '";" glued on both sides': inCells((text) => text.replace(/^([^#\n]*?) +;\s+/gm, '$1;')),
  'gzip under any name': inBoth((text) => gzipSync(text)),
  'all on one line': inCells((text) => text.replace(/#.*/g, '').replaceAll('\n', ' ')),

  'one file': (tech, cells) => [withoutEnd(tech) + cells],
  'files joined as they are': (tech, cells) => [`\ufeff${tech}\n\ufeff${cells}`],
  'one file with the cells first': (tech, cells) => [withoutEnd(cells) + tech],
  'cells before the technology': (tech, cells) => [cells, tech],
  'a file for each cell': (tech, cells) => [
    tech,
    cells.slice(0, cells.search(/^MACRO/m)) + 'END LIBRARY',
    ...macrosOf(cells),
  ],
  'the technology in two files': (tech, cells) => [...parted(tech), cells],
  'the technology in two files, the upper one first': (tech, cells) => [cells, ...parted(tech).reverse()],
  'the technology twice': (tech, cells) => [tech, tech + cells],
  'each macro twice': (tech, cells) => [tech, cells, redrawn(cells, (...rect) => `rect ${numbers(...rect)} ;`)],
  'no END LIBRARY': inBoth(withoutEnd),

  POLYGON: eachRect((x0, y0, x1, y1) => `POLYGON ${numbers(x0, y0, x0, y1, x1, y1, x1, y0)} ;`),
  'a closed POLYGON, the other way round': eachRect(
    (x0, y0, x1, y1) => `POLYGON ${numbers(x0, y0, x1, y0, x1, y1)}\n${numbers(x0, y1, x0, y0)} ;`,
  ),
  PATH: eachRect(path),
  ITERATE: eachRect((x0, y0, x1, y1) => {
    const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
    return `RECT ITERATE ${numbers(x0, y0, x, y)} DO 2 BY 2 STEP ${numbers(x - x0, y - y0)} ;`;
  }),
  'several PORTs and OBS': inCells((cells) => {
    let [section, layer] = ['', ''];
    return cells.replace(/^ *(PORT|OBS|LAYER|RECT)\b.*/gm, (line, keyword) => {
      if (keyword === 'RECT') return `${line}\nEND\n${section}\n${layer}`;
      if (keyword === 'LAYER') layer = line;
      else section = keyword;
      return line;
    });
  }),
  'corners in any order': inCells((cells) => {
    let turn = 0;
    const orders = (x0, y0, x1, y1) => [numbers(x1, y1, x0, y0), numbers(x1, y0, x0, y1), numbers(x0, y1, x1, y0)];
    return redrawn(cells, (...rect) => `RECT ${orders(...rect)[turn++ % 3]} ;`);
  }),
  'brackets and exponents': eachRect((...rect) => {
    const [x0, y0, x1, y1] = rect.map((value) => value.toExponential());
    return `RECT ( ${x0} ${y0} ) ( ${x1} ${y1} ) ;`;
  }),
  'ORIGIN other than 0 0': inCells((cells) =>
    redrawn(cells, (x0, y0, x1, y1) => `RECT ${numbers(x0 - 0.1, y0 + 0.2, x1 - 0.1, y1 + 0.2)} ;`).replace(
      /ORIGIN .*;/g,
      'ORIGIN 0.1 -0.2 ;',
    ),
  ),
  'FOREIGN with no GDSII': inCells((cells) =>
    cells.replace(/ *FOREIGN .*\n/g, '').replaceAll('  SIZE', '  FOREIGN elsewhere 0.1 0.2 FS ;\n  SIZE'),
  ),
  'multi-line quoted properties': inCells((cells) =>
    cells.replaceAll('  SIZE', '  PROPERTY note "a ; # \\"b\\"\nEND LIBRARY\n  RECT 0 0 1 1;\n";\n  SIZE'),
  ),
  'options on LAYER': inCells((cells) => cells.replace(/(LAYER \S+) +;/g, '$1\n EXCEPTPGNET ;')),
  'definitions, aliases and extensions': inBoth(
    (text) =>
      `&defines &name = "x" ;\n&ALIAS &&box = RECT 0 0 1 1 ; RECT 1 1 2 2 &ENDALIAS\n${withoutEnd(text)}` +
      'BEGINEXT "tag"\n  MACRO none END\nENDEXT\n',
  ),
};
