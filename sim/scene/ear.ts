import { readAreaFunction, readEarImpedance } from '../../formats/ear-files.js';
import {
  canal,
  canalOfAreas,
  eardrum,
  rigidWall,
  shapedTubes,
  type EarModel,
} from '../../models/ear/canal.js';
import { COUPLER } from '../../models/ear/coupler.js';
import { tabulatedEar } from '../../models/ear/tabulated.js';
import type { Scenario } from '../scenario/schema.js';
import type { Inputs } from './inputs.js';

export async function earOf({ listener: { ear } }: Scenario, inputs: Inputs): Promise<EarModel> {
  if ('coupler' in ear) return COUPLER;
  if ('impedance' in ear)
    return tabulatedEar(
      await inputs.table(ear.impedance, ['listener', 'ear', 'impedance'], readEarImpedance),
    );
  const drum = ear.drum === 'rigid' ? rigidWall : eardrum(ear.drumScale);
  if ('areaFunction' in ear) {
    return canalOfAreas(
      await inputs.table(ear.areaFunction, ['listener', 'ear', 'areaFunction'], readAreaFunction),
      drum,
    );
  }
  return canal(shapedTubes({ ...ear, lengthMm: ear.lengthMm! }), drum);
}
