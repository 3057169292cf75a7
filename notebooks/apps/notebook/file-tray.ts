import { decodeText } from '../../../formats/text.js';
import { one } from '../../browser/dom.js';
import { html } from '../../page/html.js';

interface Handlers {
  scenario(name: string, text: string): void;
  changed(): void;
  problem(message: string): void;
}

/** Takes files that are dropped on the page or picked. They stay in the browser. Returns a getter for them. */
export function mountFileTray(root: HTMLElement, on: Handlers): () => File[] {
  const files = new Map<string, File>();
  const picker = one<HTMLInputElement>(root, 'input[type=file]');
  const list = one(root, '.files');

  const changed = (): void => {
    const items = [...files.keys()].map(
      (name) =>
        html`<li>
          <code>${name}</code> <button type="button" value="${name}" aria-label="Remove ${name}">×</button>
        </li>`,
    );
    list.innerHTML = html`${items}`.markup;
    on.changed();
  };
  const open = async (file: File): Promise<void> => {
    const { text } = decodeText(new Uint8Array(await file.arrayBuffer()), file.name);
    on.scenario(file.name, text.replace(/\r\n?/g, '\n'));
  };
  const take = (given: File[]): void => {
    const scenarios = given.filter(({ name }) => /\.ya?ml$/i.test(name));
    for (const file of given) if (!scenarios.includes(file)) files.set(file.name, file);
    if (given.length > scenarios.length) changed();
    for (const file of scenarios) open(file).catch((error: Error) => on.problem(error.message));
  };

  one(root, '[name=add]').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    take(Array.from(picker.files ?? []));
    picker.value = '';
  });
  list.addEventListener('click', ({ target }) => {
    if (target instanceof HTMLButtonElement && files.delete(target.value)) changed();
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      root.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') take(Array.from(event.dataTransfer.files));
    });
  }
  return () => [...files.values()];
}
