/** Bad input or usage. The message says where, what, and what to do, and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(where: string | undefined, cause: string, remedy?: string) {
    super(`${where ? `${where}: ` : ''}${cause}${remedy ? `\n${remedy}` : ''}`);
  }
}

/** A well-formed cell that an engine cannot handle. It is reported, and the other cells go on. */
export class UnsupportedCell extends Error {
  override name = 'UnsupportedCell';
}

/** The result of `work`, or undefined if it throws an error of one of these classes. */
export function unlessThrown<T>(classes: readonly (new (...args: never[]) => Error)[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (classes.some((expected) => error instanceof expected)) return undefined;
    throw error;
  }
}

/** An engine's answer for one cell, or why there is none. */
export type Outcome<T> = { value: T; error?: undefined } | { value?: undefined; error: string };

/** What an outcome's error says if the cause is no property of the cell. */
export const OWN_FAULT = 'a fault in Sidewall';

export const isOwnFault = (message: string): boolean => message.includes(`${OWN_FAULT}: `);
