import { type Content, type Html, html } from './html.js';

export interface Column {
  heading: string;
  unit?: string;
  numeric?: boolean;
}

/** Rows that share one heading, which fills the first column. */
export interface RowGroup {
  heading: Content;
  rows: readonly (readonly Content[])[];
  /** Runs under the rows, across all their columns. */
  footer?: Content;
}

/** A table that scrolls sideways where it does not fit. `label` names it for screen readers. */
export function table(label: string, columns: readonly Column[], groups: readonly RowGroup[]): Html {
  const kind = (column: number): string => (columns[column].numeric ? 'number' : 'text');
  const headings = columns.map(
    ({ heading, unit }, i) =>
      html`<th scope="col" class="${kind(i)}">${heading} ${unit && html`<small>${unit}</small>`}</th>`,
  );
  const bodies = groups.map(
    ({ heading, rows, footer }) =>
      html`<tbody>
        ${rows.map(
          (cells, row) =>
            html`<tr>
              ${row === 0 && html`<th scope="rowgroup" rowspan="${rows.length + (footer ? 1 : 0)}">${heading}</th>`}
              ${cells.map((cell, i) => html`<td class="${kind(i + 1)}">${cell}</td>`)}
            </tr>`,
        )}
        ${
          footer &&
          html`<tr>
            <td colspan="${columns.length - 1}">${footer}</td>
          </tr>`
        }
      </tbody>`,
  );
  return html`<div class="table" role="region" aria-label="${label}" tabindex="0">
    <table>
      <thead>
        <tr>
          ${headings}
        </tr>
      </thead>
      ${bodies}
    </table>
  </div>`;
}
