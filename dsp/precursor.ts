export function removePrecursor(full: Float32Array, lead: number, band: number): Float32Array {
  void band;
  return full.slice(lead);
}
