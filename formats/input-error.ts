/** Something the user supplied cannot be used. The message names the place and the cause, and needs no stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
