const BLOCK = /<!-- table: (\S+) -->\r?\n(?:(?!<!-- table:)[^])*?<!-- \/table -->/g;

/** The names of a page's generated tables, in order. */
export function markersOf(page) {
  const names = [...page.matchAll(BLOCK)].map(([, name]) => name);
  if (page.match(/<!-- \/?table\b/g)?.length > 2 * names.length) {
    throw new Error(
      'A table marker has no partner. Write <!-- table: name -->, then <!-- /table --> below it.',
    );
  }
  return names;
}

/** Throws unless the page has one place for each table, and no other: a stray one would keep old figures. */
export function checkMarkers(page, names) {
  const markers = markersOf(page);
  const problems = [
    ...names.filter((name) => !markers.includes(name)).map((name) => `The page has no marker for ${name}.`),
    ...markers.filter((name) => !names.includes(name)).map((name) => `No script makes the table ${name}.`),
    ...markers.filter((name, k) => markers.indexOf(name) < k).map((name) => `${name} is marked twice.`),
  ];
  if (problems.length > 0) throw new Error(problems.join('\n'));
}

function markdown(name, [header, ...rows]) {
  const line = (cells) => {
    // A renamed metric would otherwise be published as a word.
    if (cells.length !== header.length || cells.some((cell) => /\b(NaN|undefined|Infinity)\b/.test(cell))) {
      throw new Error(`${name} has a broken row: ${cells.map(String).join(', ')}`);
    }
    return `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
  };
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

/** The page with new tables between its markers. `tables` maps each name to its rows, the header first; other `names` are kept. */
export function rewriteTables(page, tables, names = [...tables.keys()]) {
  checkMarkers(page, names);
  return page.replace(BLOCK, (old, name) =>
    !tables.has(name)
      ? old
      : `<!-- table: ${name} -->\n\n${markdown(name, tables.get(name))}\n\n<!-- /table -->`,
  );
}
