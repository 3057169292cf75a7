/** A device or queue cannot be reached. The input is sound, and a later try may work. */
export class UnavailableError extends Error {
  override readonly name = 'UnavailableError';
}
