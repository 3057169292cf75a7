import type { Scenario } from '../../../sim/scenario/schema.js';
import { all, one } from '../../browser/dom.js';
import { CONTROLS, type Binding, type ControlName } from './controls.js';
import { setNumber } from './set-number.js';

export interface Editable {
  text(): string;
  edit(text: string): void;
}

function nearestStop({ stops, value }: Binding): number {
  const distances = stops.map((stop) => Math.abs(stop - value));
  return distances.indexOf(Math.min(...distances));
}

function mountSlider(box: HTMLElement, yaml: Editable): (scenario: Scenario) => void {
  const input = one<HTMLInputElement>(box, 'input');
  const [shown, hint] = [one(box, '.value'), one(box, '.note')];
  let binding: Binding | undefined;
  const show = (text: string): void => {
    shown.textContent = text;
    input.setAttribute('aria-valuetext', text);
  };

  input.addEventListener('input', () => {
    if (!binding) return;
    const value = binding.stops[input.valueAsNumber];
    let text: string | undefined = yaml.text();
    for (const path of binding.paths) text &&= setNumber(text, path, value);
    if (!text) {
      input.valueAsNumber = nearestStop(binding);
      hint.textContent = 'Set this in the YAML, which has an error or an alias here.';
      return;
    }
    show(value + binding.unit);
    yaml.edit(text);
  });

  return (scenario) => {
    const bound = CONTROLS[input.name as ControlName].bind(scenario);
    binding = typeof bound === 'string' ? undefined : bound;
    input.disabled = !binding;
    hint.textContent = typeof bound === 'string' ? bound : bound.hint;
    show(binding ? binding.value + binding.unit : '');
    input.max = String(binding ? binding.stops.length - 1 : 1);
    input.valueAsNumber = binding ? nearestStop(binding) : 0;
  };
}

/** Lets the sliders in `root` edit the YAML. The function returned sets them to what a scenario says. */
export function mountSliders(root: HTMLElement, yaml: Editable): (scenario: Scenario) => void {
  const sliders = all(root, '.slider').map((box) => mountSlider(box, yaml));
  return (scenario) => sliders.forEach((follow) => follow(scenario));
}
