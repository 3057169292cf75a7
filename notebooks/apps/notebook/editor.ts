import { one } from '../../browser/dom.js';
import { html } from '../../page/html.js';

/** A text area over a copy of its lines, which gives it its height, line numbers and marks. */
export class Editor {
  private readonly area: HTMLTextAreaElement;
  private readonly lines: HTMLElement;
  private readonly problems: HTMLElement;
  private wrong: number[] = [];

  constructor(
    private readonly root: HTMLElement,
    onType: () => void,
  ) {
    this.area = one(root, 'textarea');
    this.lines = one(root, '.lines');
    this.problems = one(root, '.problems');
    this.area.addEventListener('input', () => {
      this.mirror();
      onType();
    });
    this.problems.addEventListener('click', ({ target }) => {
      const { line } = (target as HTMLElement).dataset;
      if (line) this.goTo(Number(line));
    });
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    this.area.value = text;
    this.mirror();
  }

  /** Like setting `text`, but shows where it changed. */
  change(text: string): void {
    const before = this.text.split('\n');
    this.text = text;
    const line = text.split('\n').findIndex((one, i) => one !== before[i]) + 1;
    this.lines.children[line - 1]?.classList.add('changed');
    this.reveal(line);
  }

  /** Each problem in `message` starts with the scenario's `name`, and most go on with a line. Empty clears them. */
  showProblems(message: string, name: string): void {
    const problems = message
      .split('\n')
      // The indented lines quote the source, which is in view here.
      .filter((text) => /^\S/.test(text))
      .map((text) => {
        const found = text.startsWith(name) ? /^:(\d+)(?::\d+)?: (.*)/.exec(text.slice(name.length)) : null;
        return { line: Number(found?.[1] ?? 0), text: found?.[2] ?? text };
      });
    if (problems.length === 0 && !this.problems.hasChildNodes()) return;
    this.problems.innerHTML = html`${problems.map(
      ({ line, text }) =>
        html`<p>
          ${line > 0 && html`<button type="button" data-line="${line}">Line ${line}</button>`} ${text}
        </p>`,
    )}`.markup;
    this.area.setAttribute('aria-invalid', String(problems.length > 0));
    this.wrong = problems.map(({ line }) => line);
    this.mirror();
    if (document.activeElement !== this.area) this.reveal(this.wrong[0]);
  }

  private mirror(): void {
    const lines = this.text
      .split('\n')
      .map((line, i) => html`<div class="${this.wrong.includes(i + 1) && 'wrong'}">${line}</div>`);
    this.lines.innerHTML = html`${lines}`.markup;
  }

  /** Scrolls the editor alone, as the page must hold still under a slider. */
  private reveal(line: number): void {
    const row = this.lines.children[line - 1] as HTMLElement | undefined;
    const box = one(this.root, '.code');
    if (!row) return;
    const top = row.offsetTop - box.scrollTop;
    if (top < 0 || top + row.offsetHeight > box.clientHeight)
      box.scrollTop = row.offsetTop - box.clientHeight / 2;
  }

  private goTo(line: number): void {
    const end = this.text.split('\n').slice(0, line).join('\n').length;
    this.area.setSelectionRange(end, end);
    this.area.focus({ preventScroll: true });
    this.reveal(line);
  }
}
