export function powerToDb(power: number): number {
  return 10 * Math.log10(power);
}

export function dbToPower(db: number): number {
  return 10 ** (db / 10);
}

export function dbToGain(db: number): number {
  return 10 ** (db / 20);
}
