import { embeddedJson, one } from '../../browser/dom.js';
import { Chooser } from './chooser.js';
import { draftOf, keepDraft } from './drafts.js';
import { Editor } from './editor.js';
import { mountFileTray } from './file-tray.js';
import type { NotebookData } from './protocol.js';
import { Results } from './results.js';
import { simulator } from './simulator.js';
import { mountSliders } from './sliders.js';
import { showStatus } from './status.js';

/** A half-typed word is not yet a mistake. */
const TYPING_MS = 300;

function download(name: string, text: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'application/yaml' }));
  link.download = /\.(ya?ml|json)$/i.test(name) ? name : `${name}.yaml`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Ties the parts of the page from page.ts together. */
export function mountNotebook(root: HTMLElement): void {
  const data = embeddedJson(root) as NotebookData;
  const [pin, revert, save] = ['pin', 'revert', 'save'].map((name) =>
    one<HTMLButtonElement>(root, `[name=${name}]`),
  );
  let typing: ReturnType<typeof setTimeout> | undefined;
  let pinned = false;
  let hasResult = false;
  /** The edits that Revert took away, until the next one. */
  let reverted: string | undefined;

  const results = new Results(one(root, '.results'));
  const chooser = new Chooser(one(root, 'select'), data, open);
  const editor = new Editor(root, () => {
    edited();
    clearTimeout(typing);
    typing = setTimeout(run, TYPING_MS);
  });
  const followScenario = mountSliders(root, {
    text: () => editor.text,
    edit(text) {
      editor.change(text);
      edited();
      run();
    },
  });
  const dropped = mountFileTray(root, {
    scenario: (name, text) => chooser.add(name, text),
    changed: run,
    problem,
  });
  const simulate = simulator({
    response(response, current) {
      results.showResponse(response);
      if (!current) return;
      followScenario(response.scenario);
      editor.showProblems('', '');
    },
    progress(progress) {
      showStatus(root, 'running', 'Running…', progress.share);
      results.showProgress(progress);
    },
    finished(finished) {
      hasResult = true;
      pin.disabled = false;
      results.showFinished(finished);
      showStatus(root, 'done', finished.result.scenario.name);
    },
    problem,
  });

  function problem(message: string): void {
    editor.showProblems(message, chooser.current.name);
    results.keepLast();
    showStatus(
      root,
      'problem',
      `The scenario cannot run.${hasResult ? ' The last result is still shown.' : ''}`,
    );
  }

  function edited(taken?: string): void {
    keepDraft(chooser.current, editor.text);
    reverted = taken;
    revert.textContent = taken === undefined ? 'Revert' : 'Undo';
    revert.disabled = taken === undefined && editor.text === chooser.current.text;
  }

  function run(): void {
    clearTimeout(typing);
    pin.disabled = !pinned;
    showStatus(root, 'running', 'Running…');
    simulate({ name: chooser.current.name, text: editor.text, served: data.served, dropped: dropped() });
  }

  function open(): void {
    editor.text = draftOf(chooser.current);
    edited();
    run();
  }

  pin.addEventListener('click', () => {
    pinned = !pinned;
    results.pin(pinned);
    pin.textContent = pinned ? 'Unpin' : 'Pin this run';
    pin.disabled = !pinned && root.dataset.state !== 'done';
  });
  revert.addEventListener('click', () => {
    const taken = reverted === undefined ? editor.text : undefined;
    editor.text = reverted ?? chooser.current.text;
    edited(taken);
    run();
  });
  save.addEventListener('click', () => download(chooser.current.name, editor.text));
  open();
}
