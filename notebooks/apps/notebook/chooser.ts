import { addedScenarios, keepAddedScenarios } from './drafts.js';
import type { NotebookData, Original } from './protocol.js';

/** The list of scenarios. The address names the open one, so that a reload or a link finds it. */
export class Chooser {
  private added = addedScenarios();

  constructor(
    private readonly select: HTMLSelectElement,
    private readonly data: NotebookData,
    private readonly onOpen: () => void,
  ) {
    this.list(new URLSearchParams(location.search).get('scenario') ?? data.first);
    select.addEventListener('change', () => this.open());
  }

  get current(): Original {
    return this.originals[this.select.selectedIndex];
  }

  add(fileName: string, text: string): void {
    const name = this.data.originals.some((one) => one.name === fileName) ? `added ${fileName}` : fileName;
    this.added = [...this.added.filter((one) => one.name !== name), { name, text, builtIn: false }];
    keepAddedScenarios(this.added);
    this.list(name);
    this.open();
  }

  private get originals(): Original[] {
    return [...this.data.originals, ...this.added];
  }

  private list(chosen: string): void {
    this.select.replaceChildren(...this.originals.map(({ name }) => new Option(name, name)));
    this.select.value = chosen;
    if (this.select.selectedIndex < 0) this.select.value = this.data.first;
  }

  private open(): void {
    history.replaceState(null, '', `?scenario=${encodeURIComponent(this.current.name)}`);
    this.onOpen();
  }
}
