import { isScalar, LineCounter, parseAllDocuments, type Document, type YAMLError } from 'yaml';
import { InputError } from '../input-error.js';
import { problemsError, shorten } from './problems.js';
import { MAX_DEPTH, type Origin } from './tree.js';

/** YAML without syntax errors. */
export interface Syntax {
  /** Absent if the text holds only comments. */
  readonly document?: Document.Parsed;
  /** What the document's offsets refer to. Its lines match the user's; its spacing may not. */
  readonly text: string;
  lineAt(offset: number): number;
}

interface Attempt extends Syntax {
  readonly error?: { readonly line: number; readonly message: string };
}

export const BACKSLASH_HINT =
  'a backslash inside double quotes starts an escape. Write a Windows path in single quotes, or with forward slashes';

const MAX_CHARACTERS = 1_000_000;
const TOO_DEEP = `nested more than ${MAX_DEPTH} levels deep`;
const TAB_WIDTHS = [2, 4, 8];
const INDENTATION = /^[ \t]*(?:-[ \t]+)*/gm;

/** Parses one YAML document, forgiving tabs and no-break spaces. Throws the first syntax error in plain words. */
export function parseSyntax(written: string, originAt: (line: number) => Origin): Syntax {
  const fail = (line: number, message: string): InputError =>
    problemsError([{ origin: originAt(line), path: [], message }]);
  if (written.length > MAX_CHARACTERS) {
    throw fail(0, `found ${written.length} characters, expected at most ${MAX_CHARACTERS}`);
  }
  const text = withPlainSpaces(written);
  const asWritten = attempt(text);
  if (!asWritten.error) return asWritten;
  const tabLine = text.split('\n').findIndex((line) => line.match(INDENTATION)?.[0].includes('\t')) + 1;
  if (tabLine === 0) throw fail(asWritten.error.line, asWritten.error.message);

  // Tabs are unambiguous if every usual width that gives valid YAML gives the same structure.
  const attempts = TAB_WIDTHS.map((width) => attempt(expandTabs(text, width)));
  const valid = attempts.filter(({ error }) => !error);
  if (new Set(valid.map(({ document }) => JSON.stringify(document?.contents))).size === 1) return valid[0];
  if (valid.length > 0) {
    throw fail(
      tabLine,
      'tabs and spaces are mixed, so the nesting depends on the width of a tab. Indent with spaces',
    );
  }
  const [furthest] = attempts.map(({ error }) => error!).sort((a, b) => b.line - a.line);
  const tabHint = furthest.message.includes('indent') ? '. Use spaces, not tabs' : '';
  throw fail(furthest.line, furthest.message + tabHint);
}

/** Text pasted from a web page is spaced with no-break spaces. Those in quotes or between words are content. */
function withPlainSpaces(text: string): string {
  return text.replace(/"[^"\n]*"|'[^'\n]*'|[ \u00a0\u2000-\u200a\u202f\u3000]+/g, (match, offset: number) => {
    if (/^["']/.test(match)) return match;
    const [before, after] = [text[offset - 1] ?? '\n', text[offset + match.length] ?? '\n'];
    return '\n\t:-,{['.includes(before) || '\n:,}]#'.includes(after) ? ' '.repeat(match.length) : match;
  });
}

function expandTabs(text: string, width: number): string {
  return text.replace(INDENTATION, (indent) =>
    indent.split('\t').reduce((left, part) => left + ' '.repeat(width - (left.length % width)) + part),
  );
}

function attempt(text: string): Attempt {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  let documents: Document.Parsed[];
  try {
    // The core schema holds even under `%YAML 1.1`, where 010 would be 8 and 1:30 would be 90.
    const options = { schema: 'core', resolveKnownTags: false, merge: false, uniqueKeys: false };
    documents = parseAllDocuments(text, { ...options, lineCounter, prettyErrors: false });
  } catch (error) {
    if (error instanceof RangeError) return { text, lineAt, error: { line: 0, message: TOO_DEEP } };
    throw error;
  }
  const [first] = documents
    .flatMap(({ errors, warnings }) => [
      ...errors,
      ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED'),
    ])
    .sort((a, b) => a.pos[0] - b.pos[0]);
  if (first) {
    const [offset, message] = explain(first, text);
    return { text, lineAt, error: { line: lineAt(offset), message } };
  }
  const [document, second] = documents.filter(
    ({ contents }) => !isScalar(contents) || contents.source !== '',
  );
  if (!second) return { text, lineAt, document };
  const message = 'a second document starts here, expected one. Remove the "---", or split the file';
  return { text, lineAt, error: { line: lineAt(second.range[0]), message } };
}

/** The offset of the cause, which is often before where the parser gave up, and the cause in plain words. */
function explain({ code, message, pos: [offset] }: YAMLError, text: string): [number, string] {
  const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const end = `${text}\n`.indexOf('\n', offset);
  const line = text.slice(start, end);
  const misaligned =
    'this line is not indented like its neighbors. Keys of one section start in the same column';

  if (code === 'RESOURCE_EXHAUSTION') return [offset, TOO_DEEP];
  if (line.startsWith('```')) return [offset, 'found a Markdown code fence. Remove the ``` lines'];
  if (code === 'BAD_DQ_ESCAPE') return [offset, BACKSLASH_HINT];
  if (code === 'TAG_RESOLVE_FAILED')
    return [offset, 'a value starts with "!", which YAML reads as a tag. Put it in quotes'];
  if (code === 'BAD_SCALAR_START') return [offset, `a value starts with "${text[offset]}". Put it in quotes`];
  if (message.startsWith('Block scalar header'))
    return [offset, 'a value starts with ">" or "|". Put it in quotes'];
  if (/^Missing closing .quote/.test(message)) {
    const quote = message.includes('"') ? '"' : "'";
    const opening = text.slice(0, offset).lastIndexOf(quote);
    const hint = quote === '"' && text[opening - 1] === '\\' ? `: ${BACKSLASH_HINT}` : '';
    return [Math.max(0, opening), `the quote ${quote} is never closed${hint}`];
  }
  const opening =
    code === 'BLOCK_IN_FLOW' || /end with a [}\]]/.test(message) ? unclosedBracket(text) : undefined;
  if (opening !== undefined) {
    return [opening, `the "${text[opening]}" is never closed. Add "${text[opening] === '{' ? '}' : ']'}"`];
  }
  if (/end with a [}\]]/.test(message))
    return [offset, 'inside brackets, indent each line further than its key'];
  if (code === 'BLOCK_IN_FLOW' || message.startsWith('Missing ,')) {
    return [offset, 'expected a comma between the items inside brackets'];
  }
  if (/^\s*-[^\s\d-]/.test(line)) return [offset, 'put a space after the "-" that starts a list item'];
  if (/^[\s-]*\w[\w.]*:[^\s]/.test(line)) return [offset, 'put a space after the colon: "key: value"'];
  if (/^[\s-]*\w[\w.]*\s*=/.test(line)) return [offset, 'found "=", expected "key: value"'];
  if (/:\s+$/.test(text.slice(start, offset)) && text.startsWith('- ', offset)) {
    return [
      offset,
      'found "- " after a key. Start a list on the next line, or write a minus without the space',
    ];
  }
  if (code === 'BLOCK_AS_IMPLICIT_KEY') {
    if (text.slice(start, offset).trim() === '' && /^\s*-\s/.test(line)) return [offset, misaligned];
    if (/:(\s|$)/.test(text.slice(offset, end).replace(/\s#.*/, ''))) {
      return [
        offset,
        'found a second ": " on the line. Give each key its own line, or put the text in quotes',
      ];
    }
    const next = end + text.slice(end).search(/\S|$/);
    return [
      next,
      'this line is indented under a key that already has a value. Line it up with its neighbors',
    ];
  }
  if (code === 'BAD_INDENT' || /without - indicator|block-seq-ind|seq-item-ind/.test(message))
    return [offset, misaligned];
  if (code === 'MULTILINE_IMPLICIT_KEY' || message.startsWith('Implicit map keys')) {
    return [offset, /^\s*-\s/.test(line) ? misaligned : 'expected "key: value". A comment starts with "#"'];
  }
  if (code === 'UNEXPECTED_TOKEN') {
    const rest = text.slice(offset, end).trim();
    if (rest === line.trim() && /^(-\s|[\w.]+:)/.test(rest)) return [offset, misaligned];
    return [offset, `did not expect "${shorten(rest, 20)}" here. Check the quotes, commas and brackets`];
  }
  return [offset, `not valid YAML: ${shorten(message, 100)}`];
}

function unclosedBracket(text: string): number | undefined {
  const open: number[] = [];
  for (const { 0: token, index } of text.matchAll(/"[^"\n]*"|'[^'\n]*'|(?<!\S)#.*|[{}[\]]/g)) {
    if (token === '{' || token === '[') open.push(index);
    if (token !== '}' && token !== ']') continue;
    const opening = open.pop();
    if (opening !== undefined && text[opening] !== (token === '}' ? '{' : '[')) return opening;
  }
  return open.at(-1);
}
