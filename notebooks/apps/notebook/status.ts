import { one } from '../../browser/dom.js';

export type State = 'running' | 'done' | 'problem';

/** Says how the run stands. The style sheet dims old results by `root`'s state. */
export function showStatus(root: HTMLElement, state: State, text: string, share = 0): void {
  root.dataset.state = state;
  const line = one(root, '.status p');
  // A screen reader would repeat it at each change.
  if (line.textContent !== text) line.textContent = text;
  one<HTMLProgressElement>(root, '.status progress').value = share;
}
