// Turns the scenario's JSON Schema into the reference page, so that the two cannot disagree.
import { format, resolveConfig } from 'prettier';

const code = (value) => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;
const formsOf = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(formsOf) ?? [schema];

function rangeOf({ type, minimum, maximum, exclusiveMinimum }) {
  const kind = type === 'integer' ? 'whole number' : 'number';
  const bounded = maximum !== undefined && maximum < Number.MAX_SAFE_INTEGER;
  if (exclusiveMinimum !== undefined) return `${kind} above ${exclusiveMinimum}`;
  if (minimum === undefined) return kind;
  return bounded
    ? `${type === 'integer' ? 'whole, ' : ''}${minimum} to ${maximum}`
    : `${kind} from ${minimum}`;
}

function valuesOf(schema) {
  const words = formsOf(schema).map((form) => {
    if (form.const !== undefined) return code(form.const);
    if (form.enum) return form.enum.map(code).join(', ');
    if (form.type === 'array') return Array.isArray(form.items) ? `list of ${form.items.length}` : 'list';
    if (form.type === 'object') return isFileOfPaths(form) ? '[path file](#path-file)' : 'section';
    if (form.type === 'number' || form.type === 'integer') return rangeOf(form);
    return form.type === 'boolean' ? '`true`, `false`' : 'text';
  });
  return [...new Set(words)].join(', or ');
}

const isFileOfPaths = (form) => !!form.properties?.measurement;

/** The sections inside a key's value: its own forms, those of a list's items, or those of a map's values. */
function sectionsIn(schema) {
  return formsOf(schema).flatMap((form) => {
    if (form.properties) return [form];
    const inner = form.items ?? form.additionalProperties;
    return typeof inner === 'object' && !Array.isArray(inner) ? sectionsIn(inner) : [];
  });
}

/** One table for all forms of a section. A key that only some forms have names them. */
function tableOf(title, forms, shared) {
  const rows = new Map();
  const children = new Map();
  for (const form of forms) {
    for (const [key, schema] of Object.entries(form.properties)) {
      const simple =
        schema.default !== undefined && (typeof schema.default !== 'object' || schema.default.length > 1);
      const byDefault = form.required?.includes(key) ? 'required' : simple ? code(schema.default) : '';
      const meaning = schema.description ?? (key === 'type' ? form.description : '') ?? '';
      const row = [code(key), valuesOf(schema), byDefault, meaning].join(' | ');
      rows.set(row, [...(rows.get(row) ?? []), key === 'type' ? undefined : form.properties.type?.const]);
      for (const section of sectionsIn(schema)) {
        if (isFileOfPaths(section)) shared.pathFile = section;
        else children.set(key, [...(children.get(key) ?? []), section]);
      }
    }
  }
  const only = (types) =>
    types.length < forms.length && types.every(Boolean) ? ` For ${types.map(code).join(', ')}.` : '';
  const isType = ([row]) => row.startsWith('`type`');
  const lines = [...rows]
    .sort((a, b) => isType(b) - isType(a))
    .map(([row, types]) => `| ${row}${only(types)} |`);
  return [
    `## ${title || 'Top level'}\n\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n${lines.join('\n')}\n`,
    ...[...children].flatMap(([key, sections]) => tableOf(title ? `${title}.${key}` : key, sections, shared)),
  ];
}

export async function scenarioKeysPage(schema) {
  const shared = {};
  const page = [
    '# Scenario keys\n\n`npm run docs` writes this page from the schema. [Scenarios](scenarios.md) explains how the keys work together.\n',
    ...tableOf('', [schema], shared),
    ...tableOf('Path file', [shared.pathFile], {}),
  ].join('\n');
  return format(page, { ...(await resolveConfig(import.meta.filename)), parser: 'markdown' });
}
