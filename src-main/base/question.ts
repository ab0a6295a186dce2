import { InputError } from './errors.ts';

/** What the workbench asks, and what its button then says. */
export interface Asked {
  text: string;
  action: string;
}

/** A refusal that the user may override: with the flag that the message names, or by answering in the workbench. */
export class Question extends InputError {
  readonly asked: Asked;

  constructor(where: string | undefined, cause: string, remedy: string | undefined, asked: Asked) {
    super(where, cause, remedy);
    this.asked = asked;
  }
}
