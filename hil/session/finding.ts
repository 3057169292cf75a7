export interface Finding {
  readonly severity: 'fault' | 'warning';
  readonly message: string;
  readonly advice: string;
}

export const fault = (message: string, advice: string): Finding => ({ severity: 'fault', message, advice });
export const warning = (message: string, advice: string): Finding => ({
  severity: 'warning',
  message,
  advice,
});
export const hasFault = (findings: readonly Finding[]): boolean =>
  findings.some(({ severity }) => severity === 'fault');
