/** Which layers of a canvas are shown. */
export class Visibility<Layer extends string> {
  private readonly hidden: { value: string[] };

  /** `kept` holds the hidden ones. Without it, all are shown at first. */
  constructor(kept?: { value: string[] }) {
    const own = $state({ value: [] });
    this.hidden = kept ?? own;
  }

  shows = (layer: Layer): boolean => !this.hidden.value.includes(layer);

  toggle(layer: Layer): void {
    const { value } = this.hidden;
    this.hidden.value = this.shows(layer) ? [...value, layer] : value.filter((other) => other !== layer);
  }
}
