import { InputError } from './errors.ts';

/** What the workbench asks, and what its button then says. */
export interface Asked {
  text: string;
  action: string;
}

/** Something that is done only if the user insists. The message names the flag for that. */
export class Question extends InputError {
  readonly asked: Asked;

  constructor(where: string | undefined, cause: string, remedy: string | undefined, asked: Asked) {
    super(where, cause, remedy);
    this.asked = asked;
  }
}
