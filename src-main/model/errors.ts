/** Bad input or usage. The message says where, what, and what to do, and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(where: string | undefined, cause: string, remedy?: string) {
    super(`${where ? `${where}: ` : ''}${cause}${remedy ? `\n${remedy}` : ''}`);
  }
}

/** A folder holds files that new outputs replace only if the user says so. */
export class OccupiedFolder extends InputError {
  /** The question for the workbench to ask, in place of the message. */
  readonly question: string;

  constructor(folder: string, cause: string, files: readonly string[]) {
    const lost = files.join(', ');
    super(folder, cause, `Choose another --out, or add --replace to replace or remove ${lost}.`);
    this.question = `${folder}: ${cause}\nThese files would be replaced or removed: ${lost}.`;
  }
}

/** A well-formed cell that an engine cannot handle. It is reported, and the other cells go on. */
export class UnsupportedCell extends Error {
  override name = 'UnsupportedCell';
}

/** An engine's answer for one cell, or why there is none. */
export type Outcome<T> = { value: T; error?: undefined } | { value?: undefined; error: string };

/** What an outcome's error says if the cause is no property of the cell. */
export const OWN_FAULT = 'a fault in Sidewall';

export const isOwnFault = (message: string): boolean => message.includes(`${OWN_FAULT}: `);
