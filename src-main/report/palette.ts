// How each kind of thing looks, in either theme. Each mask has a hatch of its own, so hue is never the only clue.
export type Theme = 'light' | 'dark';

export interface Appearance {
  fill?: string;
  hatch?: readonly [kind: 'stripes' | 'dots' | 'backstripes' | 'grid', color: string];
  /** Of the fill and its hatch. */
  opacity?: number;
  /** Around each rectangle, or along a line. */
  stroke?: string;
  /** Around a whole region, where an item gives its edges. */
  edge?: string;
  /** In pixels, as are `dash` and `size`. */
  width?: number;
  dash?: readonly number[];
  /** Of text. */
  size?: number;
}

export const HATCH_PIXELS = 6;

/** Of the layers of a routed design, from the one above the pins up, and then again. Red is left to violations. */
const WIRING_HUES = [262, 168, 32, 208, 318, 88];

type WiringStyle = `wiring${0 | 1 | 2 | 3 | 4 | 5 | 6}mask${0 | 1 | 2 | 3}`;

/** Among several layers, the hue tells the layer, and the hatch and the tint tell the mask. Below layer 0 it is grey. */
export const wiringStyle = (layer: number, mask: number): Style =>
  `wiring${layer < 0 ? 0 : 1 + (layer % WIRING_HUES.length)}mask${mask && 1 + ((mask - 1) % 3)}` as WiringStyle;

function wiringPalette(theme: Theme): Record<WiringStyle, Appearance> {
  const hatches = [undefined, 'stripes', 'dots', 'backstripes'] as const;
  const lightness = theme === 'light' ? [52, 44, 68, 30] : [58, 48, 72, 34];
  const entries = [undefined, ...WIRING_HUES].flatMap((hue, layer) =>
    hatches.map((kind, mask) => {
      const color = (light: number): string =>
        `hsl(${(hue ?? 220) + [0, 0, 20, -18][mask]},${hue ? 62 : 8}%,${light}%)`;
      const hatch = kind && [kind, color(lightness[mask] + (mask === 2 ? -36 : 26))];
      return [`wiring${layer}mask${mask}`, { fill: color(lightness[mask]), hatch, opacity: 0.8 }];
    }),
  );
  return Object.fromEntries(entries) as Record<WiringStyle, Appearance>;
}

function paletteOf(theme: Theme) {
  const by = (light: string, dark: string): string => (theme === 'light' ? light : dark);
  const [ink, paper, red, accent] = [
    by('#161c26', '#eef2f8'),
    by('#ffffff', '#141922'),
    by('#e0202f', '#ff5563'),
    by('#1668dc', '#6fb0ff'),
  ];
  const hit = by('#1c6b47', '#0b2a1c');
  const device = (color: string, opacity: number): Appearance => ({ fill: color, opacity, edge: `${color}88` });
  const solid = (light: string, dark: string): Appearance => ({ fill: by(light, dark) });
  const print = (kind: NonNullable<Appearance['hatch']>[0], fill: string, edge: string): Appearance => ({
    fill,
    hatch: [kind, `${edge}99`],
    opacity: 0.86,
    edge,
  });
  return {
    ground: solid('#eef1f5', '#0c1016'),
    outline: { fill: paper, stroke: by('#aab2bf', '#465063') },
    frame: { stroke: by('#596476', '#8995a9') },
    track: { stroke: by('#8791a1', '#5b667a'), width: 0.6, dash: [4, 4] },
    sites: { stroke: by('#e4e8ee', '#202734') },

    metal: { fill: by('#dde1e8', '#2f3848'), edge: by('#aab2bf', '#556178') },
    pin: { fill: by('#aab4c3', '#55627a'), edge: by('#778295', '#8995a9') },
    mask1: {
      fill: by('#5b9bea', '#2a62ad'),
      hatch: ['stripes', by('#2c6fc9', '#4b8fe6')],
      edge: by('#1d55a0', '#86b9f7'),
    },
    mask2: {
      fill: by('#f6bd62', '#b8802b'),
      hatch: ['dots', by('#c27a0b', '#ffd68f')],
      edge: by('#a8680a', '#f8cb80'),
    },
    mask3: {
      fill: by('#6fcf9a', '#1f8552'),
      hatch: ['backstripes', by('#23965a', '#5fd69a')],
      edge: by('#14693f', '#9af0c3'),
    },
    mask4: {
      fill: by('#e6a9e2', '#96439a'),
      hatch: ['grid', by('#a8429f', '#eaa6ea')],
      edge: by('#85287e', '#f3c2f1'),
    },
    wire1: {
      fill: by('#b7a3f5', '#6f55c9'),
      hatch: ['stripes', by('#7d5ce0', '#a991fa')],
      opacity: 0.8,
      edge: by('#5a3cc0', '#c4b3ff'),
    },
    wire2: {
      fill: by('#8fdfe3', '#1d8d96'),
      hatch: ['dots', by('#0d8790', '#b4f4f7')],
      opacity: 0.8,
      edge: by('#0b747c', '#8fe6ec'),
    },
    obstacle: { fill: by('#7a68a8', '#9585c4'), opacity: 0.45, edge: by('#5b4a8a', '#b3a6dc') },
    extension: { fill: by('#d63fc0', '#f06ddc'), opacity: 0.7 },
    via: { fill: '#7d8695', stroke: ink },
    via1: { fill: '#161c26', stroke: by('#161c26', '#eef2f8') },
    via2: { fill: '#ffffff', stroke: '#161c26' },

    // Masks over their layer let it show through, and each other where they are stitched.
    print1: print('stripes', by('#5b9bea', '#2f74d0'), by('#1d55a0', '#9cc7fb')),
    print2: print('dots', by('#f9b840', '#d1902a'), by('#a8680a', '#ffe0a6')),
    print3: print('backstripes', by('#4cc68a', '#21995c'), by('#14693f', '#9af0c3')),
    print4: print('grid', by('#c79af2', '#8f55d4'), by('#6a2fae', '#dcc0fb')),
    core: print('stripes', by('#7fd0a0', '#22804d'), by('#187a45', '#8fe8b4')),
    trim: { ...print('dots', by('#c9bdf2', '#5b48a8'), by('#6a4fd0', '#c4b3ff')), opacity: 0.6 },
    extended: { fill: by('#f0c4ea', '#6b3566'), edge: by('#cf7cc4', '#a85ca0') },
    beneath: { edge: by('#161c26aa', '#eef2f8aa'), width: 0.8 },
    template: { fill: by('#19b6c0', '#22c3cc'), opacity: 0.6, edge: by('#08707a', '#7fe6ec'), width: 1.3 },
    hole: { fill: by('#12394a', '#e6fdff') },
    shot: { fill: by('#7a3df0', '#a98bff'), hatch: ['grid', by('#c9b2ff', '#4a23a8')], edge: by('#3d1691', '#e4daff') },
    remark: { fill: accent, opacity: 0.06, stroke: by('#0a2f6b', '#cfe3ff'), width: 1.2, dash: [3, 2] },
    marked: { fill: red, opacity: 0.17, stroke: red, width: 1.6 },

    well: { edge: by('#c4b48f', '#5e5742'), dash: [2, 4] },
    active: device(by('#3aa66a', '#3fbf7a'), 0.13),
    gate: device(by('#d9687c', '#e0788c'), 0.13),
    local: device(by('#8a7fc0', '#9d93d6'), 0.12),
    contact: { fill: by('#28303d', '#0c1016'), opacity: 0.45, stroke: by('#28303d', '#c8d1df'), width: 0.7 },

    // A drawn layer looks like the migrated one that does its job.
    nwell: { fill: by('#e9cf8a', '#8a7a45'), opacity: 0.2, edge: by('#b79c55', '#7d7047'), dash: [2, 4] },
    diffusion: { fill: by('#4fbf7f', '#2f9e63'), opacity: 0.42, edge: by('#2a8f56', '#4fcf8b') },
    poly: { fill: by('#ee6a76', '#e2566a'), opacity: 0.72, edge: by('#bf3347', '#ff93a1') },
    dummy: { fill: by('#ee6a76', '#e2566a'), opacity: 0.16, edge: by('#d98b96', '#8f4c59'), dash: [3, 3] },
    CA: { fill: by('#f5b73f', '#e0a02e'), opacity: 0.85, edge: by('#a8700a', '#ffd684') },
    CB: { fill: by('#35c9cf', '#27bcc4'), opacity: 0.95, edge: by('#0b747c', '#a5f3f7') },
    V0: { fill: by('#161c26', '#0c1016'), stroke: by('#ffffff', '#c8d1df'), width: 0.6 },
    M1: { fill: by('#4b90ea', '#3579d8'), opacity: 0.72, edge: by('#174c99', '#9cc7fb') },
    V1: { fill: '#ffffff', stroke: by('#3d2391', '#1d1147'), width: 1.2 },
    M2: {
      fill: by('#b7a3f5', '#7a5ddb'),
      hatch: ['stripes', by('#6b46dc', '#c4b3ff')],
      opacity: 0.75,
      edge: by('#4d2eb3', '#d6caff'),
    },
    middle: { fill: ink, opacity: 0.05 },
    traced: { edge: ink, width: 2 },

    'hit score0': { fill: paper, stroke: red, width: 1.2, dash: [2, 2] },
    'hit score1': { fill: '#e3f4d9', stroke: hit, width: 0.8 },
    'hit score2': { fill: '#aadfa6', stroke: hit, width: 0.8 },
    'hit score3': { fill: '#62bf7f', stroke: hit, width: 0.8 },
    'hit score4': { fill: '#1f9659', stroke: hit, width: 0.8 },

    trimCut: { fill: paper, hatch: ['grid', ink], stroke: ink, width: 1.3 },
    overlap: { fill: by('#7a3df0', '#a98bff'), stroke: ink, width: 1.3 },
    conflict: { fill: red, opacity: 0.85 },
    clash: { fill: red, opacity: 0.42, stroke: red, width: 1.2 },
    blocker: { fill: red, opacity: 0.18, stroke: red, width: 2 },
    violation: {
      fill: by('#f05a0a', '#ff8a3d'),
      opacity: 0.3,
      stroke: by('#d94a00', '#ffa366'),
      width: 2,
      dash: [5, 3],
    },
    cycle: { stroke: by('#a3121f', '#ff98a1'), width: 1.2, dash: [3, 3] },
    culprit: { edge: red, stroke: red, width: 2.5 },
    added: { fill: by('#13a05a', '#3ddc84'), opacity: 0.55, edge: by('#0b7a42', '#7df0b0'), width: 1.5 },
    removed: { fill: red, opacity: 0.15, edge: red, width: 1.5, dash: [4, 3] },

    density1: solid('#e8ebf0', '#1d2430'),
    density2: solid('#ccd3de', '#2a3343'),
    density3: solid('#aab4c3', '#3b475c'),
    density4: solid('#8590a3', '#4f5d77'),
    heat1: { fill: '#f7c948', opacity: 0.6 },
    heat2: { fill: '#f59a2f', opacity: 0.72 },
    heat3: { fill: '#ec5f2a', opacity: 0.82 },
    heat4: { fill: by('#c8142b', '#ff3b52'), opacity: 0.92 },
    instance: solid('#b9c2d0', '#3d495f'),
    filler: solid('#f0f2f6', '#1a202b'),
    fixed: solid('#8d97a8', '#69758c'),
    moved: solid('#3f7fd6', '#3f7fd6'),
    changed: { fill: accent, opacity: 0.14 },
    locked: { fill: ink, opacity: 0.12, stroke: ink, width: 1.5, dash: [2, 2] },
    veil: { fill: by('#eef1f5', '#0c1016'), opacity: 0.62 },
    haze: { fill: paper, opacity: 0.55 },
    supply: { fill: by('#596476', '#8995a9'), opacity: 0.3 },
    outdated: {
      fill: by('#ffc400', '#ffd23d'),
      hatch: ['grid', '#161c26'],
      stroke: by('#7a5200', '#fff1bd'),
      width: 0.6,
    },
    coreOverWiring: { fill: by('#e9a6d8', '#8d3f7b'), hatch: ['grid', by('#b8479c', '#e9a6d8')], opacity: 0.55 },
    dummyMetal: { fill: by('#596476', '#aab5c6'), opacity: 0.55 },
    open: { stroke: by('#e0202faa', '#ff5563bb'), width: 0.8 },
    glow: { fill: ink },
    net: { stroke: by('#7d5ce0', '#b7a3f5'), width: 1 },

    gap0: solid('#cfe9d8', '#1b3327'),
    gap1: solid('#f9d891', '#8a6420'),
    gap2: solid('#f19a62', '#b5552a'),
    gap3: solid('#e2606a', '#c22f42'),

    hover: { stroke: ink, width: 1.2 },
    selected: { fill: accent, opacity: 0.16, stroke: by('#0a2f6b', '#ffffff'), width: 2 },
    handle: { fill: '#ffffff', stroke: '#0a2f6b', width: 1.2 },
    marquee: { fill: accent, opacity: 0.1, stroke: accent, dash: [4, 3] },
    measure: { stroke: ink, width: 1.3 },

    // Text has a halo of its stroke.
    name: { fill: ink, stroke: paper, size: 11 },
    note: { fill: by('#4a5566', '#aab5c6'), stroke: paper, size: 10 },
    figure: { fill: ink, size: 10 },
    measured: { fill: ink, stroke: paper, size: 12 },
    alarm: { fill: by('#c11a2a', '#ff98a1'), stroke: paper, size: 12 },
  } satisfies Record<string, Appearance>;
}

export type Style = keyof ReturnType<typeof paletteOf> | WiringStyle;

export const PALETTES: Record<Theme, Record<Style, Appearance>> = {
  light: { ...paletteOf('light'), ...wiringPalette('light') },
  dark: { ...paletteOf('dark'), ...wiringPalette('dark') },
};
