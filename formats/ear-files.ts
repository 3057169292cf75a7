export { type AreaFunction, readAreaFunction } from './ear-area.js';
export { type EarImpedance, readEarImpedance } from './ear-impedance.js';
