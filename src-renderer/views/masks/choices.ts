// What the user has chosen in the Masks view, kept for each source, each of its layers, and each process.
import { z } from 'zod';
import type { GivenFile } from '../../../src-main/runtime/workbench/given-files.ts';
import { PROCESSES } from '../../../src-main/tools/masks/process-list.ts';
import type { MaskRequest } from '../../../src-main/tools/masks/workbench/solving.ts';
import { numberOf, wordsOf } from '../../app/form.ts';
import { givenFile } from '../../app/layout.ts';

const ofSource = z
  .object({
    layer: z.string(),
    top: z.string(),
    cells: z.string(),
    recolor: z.boolean(),
    waivers: givenFile,
    /** Null leaves out the map that came with a layout. */
    layerMap: givenFile.nullable(),
  })
  .partial();
const ofLayer = z.object({ process: z.enum(Object.keys(PROCESSES)), joined: z.array(z.string()) }).partial();
/** A number is kept as it was typed. */
const ofProcess = z.record(z.string(), z.union([z.string(), z.boolean(), givenFile]));

export type SourceChoices = z.output<typeof ofSource>;
export type LayerChoices = z.output<typeof ofLayer>;
export type TypedRules = z.output<typeof ofProcess>;

type Settings = MaskRequest['settings'];
type Held<T> = { value: T };

/** The choices for one source. */
export class Choices {
  private readonly all: Held<Record<string, unknown>>;
  private readonly source: string;
  private readonly givenMap: GivenFile | undefined;

  /** `all` has those of every source. */
  constructor(all: Choices['all'], source: string, layerMap?: GivenFile) {
    [this.all, this.source, this.givenMap] = [all, source, layerMap];
  }

  get ofSource(): Held<SourceChoices> {
    return this.entry(ofSource);
  }

  get layerMap(): GivenFile | undefined {
    const { layerMap = this.givenMap } = this.ofSource.value;
    return layerMap ?? undefined;
  }

  ofLayer(layer: string): Held<LayerChoices> {
    return this.entry(ofLayer, layer);
  }

  ofProcess(layer: string, process: string): Held<TypedRules> {
    return this.entry(ofProcess, layer, process);
  }

  /** What is not chosen is left out, and then chosen to suit the source. */
  request(): Omit<MaskRequest, 'source'> {
    const { layer, top, cells = '', recolor = false, waivers } = this.ofSource.value;
    const request = { top, cells: wordsOf(cells), recolor, waivers, layerMap: this.layerMap, settings: {} };
    if (layer === undefined) return request;
    const { process, joined = [] } = this.ofLayer(layer).value;
    const settings = process ? settingsOf(process, this.ofProcess(layer, process).value) : {};
    return { ...request, layer: [layer, ...joined].join(), process, settings };
  }

  private entry<T>(schema: z.ZodType<T>, ...within: string[]): Held<T> {
    const [{ all }, key] = [this, JSON.stringify([this.source, ...within])];
    return {
      get value() {
        return schema.safeParse(all.value[key]).data ?? schema.parse({});
      },
      set value(value) {
        all.value = { ...all.value, [key]: value };
      },
    };
  }
}

function settingsOf(process: string, typed: TypedRules): Settings {
  const given = Object.entries(PROCESSES[process].settings).flatMap(
    ([name, { type }]): [string, Settings[string]][] => {
      const value = typed[name] ?? '';
      if (typeof value !== 'string') return [[name, value]];
      return value.trim() === '' ? [] : [[name, type === 'text' ? value : numberOf(value)]];
    },
  );
  return Object.fromEntries(given);
}
