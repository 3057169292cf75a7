import type { ControlName } from '../apps/notebook/controls.js';
import type { Range } from '../page/chart-spec.js';
import type { Html } from '../page/html.js';

export interface Figure {
  readonly yaml: string;
  readonly controls: readonly ControlName[];
  /** The first two need no run. The others are plots of the report, of which one chart is shown. */
  readonly shows: 'response' | 'canal' | 'learning' | 'eardrum' | 'paths';
  /** Keeps the first curves, dashed, under this name. */
  readonly baseline?: string;
  /** For a scene that is the same on both sides. */
  readonly oneEar?: boolean;
  /** An axis that holds still shows better what a slider does. */
  readonly yRange?: Range;
}

export interface Guide {
  /** Its address under /guides/. */
  readonly id: string;
  readonly title: string;
  /** What in it is a model. */
  readonly synthetic: string;
  readonly sections: readonly { title: string; prose: Html; figure: Figure }[];
}
