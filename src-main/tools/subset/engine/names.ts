// A cell's name without its library, drive strength and flavour.
import { mostCommon, unique, uniqueBy } from '../../../base/collections.ts';

/** The ways to write a drive strength, the least ambiguous first. Each takes what stands before it, and what follows its word. */
const DRIVES = [
  /^(.+?)_[xd](?:p?\d|l(?![a-z]))[^_]*(.*)$/i, // NAND2_X1, nand2_x1_rvt
  /^(.*[A-Z\d])xp?\d[^_]*(.*)$/, // NAND2xp5_R
  /^(.+)_\d+(?:p\d+)?(_.*|)$/i, // nand2_1, ND2_0P5
  /^(.+)(?<!MU)X(?:\d|L(?![A-Z]))[^_]*(.*)$/i, // NAND2X1, NAND2XL
  /^(.+)(?<!AN|^N)D\d[^_]*(.*)$/i, // ND2D1
];
const FLAVOUR = /^[a-z]{1,3}vt$/i;
/** A first word that this share of the stems have is the library's name. */
const SHARED = 0.8;

/** The stem of each name, such as NAND2. */
export function stemsOf(names: readonly string[]): string[] {
  const matches = names.map((name) => DRIVES.map((drive) => drive.exec(name)).find(Boolean));
  // A name without a drive strength may still end as the others do.
  const endings = unique(matches.flatMap((match) => match?.[2] || [])).sort((a, b) => b.length - a.length);
  const stems = names.map((name, i) => {
    const ending = endings.find((one) => name.endsWith(one)) ?? '';
    const stem = matches[i]?.[1] ?? name.slice(0, name.length - ending.length);
    return stem
      .replace(/^.+__(?=.)/, '')
      .split('_')
      .filter((word) => !FLAVOUR.test(word));
  });
  return withoutLibrary(stems).map((words, i) => words.join('_') || names[i]);
}

function withoutLibrary(stems: string[][]): string[][] {
  const distinct = uniqueBy(stems, String);
  const first = mostCommon(distinct.map(([word]) => word));
  const hasIt = (words: string[]): boolean => words.length > 1 && words[0] === first;
  const isShared = distinct.length > 1 && distinct.filter(hasIt).length >= SHARED * distinct.length;
  return isShared ? withoutLibrary(stems.map((words) => (hasIt(words) ? words.slice(1) : words))) : stems;
}
