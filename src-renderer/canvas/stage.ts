// A still layer under a live one, so that hovering repaints little. Each is one Konva shape, however much it shows.
import Konva from 'konva/lib/Core';
import type { Layer } from 'konva/lib/Layer';
import { PALETTES } from '../../src-main/report/palette.ts';
import type { Theme } from '../../src-main/report/palette.ts';
import type { Item, View } from '../../src-main/report/scene.ts';
import { paint } from './paint.ts';

export class Stage {
  private readonly stage: InstanceType<typeof Konva.Stage>;
  private readonly layers: Record<'still' | 'live', Layer>;

  constructor(container: HTMLDivElement) {
    this.stage = new Konva.Stage({ container, listening: false });
    const layer = (): Layer => new Konva.Layer({ listening: false }).add(new Konva.Shape());
    this.layers = { still: layer(), live: layer() };
    this.stage.add(this.layers.still, this.layers.live);
  }

  resize(width: number, height: number): void {
    this.stage.size({ width, height });
  }

  /** Konva paints it in the next frame. */
  show(layer: 'still' | 'live', items: readonly Item[], view: View, theme: Theme): void {
    const shape = this.layers[layer].getChildren()[0] as InstanceType<typeof Konva.Shape>;
    shape.sceneFunc((context) => paint(context._context, items, view, theme));
  }

  toPng(theme: Theme): Promise<Blob> {
    const image = this.stage.toCanvas({ pixelRatio: 2 });
    const context = image.getContext('2d')!;
    [context.globalCompositeOperation, context.fillStyle] = ['destination-over', PALETTES[theme].ground.fill!];
    context.fillRect(0, 0, image.width, image.height);
    return new Promise((resolve) => image.toBlob((blob) => resolve(blob!)));
  }

  destroy(): void {
    this.stage.destroy();
  }
}
