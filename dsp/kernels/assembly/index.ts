// AssemblyScript. Pointers are byte offsets to float32 arrays; the kernels keep no state and never allocate.
export { addFir, sumSpectralProducts } from './convolution';
export { adapt } from './nlms';
export { adaptRobustly, meanOfSmallest } from './rvss';
export { latticeStage } from './lattice';
export { dot } from './vector';
export {
  addMultiplied,
  blend,
  correlateSpectra,
  multiply,
  power,
  reciprocal,
  shrinkVariance,
} from './spectra';
export { runBells } from './bells';
