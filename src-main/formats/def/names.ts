// How one statement of a DEF names what another defines.

const unescaped = (name: string): string => (name.includes('\\') ? name.replaceAll('\\', '') : name);

/** Tools differ on whether they escape the brackets in a name, so a name that is not known as spelt is sought without. */
export class Names<T> {
  private readonly spelt = new Map<string, T>();
  private readonly unescaped = new Map<string, T>();

  /** Gives whether the name is new. */
  add(name: string, value: T): boolean {
    const { size } = this.spelt;
    if (name.includes('\\')) this.unescaped.set(unescaped(name), value);
    return this.spelt.set(name, value).size > size;
  }

  get(name: string): T | undefined {
    return this.spelt.get(name) ?? this.unescaped.get(unescaped(name)) ?? this.spelt.get(unescaped(name));
  }

  values(): Iterable<T> {
    return this.spelt.values();
  }
}

/** A pin's name with its bit in square brackets, since a LEF and a DEF may have different BUSBITCHARS. */
export const busName = (name: string): string => unescaped(name).replace(/[<({](\d+)[>)}]$/, '[$1]');

const [ANY_RUN, ANY_ONE] = [-1, -2];

/** Finds names by a name with wildcards, in which "*" is any run of characters, and "%" or "?" is any one. */
export class WildcardSearch {
  /** The characters compared so far. */
  work = 0;
  private readonly sorted: { name: string; index: number }[];

  constructor(names: readonly string[]) {
    this.sorted = names
      .map((name, index) => ({ name: unescaped(name), index }))
      .sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
  }

  /** The indices of the names that match. It gives up when `work` passes `mostWork`. */
  find(wildcard: string, mostWork: number): number[] {
    const { sorted } = this;
    const codes = (wildcard.match(/\\?./g) ?? []).map((letter) =>
      letter === '*' ? ANY_RUN : letter === '%' || letter === '?' ? ANY_ONE : letter.charCodeAt(letter.length - 1),
    );
    const firstWild = codes.findIndex((code) => code < 0);
    const prefix = String.fromCharCode(...(firstWild < 0 ? codes : codes.slice(0, firstWild)));
    let first = 0;
    for (let end = sorted.length; first < end;) {
      const middle = (first + end) >> 1;
      if (sorted[middle].name < prefix) first = middle + 1;
      else end = middle;
    }
    const found: number[] = [];
    for (let i = first; sorted[i]?.name.startsWith(prefix) && this.work <= mostWork; i++)
      if (this.matches(codes, sorted[i].name)) found.push(sorted[i].index);
    return found;
  }

  /** Only the last "*" is ever tried again. A regular expression would try them all, in exponential time. */
  private matches(codes: readonly number[], name: string): boolean {
    let [code, at, lastRun, runEnd] = [0, 0, -1, 0];
    for (; at < name.length; this.work++) {
      if (codes[code] === ANY_RUN) [lastRun, runEnd] = [code++, at];
      else if (codes[code] === ANY_ONE || codes[code] === name.charCodeAt(at)) [code, at] = [code + 1, at + 1];
      else if (lastRun >= 0) [code, at] = [lastRun + 1, ++runEnd];
      else return false;
    }
    for (; codes[code] === ANY_RUN; this.work++) code++;
    return code === codes.length;
  }
}
