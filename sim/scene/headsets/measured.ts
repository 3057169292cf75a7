import type { PathFile } from '../../scenario/common.js';
import type { Inputs } from '../inputs.js';
import type { DriverPaths } from '../scene.js';
import type { Fitting, Headset } from './headset.js';

interface DriverFiles {
  readonly driverToInner: PathFile;
  readonly driverToOuter?: PathFile;
  readonly driverToDrum?: PathFile;
}

/** Paths that a reseat leaves out stay as they were. */
export function measuredHeadset(first: DriverFiles, wear: Fitting['wear'], inputs: Inputs): Headset {
  let driver: DriverPaths | undefined;
  return async (reseat, at = ['headset']) => {
    const { driverToInner, driverToOuter, driverToDrum } = (reseat as DriverFiles | undefined) ?? first;
    driver = {
      toInner: await inputs.path(driverToInner, [...at, 'driverToInner']),
      toOuter: driverToOuter ? await inputs.path(driverToOuter, [...at, 'driverToOuter']) : driver?.toOuter,
      toDrum: driverToDrum ? await inputs.path(driverToDrum, [...at, 'driverToDrum']) : driver?.toDrum,
    };
    return { driver, wear };
  };
}
