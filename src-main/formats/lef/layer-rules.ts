// A LAYER's design rules. What is not understood whole is named as unread, and never half applied.
import { unique } from '../../base/collections.ts';
import { PER_MICRON } from '../../base/units.ts';
import type { CutSpacingRule, EnclosureRule, LayerRules, SpacingRule } from '../../db/layer-rules.ts';
import type { Layer } from '../../db/technology.ts';
import type { Interval, Point } from '../../geometry/rect.ts';
import { isNumber } from '../source.ts';

type Reading = LayerRules & Pick<Layer, 'sameMaskSpacing'>;

/** Gives false for a form that it does not know. It changes the rules only if the clause is used up. */
type Reader = (clause: Clause, rules: Reading, cutClasses: Map<string, Point>) => boolean;

/** These describe the layer, or are read with it. */
const NO_RULE = new RegExp(
  '^(LEF5\\d_)?(TYPE|MASK|DIRECTION|(DIAG)?PITCH|OFFSET|WIREEXTENSION|RESISTANCE|(EDGE)?CAPACITANCE|HEIGHT|THICKNESS|' +
    'SHRINKAGE|CAPMULTIPLIER|PREFERENCLOSURE|FREQUENCY|CUTAREA|TABLEENTRIES|FILLACTIVESPACING|BACKSIDE|;)$',
);
/** Many statements make up each of these. */
const FAMILIES = ['ANTENNA', 'CURRENTDENSITY', 'DENSITY'];

/** `statements` are words in upper case, each led by its keyword or by the name of its property. */
export function readLayerRules(
  type: Layer['type'],
  width: number | undefined,
  statements: readonly string[][],
): Pick<Layer, 'rules' | 'sameMaskSpacing'> {
  const lists = { minSizes: [], spacings: [], lineEnds: [], keepOuts: [], cutSpacings: [], enclosures: [], unread: [] };
  const reading: Reading = { minWidth: width, ...lists };
  const cutClasses = new Map<string, Point>();
  const readers = type === 'cut' ? CUT_READERS : type === 'routing' ? METAL_READERS : {};
  let hasUnreadEnclosure = false;
  for (const [name, ...words] of statements) {
    if (NO_RULE.test(name) || name === 'WIDTH' || (name === 'AREA' && type === 'routing')) continue;
    // A property repeats the keyword of its rule.
    const keyword = name.startsWith('LEF5') ? words.shift()! : name;
    if (Object.hasOwn(readers, keyword) && readers[keyword](new Clause(words), reading, cutClasses)) continue;
    reading.unread.push(FAMILIES.find((family) => name.includes(family)) ?? name);
    // It may be an alternative to the others, unless it only adds a demand on line ends.
    hasUnreadEnclosure ||= keyword === 'ENCLOSURE' && !words.includes('EOL');
  }
  const { sameMaskSpacing, ...rules } = reading;
  if (hasUnreadEnclosure && rules.enclosures.length > 0) {
    rules.enclosures = [];
    rules.unread.push('ENCLOSURE');
  }
  return { sameMaskSpacing, rules: { ...rules, unread: unique(rules.unread) } };
}

const raiseSameMask = (rules: Reading, spacing: number): number =>
  (rules.sameMaskSpacing = Math.max(rules.sameMaskSpacing ?? 0, spacing));

/** A table's row is for the shapes that are wider than its width. Its first row is for all. */
const widerThan = (width: number, row: number): Interval | undefined =>
  row === 0 ? undefined : [width + 1, Number.MAX_SAFE_INTEGER];

const readMetalSpacing: Reader = (clause, rules) => {
  const spacing = clause.length();
  if (clause.accept('SAMEMASK')) return clause.finish(() => raiseSameMask(rules, spacing));
  if (clause.accept('SAMENET')) return clause.finish(() => (rules.sameNetSpacing = spacing));
  if (clause.accept('ENDOFLINE')) {
    const [width, within] = [clause.length(), clause.lengthAfter('WITHIN')];
    const endToEnd = clause.accept('ENDTOEND') ? clause.length() : undefined;
    const parallelEdge = clause.accept('PARALLELEDGE')
      ? { spacing: clause.length(), within: clause.lengthAfter('WITHIN'), twoEdges: clause.accept('TWOEDGES') }
      : undefined;
    return clause.finish(() => rules.lineEnds.push({ spacing, width, within, endToEnd, parallelEdge }));
  }
  const range = (): Interval | undefined => (clause.accept('RANGE') ? clause.pair() : undefined);
  const rule = { spacing, widths: range(), otherWidths: range() };
  return clause.finish(() => rules.spacings.push(rule));
};

const readSpacingTable: Reader = (clause, rules) => {
  const isTwoWidths = clause.accept('TWOWIDTHS');
  if (!isTwoWidths && !clause.accept('PARALLELRUNLENGTH')) return false;
  const runLengths = clause.lengths();
  const rows: { width: number; runLength?: number; spacings: number[] }[] = [];
  while (clause.accept('WIDTH')) {
    const width = clause.length();
    rows.push({ width, runLength: clause.accept('PRL') ? clause.length() : undefined, spacings: clause.lengths() });
  }
  if (rows.some(({ spacings }) => spacings.length !== (isTwoWidths ? rows : runLengths).length)) return false;
  const entries = rows.flatMap((row, i) =>
    row.spacings.map((spacing, j): SpacingRule => {
      const widths = widerThan(row.width, i);
      if (!isTwoWidths) return { spacing, widths, runLength: j === 0 ? undefined : runLengths[j] };
      const runs = [i > 0 && row.runLength, j > 0 && rows[j].runLength].filter((run) => typeof run === 'number');
      const runLength = runs.length > 0 ? Math.max(...runs) : undefined;
      return { spacing, widths, otherWidths: widerThan(rows[j].width, j), runLength };
    }),
  );
  // An entry that asks no more than the first adds nothing.
  return clause.finish(() => {
    for (const entry of entries)
      if (entry === entries[0] || entry.spacing > entries[0].spacing) rules.spacings.push(entry);
  });
};

/** The rule is judged only in part, so it stays among the unread. */
const readFlag =
  (key: 'rectOnly' | 'onGridOnly'): Reader =>
  (clause, rules) => {
    clause.finish(() => (rules[key] = true));
    return false;
  };

const METAL_READERS: Record<string, Reader> = {
  SPACING: readMetalSpacing,
  SPACINGTABLE: readSpacingTable,
  RECTONLY: readFlag('rectOnly'),
  RIGHTWAYONGRIDONLY: readFlag('onGridOnly'),
  MINWIDTH: (clause, rules) => clause.onlyLength((width) => (rules.minWidth = width)),
  MAXWIDTH: (clause, rules) => clause.onlyLength((width) => (rules.maxWidth = width)),
  MINSIZE: (clause, rules) => {
    const sizes = [clause.pair()];
    while (clause.atNumber) sizes.push(clause.pair());
    return clause.finish(() => (rules.minSizes = sizes));
  },
  MINENCLOSEDAREA: (clause, rules) => {
    const area = clause.area();
    return clause.finish(() => (rules.minEnclosedArea = Math.max(area, rules.minEnclosedArea ?? 0)));
  },
  EOLKEEPOUT: (clause, rules) => {
    const [width, backward] = [clause.length(), clause.lengthAfter('EXTENSION')];
    const [side, forward] = clause.pair();
    const cornerOnly = clause.accept('CORNERONLY');
    return clause.finish(() => rules.keepOuts.push({ width, backward, side, forward, cornerOnly }));
  },
};

const readCutSpacing: Reader = (clause, rules) => {
  const rule: CutSpacingRule = { spacing: clause.length(), centreToCentre: clause.accept('CENTERTOCENTER') };
  if (!rule.centreToCentre && clause.accept('SAMEMASK')) return clause.finish(() => raiseSameMask(rules, rule.spacing));
  if (clause.accept('SAMENET')) rule.sameNet = true;
  if (clause.accept('LAYER')) [rule.layer, rule.stack] = [clause.word(), clause.accept('STACK') || undefined];
  else if (clause.accept('PARALLELOVERLAP')) rule.parallelOverlap = true;
  else if (clause.accept('AREA')) rule.area = clause.area();
  else if (clause.accept('ADJACENTCUTS')) {
    const [count, within] = [clause.number(), clause.lengthAfter('WITHIN')];
    rule.adjacentCuts = { count, within, exceptSameSupply: clause.accept('EXCEPTSAMEPGNET') };
  }
  return clause.finish(() => rules.cutSpacings.push(rule));
};

/** Only a table that leaves every pair of classes at its default is understood. */
const readCutTable: Reader = (clause, rules) => {
  const spacing = clause.lengthAfter('DEFAULT');
  if (clause.accept('CUTCLASS')) while (!clause.isDone && !clause.atNumber) clause.word();
  return clause.finish(() => rules.cutSpacings.push({ spacing, centreToCentre: false }));
};

const readEnclosure: Reader = (clause, rules, cutClasses) => {
  const cutClass = clause.accept('CUTCLASS') ? clause.word() : undefined;
  const cutSize = cutClass === undefined ? undefined : cutClasses.get(cutClass);
  const side = clause.accept('ABOVE') ? 'above' : clause.accept('BELOW') ? 'below' : undefined;
  const isByEnds = clause.accept('END');
  const overhangs: Point = [clause.length(), isByEnds ? clause.lengthAfter('SIDE') : clause.length()];
  const rule: EnclosureRule = { side, overhangs, width: clause.accept('WIDTH') ? clause.length() : 0, cutSize };
  if (clause.accept('LENGTH')) rule.length = clause.length();
  const isKnown = (cutClass === undefined || cutSize !== undefined) && (!isByEnds || overhangs[0] === overhangs[1]);
  return isKnown && clause.finish(() => rules.enclosures.push(rule));
};

const CUT_READERS: Record<string, Reader> = {
  SPACING: readCutSpacing,
  SPACINGTABLE: readCutTable,
  ENCLOSURE: readEnclosure,
  CUTCLASS: (clause, _, cutClasses) => {
    const [name, width] = [clause.word(), clause.lengthAfter('WIDTH')];
    const length = clause.accept('LENGTH') ? clause.length() : width;
    if (clause.accept('CUTS')) clause.number();
    return clause.finish(() => cutClasses.set(name, [Math.min(width, length), Math.max(width, length)]));
  },
};

/** The words of a rule. LEF has more forms than Sidewall knows, so a word out of place marks the rule, and is no error. */
class Clause {
  private readonly words: readonly string[];
  private next = 0;
  private isUnderstood = true;

  constructor(words: readonly string[]) {
    this.words = words;
  }

  get isDone(): boolean {
    return this.next >= this.words.length;
  }

  get atNumber(): boolean {
    return !this.isDone && isNumber(this.words[this.next]);
  }

  accept(keyword: string): boolean {
    return this.words[this.next] === keyword && ++this.next > 0;
  }

  word(): string {
    this.isUnderstood &&= !this.isDone;
    return this.words[this.next++] ?? '';
  }

  number(): number {
    const value = this.atNumber ? Number(this.word()) : NaN;
    this.isUnderstood &&= value >= 0 && value < Infinity;
    return value;
  }

  length(): number {
    return Math.round(this.number() * PER_MICRON);
  }

  area(): number {
    return Math.round(this.number() * PER_MICRON ** 2);
  }

  pair(): Point {
    return [this.length(), this.length()];
  }

  lengths(): number[] {
    const lengths: number[] = [];
    while (this.atNumber) lengths.push(this.length());
    return lengths;
  }

  lengthAfter(keyword: string): number {
    this.isUnderstood &&= this.accept(keyword);
    return this.length();
  }

  /** Runs `take` if every word was understood, and gives whether it was. */
  finish(take: () => unknown): boolean {
    const isWhole = this.isUnderstood && this.isDone;
    if (isWhole) take();
    return isWhole;
  }

  onlyLength(take: (length: number) => unknown): boolean {
    const length = this.length();
    return this.finish(() => take(length));
  }
}
