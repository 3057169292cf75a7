export interface DrumEstimate {
  /** The response at the eardrum, at the same frequencies as the microphone's. */
  readonly drumDb: readonly number[];
  readonly canalLengthMm?: number;
}

/**
 * Turns one ear's microphone response into its eardrum response. It is called again as the response is refined,
 * and may remember. It yields between pieces of work that each fit in an audio block.
 */
export type DrumMapping = (microphoneDb: readonly number[]) => Generator<void, DrumEstimate>;

export type DrumModel = 'fitted' | 'paper';

/** Makes a mapping from an earpiece's data sheet alone. models/ supplies it. */
export type DrumMappings = (model: DrumModel, frequencyHz: readonly number[]) => DrumMapping;
