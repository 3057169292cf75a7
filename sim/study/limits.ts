// Apart from the plan, so that the command line can check its arguments without loading the simulator.
export const MAX_TRIALS = 1_000_000;
