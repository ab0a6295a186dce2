// A cell's layers, checked against the LEF's rules and joined into its nets.
import { groupBy, unique } from '../../base/collections.ts';
import { lefShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell, CellGeometry, Pin, Shape, Supply } from '../../db/cell.ts';
import type { Layer, Technology } from '../../db/technology.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, heightOf, meets, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { subtract } from '../../geometry/region.ts';
import { Connections } from '../layout/connections.ts';
import type { LayerLayout, NetBox } from '../layout/layer.ts';
import { withoutPinKeepOuts, checkStack } from '../layout/stack.ts';

export interface CellBox extends NetBox {
  /** An obstruction, or metal that only the GDSII has, is of no pin. */
  pin?: Pin;
  isObstruction?: boolean;
}

export interface CellFeature {
  layout: LayerLayout<CellBox>;
  feature: number;
}

/** Features that the cell's own cuts join. */
export interface CellNet {
  features: CellFeature[];
  pins: Pin[];
  supply?: Supply;
}

export interface CellStack {
  layouts: LayerLayout<CellBox>[];
  nets: CellNet[];
  /** Without those that the neighbours in a row may mend. */
  violations: Violation[];
  /** The layers that are left out, since the cell has a slanted shape on them. */
  slanted: string[];
}

export interface StackOptions {
  technology: Technology;
  pinLayer: string;
}

type StackedCell = CellGeometry & Partial<Pick<Cell, 'inRows'>>;

/** `gds` is the cell's GDSII: metal that the LEF omits is still printed. */
export function cellStack(
  cell: StackedCell,
  options: StackOptions,
  gds: readonly Shape[] = cell.layout ?? [],
): CellStack {
  const slanted = unique([...lefShapes(cell), ...gds].flatMap(({ layer, slanted }) => (slanted ? layer : [])));
  const boxesOn = ({ name }: Layer): CellBox[] => (slanted.includes(name) ? [] : cellBoxes(cell, name, gds));
  const layers = [...checkStack(withoutPinKeepOuts(options.technology, options.pinLayer), boxesOn)];
  const connections = new Connections();
  for (const layer of layers) connections.add(layer);
  const features = layers.flatMap(({ layout }) => layout.features.map((_, feature) => ({ layout, feature })));
  const nets = groupBy(features, ({ layout, feature }) =>
    connections.rootOf(connections.firstNodeOf(layout) + feature),
  );
  return {
    layouts: layers.map(({ layout }) => layout),
    nets: [...nets.values()].map((own) => netOf(own, cell)),
    violations: layers.flatMap(({ layout, landings, violations }) => {
      const lacksMetal = landings.some(({ metal }) => slanted.includes(metal.layer.name));
      return violations.filter(
        (violation) => !(lacksMetal && violation.rule === 'enclosure') && holdsInAnyRow(violation, layout, cell),
      );
    }),
    slanted,
  };
}

/** Some LEFs draw a rail, or its lower layers, as an obstruction. With no pin over it, ground is taken to be below. */
function netOf(features: CellFeature[], { pins: all, width, height }: StackedCell): CellNet {
  const boxes = features.flatMap(({ layout, feature }) => layout.boxesOf(feature));
  const pins = unique(boxes.flatMap(({ pin }) => pin ?? []));
  const onEdge = boxes.map(({ rect }) => rect).filter((rect) => [0, height].some((y) => rect[1] < y && y < rect[3]));
  const owner = pins.at(0) ?? all.find(({ use, shapes }) => use !== 'signal' && meets(rectsOf(shapes), onEdge));
  const rail = onEdge.find((rect) => rect[0] <= 0 && rect[2] >= width);
  const use = owner?.use ?? (rail && (rail[1] < 0 ? 'ground' : 'power'));
  return { features, pins, supply: use === 'signal' ? undefined : use };
}

/** The obstructions of a block are an abstraction, and no metal. */
function cellBoxes(cell: StackedCell, layer: string, gds: readonly Shape[]): CellBox[] {
  const boxes = (shapes: readonly Shape[], more: Omit<CellBox, 'rect'>): CellBox[] =>
    onLayer(shapes, layer).flatMap(({ rects, mask }) => rects.map((rect) => ({ rect, mask, ...more })));
  const lef = cell.pins
    .flatMap((pin, net) => boxes(pin.shapes, { net, pin }))
    .concat(cell.inRows === false ? [] : boxes(cell.obstructions, { net: 0, isObstruction: true }));
  const inLef = lef.map(({ rect }) => rect);
  const omitted = subtract(rectsOf(onLayer(gds, layer)), inLef);
  // What is of no pin is taken for a net of its own.
  return [...lef, ...omitted.map((rect): CellBox => ({ rect, net: 0 }))].map((box, i) =>
    box.pin ? box : { ...box, net: -1 - i },
  );
}

/** False for a width or an area that the cells beside it, or those of the next row, may make up. */
function holdsInAnyRow(violation: Violation, layout: LayerLayout<CellBox>, cell: StackedCell): boolean {
  const { rule } = violation;
  const where = boundsOf(violation.where);
  const { width, height } = cell;
  const reachesSide = (rect: Rect): boolean => rect[0] <= 0 || rect[2] >= width;
  // A rail runs on into the next cell, and may have its other half in the next row.
  const least = layout.layer.rules.minWidth ?? 0;
  const isHalf = (where[1] === 0 || where[3] === height) && 2 * heightOf(where) >= least;
  const isLongEnough = reachesSide(where) || widthOf(where) >= least;
  if (layout.layer.purpose === 'implant')
    return rule !== 'width' || !(isLongEnough && (isHalf || heightOf(where) >= least));
  const isMended = rule === 'area' || (rule === 'width' && (isHalf || heightOf(where) >= least));
  const isOfRail = ({ pin, rect }: CellBox): boolean => pin !== undefined && pin.use !== 'signal' && reachesSide(rect);
  // A half rail is thin between its stubs, and so need not be from side to side.
  const isAlongRow = isHalf || rule === 'area' || (where[0] <= 0 && where[2] >= width);
  const isOnRail = layout.layer.type === 'routing' && layout.boxesNear(where).some((i) => isOfRail(layout.boxes[i]));
  return !(isMended && isAlongRow && isOnRail);
}
