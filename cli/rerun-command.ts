/** One word for a POSIX shell. */
function quoted(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command that repeats one trial of a study, from the folder where the study was started. */
export function rerunCommand(scenario: string, overrides: readonly string[], trial: number): string {
  const sets = overrides.flatMap((override) => ['--set', override]);
  return ['earbench', 'run', scenario, ...sets, '--trial', String(trial)].map(quoted).join(' ');
}
