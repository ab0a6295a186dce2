// The input files of a command, which every report lists in the same way.

export const SOURCE_KINDS = {
  lef: 'LEF',
  gds: 'GDSII',
  def: 'DEF',
  cdl: 'Netlist',
  rules: 'Rules',
  layerMap: 'Layer map',
  waivers: 'Waivers',
  settings: 'For the process',
};

export type SourceKind = keyof typeof SOURCE_KINDS;

/** Names without folders, so that a report is the same wherever it is made. */
export type Sources = Partial<Record<SourceKind, string[]>>;
