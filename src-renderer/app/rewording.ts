// The tools word their messages for the command line. Here they get the workbench's terms.
import { LABELS } from './labels.ts';

/** Files are imported as well as chosen in a form, so a sentence calls them by their kind. */
const FILES: Record<string, string> = { lef: 'the LEF', gds: 'the GDSII', def: 'a design', layerMap: 'a layer map' };

const COMMANDS: Record<string, string> = {
  check: 'File > Check files',
  cuts: 'the Masks view',
  decompose: 'LELE or SADP in the Masks view',
  export: 'an export',
  import: 'an import',
  legalize: 'the Placement view',
  prepare: 'an export of the library',
  rules: 'Save as, in the Rules view,',
};

/** What takes more than a label in place of a flag. */
const PHRASES: [RegExp, string][] = [
  [/Add (the \w+ LEF): --lef tech\.lef cells\.lef/, 'Import $1 too.'],
  [/Give --lef TECH\.lef CELLS\.lef, .*/, 'Give the LEF, or a “Library file”.'],
  [/Add --lef TECH\.lef CELLS\.lef, or --library\./, 'Import its LEF first.'],
  [/Make it first: sidewall import .*/, 'Import its LEF first.'],
  [/For the cells of a library, add its LEF with --lef\./, 'For the cells of a library, import it with its LEF.'],
  [/Add (the LEF that has it|its file) to --(lef|gds)/, 'Import $1'],
  [/Add --gds CELLS\.gds, or import it into the library/, 'Import the GDSII of the cells'],
  [/give it with --(lef|gds)\b/, 'give it a name that ends in .$1'],
  [/give it with --library/, 'open it as one'],
  [/its GDSII in --gds/, 'its GDSII'],
  [/Add --gds for/, 'Import the GDSII for'],
  [/leave --layer-map out/, 'remove it'],
  [/or give a deck with --rules FILE/, 'or a rules file'],
  [/"--rules auto" derives a deck that does/, 'A deck that is derived from the technology does'],
  [/use --rules auto/, 'derive the “Rules” from the technology'],
  [/, or add --force to import it all the same/, ''],
  [/, or add --replace to .*/, '.'],
  [/Serve another with --root/, 'Copy it there, or serve another folder'],
  [/,? (or )?with --demo/, ''],
  [/, perhaps with fewer --jobs/, ''],
  [/, or allow more memory: NODE_OPTIONS=\S+/, '.'],
  [/, and route the design\.def that this writes/, ''],
  [/ with this --library/, ''],
  [/Give a library's cells, without --def/, "Take a library's cells as the source"],
  [/with (?=["`]sidewall legalize)/, 'in '],
  [/"sidewall rules" prints/, '"sidewall rules" writes'],
  [/\b[Aa]dd --(?=(ebeam|recolor|reroute)\b)/, 'turn on --'],
  [/\b(?:[Aa]dd|[Gg]ive|[Uu]se) (--(?:method|style|process|masks|cell-size)) (?!(?:or|and)\b)(?=\w)/, 'set $1 to '],
];

const FLAG = /(?<=^|[\s(])--([a-z][a-z-]*)(?: (?:FILE|CELL|DIR|[A-Za-z]+\.gds)\b)?(?![\w-]|\.\w)/g;
const COMMAND = /["`]sidewall ([a-z]+)[^"`]*["`]/g;

/** Whether a text may have anything to reword. */
export const namesFlags = (text: string): boolean => /--[a-z]|sidewall [a-z]/.test(text);

/** The ways in which a reworded message names the control of a flag. */
export const termsOf = (name: string): string[] => [`“${LABELS[name]}”`, ...(name in FILES ? [FILES[name]] : [])];

function termFor(whole: string, flag: string, isSubject: boolean): string {
  const name = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  return Object.hasOwn(LABELS, name) ? termsOf(name).at(isSubject ? 0 : -1)! : whole;
}

export function reworded(message: string): string {
  if (!namesFlags(message)) return message;
  // What is put in is marked, so that it gets a capital if it starts a sentence.
  const put = (text: string): string => `\0${text}`;
  return PHRASES.reduce((text, [phrase, instead]) => text.replace(phrase, put(instead)), message)
    .replace(FLAG, (whole, flag: string, at: number) => put(termFor(whole, flag, at === 0)))
    .replace(COMMAND, (whole, name: string) => put(Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : whole))
    .replace(/(?<=^|\n|\. )\0+(.)/g, (_, first: string) => first.toUpperCase())
    .replaceAll('\0', '');
}

/** The fields of an answer that hold sentences. Any other may hold a user's own text, or go back to a tool. */
const SENTENCES = /^(message|error|reasons?|notes?|unchecked|warnings|limits|grounds|fallback|hints?|why)$/;

/** For `JSON.parse`. */
export function rewordedField(this: object, key: string, value: unknown): unknown {
  const isOfWaiver = key === 'reason' && 'rule' in this;
  const all = (one: unknown): unknown =>
    Array.isArray(one) ? one.map(all) : typeof one === 'string' ? reworded(one) : one;
  return SENTENCES.test(key) && !isOfWaiver ? all(value) : value;
}
